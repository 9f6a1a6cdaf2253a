// Package effects deletes the calls that a program cannot tell from doing nothing.
//
// A call goes only if its result is unused and its summary says that it changes nothing
// but its own objects, cannot throw and must end. So with
//
//	@noinline fn sum(n: int) -> int {
//		let total = Ref(0)
//		for i in 0..n { total.value += i }
//		return total.value
//	}
//
// the statement sum(10) is deleted. The pass gives up on recursive functions, on loops that
// are not counted, and on a call that changes an object which its caller never reads again.
package effects

import (
	"slices"

	"toyc/passes/escape"
	"toyc/ssa"
)

// Run deletes idle calls, and reports whether there were any. It keeps the analysis sound.
func Run(p *ssa.Program, a *escape.Analysis) bool {
	return ssa.ForEach(p.Funcs, func(f *ssa.Func) bool {
		idle := idleCalls(f, a)
		if len(idle) == 0 {
			return false
		}
		for _, b := range f.Blocks {
			b.Values = slices.DeleteFunc(b.Values, func(v *ssa.Value) bool { return idle[v] })
			if idle[b.Term] {
				(&ssa.Builder{Block: b, Pos: b.Term.Pos}).Jump(b.Succs[0])
			}
		}
		f.Tidy()
		a.Of(f).Update()
		return true
	})
}

// idleCalls looks at users before what they use, so that a call which only feeds idle ones is idle too.
func idleCalls(f *ssa.Func, a *escape.Analysis) map[*ssa.Value]bool {
	var candidates []*ssa.Value
	for v := range f.Statements() {
		if v.IsCall() && isSilent(a.CallSummary(v)) {
			candidates = append(candidates, v)
		}
	}
	if len(candidates) == 0 {
		return nil
	}
	uses, idle := ssa.Uses(f), map[*ssa.Value]bool{}
	for _, call := range slices.Backward(candidates) {
		if !slices.ContainsFunc(uses.Of(call), func(user *ssa.Value) bool { return !idle[user] }) {
			idle[call] = true
		}
	}
	return idle
}

func isSilent(s *escape.Summary) bool { return s.EffectFree() && !s.MayThrow() && s.MustEnd() }
