package forward

import (
	"math"
	"slices"

	"toyc/passes/escape"
	"toyc/ssa"
)

// sharing knows where a new object has no other name than its allocation. It adds the order
// of statements to the escape analysis, which only knows that an object is shared at some time.
type sharing struct {
	// position numbers the statements in the order of the blocks, by value ID.
	position []int32
	// shared holds, by allocation, the spans of positions that a statement which shares it can lead to.
	shared map[*ssa.Value][]span
}

type span struct{ from, to int32 }

func isNewObject(v *ssa.Value) bool { return v.Op.Info().Allocates && v.Type.HasIdentity() }

func findSharing(f *ssa.Func, a *escape.Analysis) *sharing {
	s := &sharing{make([]int32, f.NumValues()), map[*ssa.Value][]span{}}
	starts, next := make([]int32, len(f.Blocks)), int32(0)
	for _, b := range f.Blocks {
		starts[b.ID] = next
		for v := range b.Statements() {
			s.position[v.ID] = next
			next++
		}
	}
	ends := s.furthestReached(f)
	for v := range f.Statements() {
		for i, arg := range v.Args {
			if object := objectOf(arg); isNewObject(object) && shares(v, i, a) {
				reach := span{s.position[v.ID], ends[v.Block.ID]}
				// A loop around the allocation makes a new object before the next turn gets here.
				for l := v.Block.Loop; l != nil && !l.Contains(object.Block); l = l.Parent {
					reach.from = starts[l.Header.ID]
				}
				s.add(object, reach)
			}
		}
	}
	return s
}

// furthestReached returns, by block, a bound on the positions that can follow it.
func (s *sharing) furthestReached(f *ssa.Func) []int32 {
	ends := make([]int32, len(f.Blocks))
	for _, b := range slices.Backward(f.Blocks) {
		ends[b.ID] = s.position[b.Term.ID]
		for _, succ := range b.Succs {
			if succ.ID <= b.ID {
				ends[b.ID] = math.MaxInt32
			}
			ends[b.ID] = max(ends[b.ID], ends[succ.ID])
		}
	}
	return ends
}

func (s *sharing) add(object *ssa.Value, reach span) {
	const maxSpans = 8
	spans := s.shared[object]
	if n := len(spans); n == maxSpans || n > 0 && reach.from <= spans[n-1].to {
		spans[n-1] = span{min(spans[n-1].from, reach.from), max(spans[n-1].to, reach.to)}
		return
	}
	s.shared[object] = append(spans, reach)
}

// shares reports whether v may leave another way to its i-th argument.
func shares(v *ssa.Value, i int, a *escape.Analysis) bool {
	switch v.Op {
	case ssa.OpWrap, ssa.OpUnwrap, ssa.OpIs, ssa.OpIsNil, ssa.OpEq, ssa.OpPrint, ssa.OpFormat:
		return false
	case ssa.OpLoad, ssa.OpStore, ssa.OpLen, ssa.OpGet, ssa.OpSet, ssa.OpCopy, ssa.OpSlice,
		ssa.OpPush, ssa.OpPop, ssa.OpInsert, ssa.OpRemove, ssa.OpClear:
		return i > 0
	case ssa.OpCall, ssa.OpCallValue:
		return !a.CallSummary(v).Borrows(i)
	}
	return true
}

// isPrivate reports whether object is an allocation that nothing has shared by the end of a statement.
func (s *sharing) isPrivate(object, statement *ssa.Value) bool {
	at := s.position[statement.ID]
	return isNewObject(object) && !slices.ContainsFunc(s.shared[object], func(r span) bool { return r.from <= at && at <= r.to })
}

// isNeverShared reports whether object is an allocation that is private throughout.
func (s *sharing) isNeverShared(object *ssa.Value) bool {
	return isNewObject(object) && len(s.shared[object]) == 0
}
