package escape

import (
	"math"
	"slices"

	"toyc/ssa"
)

// loopsEnd reports whether every loop of f is counted: each turn passes a test
// that leaves the loop once a counter, which moves toward a bound, has reached it.
func loopsEnd(f *ssa.Func) bool {
	var tree *ssa.DomTree
	for _, header := range f.Blocks {
		if !header.IsLoopHeader() {
			continue
		}
		if tree == nil {
			tree = ssa.Dominators(f)
		}
		if !isCounted(header.Loop, tree) {
			return false
		}
	}
	return true
}

func isCounted(loop *ssa.Loop, tree *ssa.DomTree) bool {
	latches := slices.DeleteFunc(slices.Clone(loop.Header.Preds), func(b *ssa.Block) bool { return !loop.Contains(b) })
	passed := latches[0]
	for _, latch := range latches {
		passed = tree.Common(passed, latch)
	}
	const maxTests = 64
	for range maxTests {
		if passed.Term.Op == ssa.OpIf && passed.Loop == loop && bounds(passed, loop, latches) {
			return true
		}
		if passed == loop.Header {
			break
		}
		passed = tree.Parent(passed)
	}
	return false
}

// bounds reports whether the branch that ends a block stays in the loop only finitely often.
func bounds(branch *ssa.Block, loop *ssa.Loop, latches []*ssa.Block) bool {
	test, stays := branch.Term.Args[0], loop.Contains(branch.Succs[0])
	if stays == loop.Contains(branch.Succs[1]) {
		return false
	}
	for test.Op == ssa.OpNot {
		test, stays = test.Args[0], !stays
	}
	if test.Op == ssa.OpBelow {
		return stays && isLength(test.Args[1]) && approaches(test.Args[0], test.Args[1], 1, true, loop, latches)
	}
	if test.Op != ssa.OpLt && test.Op != ssa.OpLe || test.Args[0].Type != branch.Func.Program.Types.Int {
		return false
	}
	low, high, strict := test.Args[0], test.Args[1], test.Op == ssa.OpLt
	if !stays {
		low, high, strict = high, low, !strict
	}
	return approaches(low, high, 1, strict, loop, latches) || approaches(high, low, -1, strict, loop, latches)
}

// approaches reports whether counter moves in the given direction on every turn, and cannot wrap around
// while it has not passed bound.
func approaches(counter, bound *ssa.Value, direction int64, strict bool, loop *ssa.Loop, latches []*ssa.Block) bool {
	index := slices.Index(loop.Header.Params, counter)
	if index < 0 {
		return false
	}
	const small = math.MaxInt32
	isSmall := isLength(bound) || bound.Op == ssa.OpConst && -small < bound.Int && bound.Int < small
	if bound.Block != nil && loop.Contains(bound.Block) && !isSmall {
		return false
	}
	for _, latch := range latches {
		stride := strideOf(latch.Term.Args[index], counter) * direction
		if stride <= 0 || stride > small || !isSmall && (stride > 1 || !strict) {
			return false
		}
	}
	return true
}

func isLength(v *ssa.Value) bool { return v.Op == ssa.OpLen || v.Op == ssa.OpSize }

// strideOf returns the constant that next adds to counter, or 0.
func strideOf(next, counter *ssa.Value) int64 {
	switch {
	case next.Op == ssa.OpAdd && next.Args[0] == counter && next.Args[1].Op == ssa.OpConst:
		return next.Args[1].Int
	case next.Op == ssa.OpAdd && next.Args[1] == counter && next.Args[0].Op == ssa.OpConst:
		return next.Args[0].Int
	case next.Op == ssa.OpSub && next.Args[0] == counter && next.Args[1].Op == ssa.OpConst:
		return -next.Args[1].Int
	}
	return 0
}
