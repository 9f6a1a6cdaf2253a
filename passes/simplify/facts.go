package simplify

import (
	"math"

	"toyc/lang/types"
	"toyc/ssa"
)

// facts is what the definitions, branches and checks above the current point have established.
type facts struct {
	universe *types.Universe
	byID     []fact
	orders   map[[2]int32]order // the outcomes ruled out for two ints, the lower ID first
	trail    []undo
}

type fact struct {
	span    span // of an int or bool, if bounded
	bounded bool
	dynamic *types.Type // of an any; the type Nil if it is nil
}

// undo restores the fact about a value or, if there are two, their order.
type undo struct {
	ids   [2]int32
	fact  fact
	order order
}

const noValue = -1

// order is a set of outcomes of comparing two ints.
type order uint8

const (
	less order = 1 << iota
	equal
	greater

	unordered = less | equal | greater
)

func (o order) mirrored() order { return o&equal | o&less<<2 | o&greater>>2 }

// holdsFor returns the outcomes that make a signed comparison true.
func holdsFor(op ssa.Op) order {
	switch op {
	case ssa.OpLt:
		return less
	case ssa.OpLe:
		return less | equal
	}
	return equal
}

func (k *facts) reset(f *ssa.Func) {
	k.universe, k.byID = f.Program.Types, zeroed(k.byID, f.NumValues())
	clear(k.orders)
}

func (k *facts) of(v *ssa.Value) fact {
	if int(v.ID) < len(k.byID) {
		return k.byID[v.ID]
	}
	return fact{}
}

// set records a fact that holds wherever v exists.
func (k *facts) set(v *ssa.Value, known fact) {
	for int(v.ID) >= len(k.byID) {
		k.byID = append(k.byID, fact{})
	}
	k.byID[v.ID] = known
}

// refine records a fact until the scope is forgotten.
func (k *facts) refine(v *ssa.Value, known fact) {
	if !v.IsConstant() {
		k.trail = append(k.trail, undo{ids: [2]int32{v.ID, noValue}, fact: k.of(v)})
		k.set(v, known)
	}
}

func (k *facts) mark() int { return len(k.trail) }

func (k *facts) forget(mark int) {
	for i := len(k.trail) - 1; i >= mark; i-- {
		if step := k.trail[i]; step.ids[1] == noValue {
			k.byID[step.ids[0]] = step.fact
		} else {
			k.orders[step.ids] = step.order
		}
	}
	k.trail = k.trail[:mark]
}

// truth returns the value of a bool, if it is known.
func (k *facts) truth(v *ssa.Value) (truth, known bool) {
	if v.Type.Kind != types.Bool {
		return false, false
	}
	s := k.spanOf(v)
	return s.low == 1, s.low == s.high
}

// assume records that a condition has that value, and what follows from it.
// It ends because it visits each condition once.
func (k *facts) assume(condition *ssa.Value, truth bool) {
	if _, known := k.truth(condition); known {
		return
	}
	bit := int64(0)
	if truth {
		bit = 1
	}
	k.narrow(condition, span{bit, bit})
	args := condition.Args
	switch op := condition.Op; op {
	case ssa.OpNot:
		k.assume(args[0], !truth)
	case ssa.OpAnd, ssa.OpOr:
		if truth == (op == ssa.OpAnd) {
			k.assume(args[0], truth)
			k.assume(args[1], truth)
		}
	case ssa.OpIs, ssa.OpIsNil:
		if truth {
			k.refine(args[0], fact{dynamic: k.testedType(condition)})
		}
	case ssa.OpEq, ssa.OpLt, ssa.OpLe, ssa.OpBelow:
		if args[0].Type.Kind == types.Int {
			k.assumeComparison(op, args[0], args[1], truth)
		}
	}
}

func (k *facts) testedType(test *ssa.Value) *types.Type {
	if test.Op == ssa.OpIsNil {
		return k.universe.Nil
	}
	return test.Subject
}

func (k *facts) assumeComparison(op ssa.Op, a, b *ssa.Value, truth bool) {
	switch {
	case op == ssa.OpBelow:
		if truth && k.spanOf(b).low >= 0 {
			k.narrow(a, span{0, math.MaxInt64})
			k.assumeOrder(a, b, less)
		}
	case truth:
		k.assumeOrder(a, b, holdsFor(op))
	default:
		k.assumeOrder(a, b, unordered&^holdsFor(op))
	}
}

func (k *facts) assumeOrder(a, b *ssa.Value, outcomes order) {
	if a.ID > b.ID {
		a, b, outcomes = b, a, outcomes.mirrored()
	}
	k.narrow(a, k.spanOf(a).orderedTo(k.spanOf(b), outcomes))
	k.narrow(b, k.spanOf(b).orderedTo(k.spanOf(a), outcomes.mirrored()))
	if a.IsConstant() || b.IsConstant() {
		return
	}
	if k.orders == nil {
		k.orders = map[[2]int32]order{}
	}
	pair := [2]int32{a.ID, b.ID}
	k.trail = append(k.trail, undo{ids: pair, order: k.orders[pair]})
	k.orders[pair] |= unordered &^ outcomes
}

// compare returns the outcomes that comparing two ints can have.
func (k *facts) compare(a, b *ssa.Value) order {
	outcomes := k.recorded(a, b) & k.spanOf(a).compare(k.spanOf(b))
	// x - 1 stays below whatever x does not exceed, unless it wraps.
	if x, offset := splitOffset(a); offset < 0 && k.spanOf(x).low >= 0 && k.recorded(x, b)&greater == 0 {
		outcomes &= less
	}
	return outcomes
}

func (k *facts) recorded(a, b *ssa.Value) order {
	switch {
	case a == b:
		return equal
	case a.ID > b.ID:
		return k.recorded(b, a).mirrored()
	}
	return unordered &^ k.orders[[2]int32{a.ID, b.ID}]
}

// decide returns the result of a comparison of ints, if it is known.
func (k *facts) decide(op ssa.Op, a, b *ssa.Value) (truth, known bool) {
	if op == ssa.OpBelow {
		if k.spanOf(a).low < 0 || k.spanOf(b).low < 0 {
			return false, false
		}
		op = ssa.OpLt
	}
	outcomes := k.compare(a, b)
	truth = outcomes&^holdsFor(op) == 0
	return truth, truth || outcomes&holdsFor(op) == 0
}
