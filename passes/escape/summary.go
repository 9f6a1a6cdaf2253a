package escape

import (
	"slices"

	"toyc/lang/types"
	"toyc/ssa"
)

// Summary is what a call may do, as far as its caller can tell. It never changes after Analyze.
//
// Parameters are numbered like the arguments of the call, so a closure is parameter 0 of its own
// code. Each answer is about one way in: an object that is passed twice needs both answers.
type Summary struct {
	flows
	effects
}

func newSummary(params int, e effects) *Summary {
	return &Summary{flows{params: make([]marks, params)}, e}
}

// Param returns how parameter i escapes from the function.
func (s *Summary) Param(i int) Set { return s.params[i].paramVerdict(i) }

// Borrows reports whether the call leaves no new reference to argument i, not even in that argument.
func (s *Summary) Borrows(i int) bool { return s.params[i] == 0 }

// BorrowsDeeply reports whether the call leaves no new reference to anything that argument i reaches.
func (s *Summary) BorrowsDeeply(i int) bool {
	return s.Borrows(i) && !s.coarse && !slices.ContainsFunc(s.facts, func(f fact) bool {
		o := s.object(f.object)
		if o.role == conduit {
			o = s.object(o.root)
		}
		return f.kind != isLoaded && f.kind != isWritten && o.role == parameter && o.param == i
	})
}

// ResultIsFresh reports whether the result is a constant, or an object made during the call
// that only the result leads to.
func (s *Summary) ResultIsFresh() bool { return !s.staleResult }

// ResultMayAlias reports whether the call may hand argument i itself back as its result.
func (s *Summary) ResultMayAlias(i int) bool {
	return !s.Borrows(i) && (s.coarse || slices.ContainsFunc(s.facts, func(f fact) bool {
		o := s.object(f.object)
		if f.kind != isReturned || o.role == fresh {
			return false
		}
		return o.role == parameter && o.param == i || o.role != parameter && s.params[i]&(shared|finalized) != 0
	}))
}

// MayWrite reports whether the call may change that part of an object older than the call.
func (s *Summary) MayWrite(part Part) bool { return s.writes.has(s.numbers.parts[part]) }

// MayRead reports whether the call may look at that part of an object.
func (s *Summary) MayRead(part Part) bool { return s.reads.has(s.numbers.parts[part]) }

// MayWriteField is MayWrite for field i of type t.
func (s *Summary) MayWriteField(t *types.Type, i int) bool { return s.MayWrite(Field(t, i)) }

// MayGrow reports whether the call may push or insert into a vector of type t that is older than the call.
func (s *Summary) MayGrow(t *types.Type) bool { return s.MayWrite(Growth(t)) }

// MayWriteGlobal reports whether the call may assign g.
func (s *Summary) MayWriteGlobal(g *ssa.Global) bool { return s.assigns.has(s.numbers.globals[g]) }

// MayReadGlobal reports whether the call may read g.
func (s *Summary) MayReadGlobal(g *ssa.Global) bool { return s.reads.has(s.numbers.globals[g]) }

// EffectFree reports whether the call changes nothing but objects of its own. It may still throw or never end.
func (s *Summary) EffectFree() bool {
	return !s.touchesWorld && s.writes == stateSet{} && s.assigns == stateSet{}
}

// MayThrow reports whether an exception may leave the call.
func (s *Summary) MayThrow() bool { return s.throws }

// MustEnd reports whether the call can neither recurse nor loop for ever.
func (s *Summary) MustEnd() bool { return !s.endless }
