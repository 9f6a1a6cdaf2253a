package ssa

import "slices"

// Tidy restores the invariants about blocks after their edges have changed. It drops
// unreachable blocks, splits edges that share a successor, orders and numbers
// the blocks, and sets their Preds and Loop. It keeps value IDs.
func (f *Func) Tidy() {
	f.order(nil)
	if f.splitSharedSuccessors() {
		f.order(nil)
	}
	if exits := f.findLoops(); len(exits) > 0 {
		f.order(exits)
		f.measureLoops()
	}
}

// order puts the reachable blocks in reverse postorder. Visiting a loop's
// exits before its body puts them after all of it, so the body stays together.
func (f *Func) order(exits map[*Block][]*Block) {
	const unseen, seen = -1, -2
	for _, b := range f.Blocks {
		b.ID = unseen
	}
	type visit struct {
		block   *Block
		pending []*Block // taken from the end, so that the first successor comes out first
	}
	var stack []visit
	enter := func(b *Block) {
		b.ID = seen
		pending := b.Succs
		if b.IsLoopHeader() && exits != nil {
			pending = slices.Concat(b.Succs, exits[b])
		}
		stack = append(stack, visit{b, pending})
	}
	ordered := make([]*Block, 0, len(f.Blocks))
	for enter(f.Blocks[0]); len(stack) > 0; {
		top := &stack[len(stack)-1]
		if len(top.pending) == 0 {
			ordered, stack = append(ordered, top.block), stack[:len(stack)-1]
			continue
		}
		next := top.pending[len(top.pending)-1]
		top.pending = top.pending[:len(top.pending)-1]
		if next.ID != seen {
			enter(next)
		}
	}
	slices.Reverse(ordered)
	f.Blocks = ordered
	for i, b := range ordered {
		b.ID = int32(i)
	}
	f.linkPreds()
}

// linkPreds cuts the lists of all blocks from one array.
func (f *Func) linkPreds() {
	counts, edges := make([]int32, len(f.Blocks)), 0
	for _, b := range f.Blocks {
		edges += len(b.Succs)
		for _, succ := range b.Succs {
			counts[succ.ID]++
		}
	}
	rest := make([]*Block, edges)
	for i, b := range f.Blocks {
		b.Preds, rest = rest[:0:counts[i]], rest[counts[i]:]
	}
	for _, b := range f.Blocks {
		for _, succ := range b.Succs {
			succ.Preds = append(succ.Preds, b)
		}
	}
}

func (f *Func) splitSharedSuccessors() (split bool) {
	for _, b := range f.Blocks {
		if len(b.Succs) < 2 {
			continue
		}
		for i, succ := range b.Succs {
			if len(succ.Preds) > 1 {
				edge := Builder{Block: f.NewBlock(), Pos: b.Term.Pos}
				edge.Jump(succ)
				b.Succs[i], split = edge.Block, true
			}
		}
	}
	return split
}
