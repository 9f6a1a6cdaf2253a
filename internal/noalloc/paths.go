package noalloc

import (
	"iter"
	"maps"
	"slices"

	"toyc/internal/capacity"
	"toyc/lang/types"
	"toyc/ssa"
)

// exits is a set of the ways in which a call or a statement can end. From firstError
// on, the bits stand for the errors that checks throw.
type exits uint8

const (
	returns exits = 1 << iota
	throwsOther
	firstError

	throws = ^returns
)

// maxSteps bounds the blocks that one question visits. Past it, the answer is the one that rejects.
const maxSteps = 2000

// paths finds out where control can go from a statement. It follows constants and the types of exceptions
// through jumps, so it knows that an exception leaves again after a finally block, or a catch of another type.
type paths struct {
	graph   *ssa.CallGraph
	errors  []*types.Type
	answers map[question]bool
}

// question asks whether a block can lead out of its function in a way that matters. A handler is given an exception.
type question struct {
	block           *ssa.Block
	matters, caught exits
}

func newPaths(p *ssa.Program, graph *ssa.CallGraph) *paths {
	return &paths{graph, p.Types.Errors(), map[question]bool{}}
}

func (p *paths) exitOf(exception *types.Type) exits {
	if index := slices.Index(p.errors, exception); index >= 0 {
		return firstError << index
	}
	return throwsOther
}

// through yields the statements of a block, each with those of its own ways to end that lead to one that matters.
func (p *paths) through(block *ssa.Block, matters exits) iter.Seq2[*ssa.Value, exits] {
	return func(yield func(*ssa.Value, exits) bool) {
		goesOn := make([]exits, len(block.Values)) // returns, if what follows the statement matters
		leaves := p.leavesFrom(block, matters)
		for i, v := range slices.Backward(block.Values) {
			if leaves {
				goesOn[i] = returns
			}
			leaves = leaves && p.mayReturn(v) || p.thrownBy(v)&matters != 0
		}
		for i, v := range block.Values {
			if !yield(v, goesOn[i]|matters&throws) {
				return
			}
		}
		if block.Term.IsCall() {
			yield(block.Term, p.ofGuardedCall(block, matters))
		}
	}
}

// mayReturn is false for a call of a function that always throws or exits.
func (p *paths) mayReturn(v *ssa.Value) bool {
	return v.Op != ssa.OpCall || p.answer(question{v.Callee.Entry(), returns, returns})
}

func (p *paths) thrownBy(v *ssa.Value) exits {
	switch {
	case v.Op == ssa.OpCheck:
		return p.exitOf(v.Subject)
	case p.graph.MayLeave(v):
		return throws
	}
	return 0
}

func (p *paths) ofGuardedCall(block *ssa.Block, matters exits) (own exits) {
	for exit := returns; exit != 0; exit <<= 1 {
		q := question{block.Succs[1], matters, exit}
		if exit == returns {
			q.block = block.Succs[0]
		} else if exit >= firstError<<len(p.errors) {
			break
		}
		if p.answer(q) {
			own |= exit
		}
	}
	return own
}

// leavesFrom asks about the end of a block.
func (p *paths) leavesFrom(block *ssa.Block, matters exits) bool {
	return p.answer(question{block: block, matters: matters})
}

// answer starts at the block's end, or at its start if the question says how a call before it has ended.
func (p *paths) answer(q question) bool {
	leaves, known := p.answers[q]
	if !known {
		p.answers[q] = true // the answer for a recursion, which therefore ends
		w := walk{paths: p, question: q, seen: map[*ssa.Block][]facts{}}
		if q.caught == 0 {
			leaves = w.leave(q.block, nil)
		} else {
			leaves = w.enter(q.block, nil)
		}
		p.answers[q] = leaves
	}
	return leaves
}

// facts gives, for some parameters of blocks, the constant, new object or caught exception that each holds.
type facts map[*ssa.Value]*ssa.Value

// walk is a depth-first search for one answer.
type walk struct {
	*paths
	question
	seen  map[*ssa.Block][]facts
	steps int
}

func (w *walk) enter(block *ssa.Block, known facts) bool {
	if slices.ContainsFunc(w.seen[block], func(earlier facts) bool { return maps.Equal(earlier, known) }) {
		return false
	}
	w.seen[block] = append(w.seen[block], known)
	if w.steps++; w.steps > maxSteps {
		return true
	}
	for _, v := range block.Values {
		if w.thrownBy(v)&w.matters != 0 {
			return true
		}
		if !w.mayReturn(v) {
			return false
		}
	}
	return w.leave(block, known)
}

func (w *walk) leave(block *ssa.Block, known facts) bool {
	term := block.Term
	switch term.Op {
	case ssa.OpReturn:
		return w.matters&returns != 0
	case ssa.OpThrow:
		return w.matters&w.typesOf(term.Args[0], known) != 0
	case ssa.OpJump:
		return w.enter(block.Succs[0], w.pass(term.Args, block.Succs[0], known))
	case ssa.OpIf:
		if holds, decided := w.decide(term.Args[0], known); decided && holds {
			return w.enter(block.Succs[0], known)
		} else if decided {
			return w.enter(block.Succs[1], known)
		}
	case ssa.OpCall, ssa.OpCallValue:
		if block.Succs[1] == w.block && w.caught != 0 {
			return true // the handler of the question, with another exception
		}
		return w.mayReturn(term) && w.enter(block.Succs[0], known) || w.enter(block.Succs[1], known)
	}
	return slices.ContainsFunc(block.Succs, func(next *ssa.Block) bool { return w.enter(next, known) })
}

// maxFacts keeps the steps of a walk cheap. To forget a fact only adds paths.
const maxFacts = 16

func (w *walk) pass(args []*ssa.Value, to *ssa.Block, known facts) facts {
	next := facts{}
	maps.Copy(next, known)
	for i, param := range to.Params {
		delete(next, param)
		value := resolve(args[i], known)
		if len(next) < maxFacts && (value.Op == ssa.OpConst || value.Op == ssa.OpNew || value.Op == ssa.OpCaught) {
			next[param] = value
		}
	}
	return next
}

func resolve(v *ssa.Value, known facts) *ssa.Value {
	if v = capacity.Object(v); known[v] != nil {
		return known[v]
	}
	return v
}

// typesOf returns the exits that throwing v may be.
func (w *walk) typesOf(v *ssa.Value, known facts) exits {
	switch v = resolve(v, known); {
	case v.Op == ssa.OpNew || v.Op == ssa.OpConst:
		return w.exitOf(v.Type)
	case v.Op == ssa.OpCaught && v.Block == w.block && w.caught != 0:
		return w.caught
	}
	return throws
}

func (w *walk) decide(test *ssa.Value, known facts) (holds, decided bool) {
	switch test = resolve(test, known); test.Op {
	case ssa.OpConst:
		return test.Int != 0, true
	case ssa.OpEq:
		a, b := resolve(test.Args[0], known), resolve(test.Args[1], known)
		return a == b, a.Op == ssa.OpConst && b.Op == ssa.OpConst && a.Type.Kind == types.Int && b.Type == a.Type
	case ssa.OpIs:
		if v := resolve(test.Args[0], known); v.Op == ssa.OpNew {
			return ssa.DynamicType(v.Type) == test.Subject, true
		}
		possible, tested := w.typesOf(test.Args[0], known), w.exitOf(test.Subject)
		return possible == tested, possible&tested == 0 || possible == tested && tested != throwsOther
	}
	return false, false
}
