package llvm

import (
	"slices"

	"github.com/llir/llvm/ir"
	"github.com/llir/llvm/ir/enum"
	"github.com/llir/llvm/ir/value"

	"toyc/ssa"
)

// runUnchecked enters a counted loop through a copy without its tests, which LLVM can vectorize. The copy
// runs the iterations in which they all pass, and then hands over to the loop itself, which ends or throws.
func (b *body) runUnchecked(l *countedLoop, args words) {
	header, starts := b.starts[l.Header.ID], slices.Clone(b.starts[l.Header.ID:l.Last.ID+1])
	params := map[*ssa.Value]words{}
	for _, block := range l.Blocks() {
		for _, param := range block.Params {
			params[param] = b.of(param)
		}
	}

	b.values[l.counter.ID] = b.of(l.Header.Preds[0].Term.Args[slices.Index(l.Header.Params, l.counter)])
	limit := b.settleTests(l, func(condition value.Value) {
		b.when(b.not(condition), b.notes.unlikely, "checked", func() { b.pass(header, args) })
	})
	for _, block := range l.Blocks() {
		b.makeStart(block, "unchecked")
	}
	b.pass(b.starts[l.Header.ID], args)
	for _, block := range l.Blocks() {
		b.copyBlock(l, block, func() {
			finished := b.newBlock("finished")
			b.branch(b.compare(enum.IPredSLT, b.of(l.counter)[0], limit), b.starts[block.Succs[0].ID], finished, nil)
			b.enter(finished)
			b.pass(header, b.all(block.Params...))
		})
	}

	copy(b.starts[l.Header.ID:], starts)
	for param, content := range params {
		b.values[param.ID] = content
	}
}

// settleTests runs the opening of the first iteration, giving up wherever require
// is given a condition that fails. It returns the counter at which a test first would.
func (b *body) settleTests(l *countedLoop, require func(value.Value)) value.Value {
	inBody := slices.IndexFunc(l.opening, func(v *ssa.Value) bool { return v.Block != l.Header })
	for _, v := range l.opening[:inBody] {
		b.emit(v)
	}
	first, bound := b.of(l.counter)[0], b.of(l.bound)[0]
	require(b.compare(enum.IPredSLT, first, bound))
	trips := b.let(ir.NewSub(bound, first))
	for _, v := range l.opening[inBody:] {
		switch l.roles[v] {
		case steadyTest:
			require(b.arg(v, 0))
		case rangeTest:
			index, length := b.arg(v.Args[0], 0), b.arg(v.Args[0], 1)
			require(b.compare(enum.IPredULT, index, length))
			trips = b.invoke("llvm.umin.i64", i64, trips, b.let(ir.NewSub(length, index)))
		default:
			b.emit(v)
		}
	}
	return b.let(ir.NewAdd(first, trips))
}

// copyBlock leaves out what settleTests has done once and for all.
func (b *body) copyBlock(l *countedLoop, block *ssa.Block, endHeader func()) {
	b.enter(b.starts[block.ID])
	for v := range block.Statements() {
		switch role := l.roles[v]; {
		case v == l.Header.Term:
			endHeader()
		case role == varying || role == stepping:
			b.emit(v)
		case v.Op == ssa.OpIf:
			b.jump(b.starts[block.Succs[0].ID])
		}
	}
}
