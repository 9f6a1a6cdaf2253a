package finalize

import (
	"slices"

	"toyc/ssa"
)

// neededBlocks marks the blocks on entry to which the object may still be used.
// It ends because it marks each once.
func (r *registration) neededBlocks() []bool {
	home := r.object.Block // what enters it meets a new object
	needed := make([]bool, len(home.Func.Blocks))
	var pending []*ssa.Block
	mark := func(b *ssa.Block) {
		if b != home && !needed[b.ID] {
			needed[b.ID], pending = true, append(pending, b)
		}
	}
	for _, use := range r.uses {
		mark(use.Block)
	}
	for i := 0; i < len(pending); i++ {
		for _, pred := range pending[i].Preds {
			mark(pred)
		}
	}
	return needed
}

// dominatedBy marks the blocks that every path reaches through b.
func dominatedBy(b *ssa.Block) []bool {
	tree, inside := ssa.Dominators(b.Func), make([]bool, len(b.Func.Blocks))
	for _, other := range b.Func.Blocks[b.ID:] {
		inside[other.ID] = tree.Dominates(b, other)
	}
	return inside
}

// diesInScope reports whether the object is dead on every edge that leaves the code after the registration.
func (r *registration) diesInScope() bool {
	start := r.statement.Block
	inside, needed := dominatedBy(start), r.neededBlocks()
	for _, b := range start.Func.Blocks {
		for _, succ := range b.Succs {
			if inside[b.ID] && (!inside[succ.ID] || succ == start) && needed[succ.ID] {
				return false
			}
		}
	}
	return true
}

// openScope removes the registration, and marks the blocks in which the finalizer has yet to run.
func (r *registration) openScope() []bool {
	b := r.statement.Block
	f := b.Func
	start := split(b, slices.Index(b.Values, r.statement)+1)
	b.Values = b.Values[:len(b.Values)-1]
	var collecting []*ssa.Block
	for _, block := range f.Blocks {
		for i, v := range slices.Backward(block.Values) {
			if v.Op == ssa.OpCollect {
				collecting = append(collecting, split(block, i))
			}
		}
	}
	f.Tidy()
	scope, needed := dominatedBy(start), r.neededBlocks()
	// The scope ends before a collect that would find the object dead. Each block leaves it once.
	over := slices.DeleteFunc(collecting, func(b *ssa.Block) bool { return needed[b.ID] })
	for i := 0; i < len(over); i++ {
		if next := over[i]; scope[next.ID] {
			scope[next.ID], over = false, append(over, next.Succs...)
		}
	}
	return scope
}

// split starts a new block at index i of b, and returns it.
func split(b *ssa.Block, i int) *ssa.Block {
	out := ssa.Builder{Block: b, Pos: b.Term.Pos}
	rest := b.SplitAt(i)
	out.Jump(rest)
	return rest
}
