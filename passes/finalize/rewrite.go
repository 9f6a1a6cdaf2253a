package finalize

import (
	"slices"

	"toyc/ssa"
)

// rewriter puts the call of one finalizer on each way out of its scope.
type rewriter struct {
	*registration
	f     *ssa.Func
	graph *ssa.CallGraph
	fatal bool // an exception that leaves f ends the program
	// The ways out that share one call: made on demand, they finalize and then go on.
	throwing, returning *ssa.Block
	jumping             map[*ssa.Block]*ssa.Block // by target
}

// finalizeInPlace replaces the registration by calls, if the object dies in its scope.
func (r *registration) finalizeInPlace(graph *ssa.CallGraph, fatal bool) bool {
	if !r.diesInScope() {
		r.keep("it is still used where its finalizer may or may not have been registered")
		return false
	}
	w := rewriter{registration: r, f: r.statement.Block.Func, graph: graph, fatal: fatal, jumping: map[*ssa.Block]*ssa.Block{}}
	scope := r.openScope()
	for _, b := range w.f.Blocks {
		if scope[b.ID] {
			w.leave(w.divertExceptions(b), scope)
		}
	}
	w.f.Tidy()
	return true
}

// divertExceptions gives a clean-up edge to each check and call of b. It returns the block that b then ends in.
func (w *rewriter) divertExceptions(b *ssa.Block) *ssa.Block {
	if !w.fatal && slices.ContainsFunc(b.Values, w.graph.MayLeave) {
		return b.DivertExceptions(w.throwingBlock(), w.graph)
	}
	return b
}

// leave redirects the terminator of b wherever it leaves the scope.
func (w *rewriter) leave(b *ssa.Block, scope []bool) {
	switch term := b.Term; term.Op {
	case ssa.OpReturn:
		term.Op, b.Succs = ssa.OpJump, []*ssa.Block{w.returningBlock(term)}
	case ssa.OpThrow:
		if !w.fatal {
			term.Op, b.Succs = ssa.OpJump, []*ssa.Block{w.throwingBlock()}
		}
	case ssa.OpJump: // the successors of a branch have no other predecessor, so they are in the scope
		if target := b.Succs[0]; !scope[target.ID] {
			b.Succs[0] = w.jumpingBlock(term, target)
		}
	}
}

func (w *rewriter) throwingBlock() *ssa.Block {
	if w.throwing == nil {
		universe := w.f.Program.Types
		w.throwing = w.wayOut(ssa.OpThrow, []*ssa.Value{w.f.Undef(universe.Any), w.f.Undef(universe.Str)})
	}
	return w.throwing
}

func (w *rewriter) returningBlock(term *ssa.Value) *ssa.Block {
	if w.returning == nil {
		w.returning = w.wayOut(ssa.OpReturn, term.Args)
	}
	return w.returning
}

func (w *rewriter) jumpingBlock(term *ssa.Value, target *ssa.Block) *ssa.Block {
	if w.jumping[target] == nil {
		w.jumping[target] = w.wayOut(ssa.OpJump, term.Args, target)
	}
	return w.jumping[target]
}

// wayOut returns a block that takes values like those, calls the finalizer, and hands them to a terminator.
func (w *rewriter) wayOut(op ssa.Op, like []*ssa.Value, succs ...*ssa.Block) *ssa.Block {
	entry := w.f.NewBlock()
	for _, v := range like {
		entry.AddParam(v.Type, "")
	}
	out := ssa.Builder{Block: entry, Pos: w.statement.Pos}
	out.Call(w.code, w.closure, w.object)
	if w.graph.Throws(w.code) {
		universe := w.f.Program.Types
		report := ssa.Builder{Block: w.f.NewBlock(), Pos: out.Pos}
		report.Emit(ssa.OpReport, nil, report.Block.AddParam(universe.Any, ""))
		report.Block.AddParam(universe.Str, "")
		out.CatchInto(report.Block)
		report.Jump(out.Block)
	}
	out.End(op, slices.Clone(entry.Params), succs...)
	return entry
}
