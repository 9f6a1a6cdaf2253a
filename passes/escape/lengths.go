package escape

import "toyc/ssa"

// forgotten stands for the length of a vector that may have been shared, or whose length depends on the path.
const forgotten = -1

// lengthScan follows the lengths of new vectors forward, while nothing else refers to them.
type lengthScan struct {
	// known holds the result of a len, and the index that a push or pop touches.
	known map[*ssa.Value]int64
	// onlyLooks reports whether a call neither resizes nor keeps an argument.
	onlyLooks func(call *ssa.Value, arg int) bool
	// budget is how many more blocks the scan may visit, for all vectors together.
	budget int
}

// knownEnds returns what each len gives, and the index that each push and pop touches, where a forward scan can tell.
// A length is known until the vector is shared, is resized in a loop, or paths with different lengths meet.
func knownEnds(f *ssa.Func, onlyLooks func(*ssa.Value, int) bool) map[*ssa.Value]int64 {
	const sweeps, allowance = 8, 1000
	s := lengthScan{known: map[*ssa.Value]int64{}, onlyLooks: onlyLooks, budget: allowance + sweeps*len(f.Blocks)}
	var uses *ssa.UseTable
	for v := range f.Statements() {
		if length, ok := firstLength(v); ok && isTracked(f.Program, v.Type.Elem) {
			if uses == nil {
				uses = ssa.Uses(f)
			}
			s.follow(v, length, uses.Of(v))
		}
	}
	return s.known
}

func firstLength(v *ssa.Value) (int64, bool) {
	switch {
	case v.Op == ssa.OpVec:
		return int64(len(v.Operands())), true
	case v.Op == ssa.OpFill && v.Args[0].Op == ssa.OpConst:
		return v.Args[0].Int, v.Args[0].Int >= 0
	}
	return 0, false
}

// follow sweeps the blocks from a vector's own to that of its last user. Users come in the order of their blocks.
func (s *lengthScan) follow(vector *ssa.Value, length int64, users []*ssa.Value) {
	first := vector.Block.ID
	var atEnd []int64 // by block, from the first
	for id := first; len(users) > 0; id++ {
		block := vector.Block.Func.Blocks[id]
		if id > first {
			if s.budget--; s.budget < 0 {
				return
			}
			length = lengthOnEntry(block, first, atEnd)
			if block.IsLoopHeader() && length >= 0 && s.changesIn(block.Loop, vector, users) {
				length = forgotten
			}
		}
		for ; len(users) > 0 && users[0].Block == block; users = users[1:] {
			if length >= 0 {
				length = s.step(users[0], vector, length)
			}
		}
		atEnd = append(atEnd, length)
	}
}

// lengthOnEntry joins the states that come by forward edges.
func lengthOnEntry(block *ssa.Block, first int32, atEnd []int64) int64 {
	length, seen := int64(forgotten), false
	for _, pred := range block.Preds {
		if pred.ID >= block.ID {
			continue
		}
		if pred.ID < first || seen && atEnd[pred.ID-first] != length {
			return forgotten
		}
		length, seen = atEnd[pred.ID-first], true
	}
	return length
}

// changesIn reports whether the loop, in which the remaining users start, may resize or share the vector.
func (s *lengthScan) changesIn(loop *ssa.Loop, vector *ssa.Value, users []*ssa.Value) bool {
	for _, user := range users {
		if !loop.Contains(user.Block) {
			break
		}
		if s.budget--; s.budget < 0 || !s.keepsLength(user, vector) {
			return true
		}
	}
	return false
}

// step returns the length of the vector after one of its users.
func (s *lengthScan) step(user, vector *ssa.Value, length int64) int64 {
	if s.keepsLength(user, vector) {
		if user.Op == ssa.OpLen {
			s.known[user] = length
		}
		return length
	}
	after := resized(user.Op, length)
	if after < 0 || user.Args[0] != vector {
		return forgotten
	}
	s.known[user] = min(length, after)
	return after
}

// keepsLength reports whether a statement neither resizes nor shares the vector.
func (s *lengthScan) keepsLength(user, vector *ssa.Value) bool {
	switch user.Op {
	case ssa.OpLen, ssa.OpGet, ssa.OpSet, ssa.OpCopy, ssa.OpSlice:
		return user.Args[0] == vector
	case ssa.OpEq, ssa.OpPrint, ssa.OpFormat, ssa.OpReturn:
		return true
	case ssa.OpCall:
		for i, arg := range user.Args {
			if arg == vector && !s.onlyLooks(user, i) {
				return false
			}
		}
		return true
	}
	return false
}

func resized(op ssa.Op, length int64) int64 {
	switch op {
	case ssa.OpPush, ssa.OpInsert:
		return length + 1
	case ssa.OpPop, ssa.OpRemove:
		return length - 1
	case ssa.OpClear:
		return 0
	}
	return forgotten
}

// knownInt returns the value of an index that is a short sum of constants and known lengths.
func (b *builder) knownInt(v *ssa.Value, depth int) (int64, bool) {
	switch {
	case v.Op == ssa.OpConst:
		return v.Int, true
	case v.Op == ssa.OpLen:
		length, ok := b.ends[v]
		return length, ok
	case depth == 0 || v.Op != ssa.OpAdd && v.Op != ssa.OpSub:
		return 0, false
	}
	x, xKnown := b.knownInt(v.Args[0], depth-1)
	y, yKnown := b.knownInt(v.Args[1], depth-1)
	if v.Op == ssa.OpSub {
		y = -y
	}
	return x + y, xKnown && yKnown
}

// onlyLooks trusts only a finished summary, which a member of a recursive group may not have yet.
func (b *builder) onlyLooks(call *ssa.Value, arg int) bool {
	if b.analysis.calls.InOneComponent(b.f, call.Callee) {
		return false
	}
	summary := b.summaryOf(call)
	return summary.Borrows(arg) && !summary.MayWrite(Length(call.Args[arg].Type))
}
