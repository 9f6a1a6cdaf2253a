package simplify

import (
	"slices"

	"toyc/ssa"
)

// maxGuesses bounds the sweeps of findLoopConstants; past it, no guess is trusted.
const maxGuesses = 8

// guesser is conditional constant propagation (Wegman and Zadeck), done by sweeps.
type guesser struct {
	f       *ssa.Func
	guess   []*ssa.Value // by ID: nil before any input is seen, then a constant, then the value itself
	reached []bool
	args    []*ssa.Value
	revised bool // a back edge has refuted a guess
}

// findLoopConstants replaces the loop parameters that keep their first
// value because the code that would change them runs only once they have changed.
func findLoopConstants(f *ssa.Func) bool {
	if !slices.ContainsFunc(f.Blocks, startsWithConstant) {
		return false
	}
	g := guesser{f: f, guess: make([]*ssa.Value, f.NumValues()), reached: make([]bool, len(f.Blocks))}
	g.reached[0] = true
	for range maxGuesses {
		g.revised = false
		for _, b := range f.Blocks {
			if g.reached[b.ID] {
				g.visit(b)
			}
		}
		if constants := g.constantParams(); len(constants) == 0 || !g.revised {
			return replaceParams(f, constants)
		}
	}
	return false
}

// startsWithConstant reports whether b heads a loop with a parameter that starts as a constant and is no plain counter.
func startsWithConstant(b *ssa.Block) bool {
	if !b.IsLoopHeader() {
		return false
	}
	first, last := b.Preds[0].Term.Args, b.Preds[len(b.Preds)-1].Term.Args
	for i, param := range b.Params {
		if x, step := splitOffset(last[i]); first[i].IsConstant() && (x != param || step == 0) {
			return true
		}
	}
	return false
}

func (g *guesser) of(v *ssa.Value) *ssa.Value {
	if v.IsConstant() || g.guess[v.ID] == nil {
		return v
	}
	return g.guess[v.ID]
}

func isDefinedConstant(v *ssa.Value) bool {
	return v != nil && (v.Op == ssa.OpConst || v.Op == ssa.OpNil)
}

func (g *guesser) visit(b *ssa.Block) {
	for _, v := range b.Values {
		g.args = g.args[:0]
		for _, arg := range v.Args {
			g.args = append(g.args, g.of(arg))
		}
		g.guess[v.ID] = v
		if result := evaluate(g.f, v, g.args); isDefinedConstant(result) {
			g.guess[v.ID] = result
		}
	}
	succs := b.Succs
	switch b.Term.Op {
	case ssa.OpIf:
		if condition := g.of(b.Term.Args[0]); condition.Op == ssa.OpConst {
			succs = succs[1-condition.Int:][:1]
		}
	case ssa.OpJump:
		g.pass(b)
	}
	for _, succ := range succs {
		g.reached[succ.ID] = true
	}
}

func (g *guesser) pass(b *ssa.Block) {
	target := b.Succs[0]
	for i, param := range target.Params {
		input, before := g.of(b.Term.Args[i]), g.guess[param.ID]
		if !isDefinedConstant(input) || before != nil && before != input {
			input = param
		}
		g.guess[param.ID] = input
		g.revised = g.revised || input != before && target.ID <= b.ID
	}
}

func (g *guesser) constantParams() map[*ssa.Value]*ssa.Value {
	constants := map[*ssa.Value]*ssa.Value{}
	for _, b := range g.f.Blocks {
		for _, param := range b.Params {
			if b.IsLoopHeader() && isDefinedConstant(g.guess[param.ID]) {
				constants[param] = g.guess[param.ID]
			}
		}
	}
	return constants
}
