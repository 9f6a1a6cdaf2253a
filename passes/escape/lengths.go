package escape

import "toyc/ssa"

// knownLength is the length of a vector that nothing else refers to, as of its last change.
type knownLength struct {
	length int64
	since  *ssa.Block
}

// knownEnds returns the index that each push and pop touches, where a forward scan can tell.
// A length is known until the vector is shared, or is resized on only some paths or in a loop.
func knownEnds(f *ssa.Func, dominators func() *ssa.DomTree) map[*ssa.Value]int64 {
	known, ends := map[*ssa.Value]knownLength{}, map[*ssa.Value]int64{}
	for v := range f.Statements() {
		for i := 0; i < len(v.Args) && len(known) > 0; i++ {
			vector := v.Args[i]
			last, ok := known[vector]
			if !ok || keepsLength(v.Op, i) {
				continue
			}
			delete(known, vector)
			length, resized := resize(v.Op, last.length)
			repeats := v.Block.Loop != nil && !v.Block.Loop.Contains(vector.Block)
			if i == 0 && resized && !repeats && dominators().Dominates(last.since, v.Block) {
				ends[v] = min(length, last.length)
				known[vector] = knownLength{length, v.Block}
			}
		}
		switch {
		case v.Op == ssa.OpVec && isTracked(f.Program, v.Type.Elem):
			known[v] = knownLength{int64(len(v.Operands())), v.Block}
		case v.Op == ssa.OpFill && v.Args[0].Op == ssa.OpConst && isTracked(f.Program, v.Type.Elem):
			known[v] = knownLength{v.Args[0].Int, v.Block}
		}
	}
	return ends
}

// keepsLength reports whether an operation neither resizes nor shares its i-th argument.
func keepsLength(op ssa.Op, i int) bool {
	switch op {
	case ssa.OpLen, ssa.OpGet, ssa.OpSet, ssa.OpCopy, ssa.OpSlice:
		return i == 0
	case ssa.OpEq, ssa.OpPrint, ssa.OpFormat, ssa.OpReturn:
		return true
	}
	return false
}

func resize(op ssa.Op, length int64) (int64, bool) {
	switch op {
	case ssa.OpPush, ssa.OpInsert:
		return length + 1, true
	case ssa.OpPop, ssa.OpRemove:
		return length - 1, true
	case ssa.OpClear:
		return 0, true
	}
	return 0, false
}
