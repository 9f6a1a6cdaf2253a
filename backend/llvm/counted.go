package llvm

import (
	"slices"

	"toyc/ssa"
)

// longestCounted bounds the statements of a loop that is worth a second copy.
const longestCounted = 120

// role is how a statement of a counted loop depends on the iteration.
type role uint8

const (
	varying    role = iota
	steady          // the same in each iteration
	stepping        // one more in each iteration, as the counter is
	steadyTest      // a check or exit whose condition is steady
	rangeTest       // a check or exit that passes while a stepping index is below a steady length
)

// countedLoop is a loop `while i < n { …; i += 1 }` whose only other ways out are tests that
// can be settled before it starts: in `for i in 0..n { a[i] = b[i + 1] }`, those of both indices.
type countedLoop struct {
	*ssa.Loop
	counter, bound *ssa.Value
	roles          map[*ssa.Value]role
	// opening holds the statements with a role, in order. Each iteration runs them all before it branches.
	opening []*ssa.Value
	writes  []*ssa.Value
}

// asCountedLoop returns nil unless the block heads a counted loop that has a range test.
func asCountedLoop(header *ssa.Block) *countedLoop {
	if !header.IsLoopHeader() || len(header.Preds) != 2 || len(header.Loop.Blocks()) > longestCounted {
		return nil
	}
	l := &countedLoop{Loop: header.Loop, roles: map[*ssa.Value]role{}}
	if !l.findCounter() || !l.findWrites() {
		return nil
	}
	l.assignRoles()
	hasRangeTest := slices.ContainsFunc(l.opening, func(v *ssa.Value) bool { return l.roles[v] == rangeTest })
	if !hasRangeTest || l.roleOf(l.bound) != steady || !l.settlesEveryExit() {
		return nil
	}
	return l
}

func (l *countedLoop) findCounter() bool {
	header := l.Header
	if header.Term.Op != ssa.OpIf || header.Term.Args[0].Op != ssa.OpLt || l.Contains(header.Succs[1]) {
		return false
	}
	l.counter, l.bound = header.Term.Args[0].Args[0], header.Term.Args[0].Args[1]
	index := slices.Index(header.Params, l.counter)
	if index < 0 {
		return false
	}
	next, one := header.Preds[1].Term.Args[index], func(v *ssa.Value) bool { return v.Op == ssa.OpConst && v.Int == 1 }
	return next.Op == ssa.OpAdd && next.Type == header.Func.Program.Types.Int &&
		slices.Contains(next.Args, l.counter) && slices.ContainsFunc(next.Args, one)
}

// findWrites refuses a loop that is long, holds another, allocates, calls or changes a length.
// The header runs again when the copy hands over, so it may do nothing that shows.
func (l *countedLoop) findWrites() bool {
	size := 0
	for _, block := range l.Blocks() {
		if size += len(block.Values); size > longestCounted || block.Loop != l.Loop {
			return false
		}
		for v := range block.Statements() {
			if v.IsAllocation() || v.Writes()&(ssa.Lengths|ssa.World) != 0 {
				return false
			}
			if v.Writes() != 0 {
				l.writes = append(l.writes, v)
			}
		}
	}
	return !slices.ContainsFunc(l.Header.Values, func(v *ssa.Value) bool { return !v.IsRemovable() })
}

func (l *countedLoop) roleOf(v *ssa.Value) role {
	switch {
	case v == l.counter:
		return stepping
	case v.Block == nil || !l.Contains(v.Block):
		return steady
	}
	return l.roles[v]
}

// assignRoles follows the start of an iteration up to the first test that it cannot settle, past which nothing may run early.
func (l *countedLoop) assignRoles() {
	for block := l.Header; ; { // each step goes to a later block
		for v := range block.Statements() {
			if role := l.classify(v); role != varying {
				l.roles[v], l.opening = role, append(l.opening, v)
			} else if isTest(v) && v != l.Header.Term {
				return
			}
		}
		if block = block.Succs[0]; len(block.Preds) > 1 {
			return
		}
	}
}

func isTest(v *ssa.Value) bool { return v.Op == ssa.OpCheck || v.Op == ssa.OpIf }

func (l *countedLoop) classify(v *ssa.Value) role {
	is := func(i int, wanted role) bool { return l.roleOf(v.Args[i]) == wanted }
	switch {
	case isTest(v):
		return l.classifyTest(v)
	case (v.Op == ssa.OpAdd || v.Op == ssa.OpSub) && is(0, stepping) && is(1, steady), v.Op == ssa.OpAdd && is(0, steady) && is(1, stepping):
		return stepping
	case !v.IsRemovable() || slices.ContainsFunc(v.Args, func(arg *ssa.Value) bool { return l.roleOf(arg) != steady }):
		return varying
	case slices.ContainsFunc(l.writes, func(write *ssa.Value) bool { return mayChange(write, v) }):
		return varying
	}
	return steady
}

func (l *countedLoop) classifyTest(test *ssa.Value) role {
	switch condition := test.Args[0]; {
	case test == l.Header.Term || test.Op == ssa.OpIf && l.Contains(test.Block.Succs[1]):
		return varying
	case l.roleOf(condition) == steady:
		return steadyTest
	case condition.Op == ssa.OpBelow && l.roleOf(condition.Args[0]) == stepping && l.roleOf(condition.Args[1]) == steady:
		return rangeTest
	}
	return varying
}

// mayChange reports whether a store, set or set_global may change what another statement reads.
func mayChange(write, read *ssa.Value) bool {
	switch {
	case write.Writes()&read.Reads() == 0:
		return false
	case write.Op == ssa.OpSetGlobal:
		return write.Global == read.Global
	}
	return write.Args[0].Type == read.Args[0].Type && (write.Op == ssa.OpSet || write.Int == read.Int)
}

func (l *countedLoop) settlesEveryExit() bool {
	isOutside := func(block *ssa.Block) bool { return !l.Contains(block) }
	for _, block := range l.Blocks()[1:] {
		for v := range block.Statements() {
			leaves := v.Op == ssa.OpCheck || v == block.Term && slices.ContainsFunc(block.Succs, isOutside)
			if leaves && l.roles[v] == varying {
				return false
			}
		}
	}
	return true
}
