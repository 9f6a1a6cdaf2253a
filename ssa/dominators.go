package ssa

// DomTree is the dominator tree of a tidy function.
type DomTree struct {
	nodes []domNode
}

type domNode struct {
	parent, skip *Block // skip is a farther ancestor, so that climbing takes logarithmic time
	children     []*Block
	depth        int32
	first, size  int32 // the subtree's range in preorder
}

// Dominators computes the tree. One sweep is enough, since in a reducible graph back edges add nothing.
func Dominators(f *Func) *DomTree {
	t := &DomTree{nodes: make([]domNode, len(f.Blocks))}
	t.nodes[0].skip = f.Entry()
	for _, b := range f.Blocks[1:] {
		parent := b.Preds[0]
		for _, pred := range b.Preds[1:] {
			if pred.ID < b.ID {
				parent = t.Common(parent, pred)
			}
		}
		t.attach(b, parent)
	}
	for i := len(t.nodes) - 1; i >= 0; i-- {
		node := &t.nodes[i]
		if node.size++; node.parent != nil {
			t.nodes[node.parent.ID].size += node.size
		}
	}
	for i := range t.nodes {
		next := t.nodes[i].first + 1
		for _, child := range t.nodes[i].children {
			t.nodes[child.ID].first = next
			next += t.nodes[child.ID].size
		}
	}
	return t
}

func (t *DomTree) attach(b, parent *Block) {
	above := &t.nodes[parent.ID]
	above.children = append(above.children, b)
	node := domNode{parent: parent, skip: parent, depth: above.depth + 1}
	if far := &t.nodes[above.skip.ID]; above.depth-far.depth == far.depth-t.nodes[far.skip.ID].depth {
		node.skip = far.skip
	}
	t.nodes[b.ID] = node
}

// Parent returns the immediate dominator of b, or nil for the entry.
func (t *DomTree) Parent(b *Block) *Block { return t.nodes[b.ID].parent }

// Children returns the blocks whose Parent is b, in the order of Func.Blocks.
func (t *DomTree) Children(b *Block) []*Block { return t.nodes[b.ID].children }

// Dominates reports whether every path to b passes a, which holds when they are the same.
func (t *DomTree) Dominates(a, b *Block) bool {
	offset := t.nodes[b.ID].first - t.nodes[a.ID].first
	return 0 <= offset && offset < t.nodes[a.ID].size
}

// Common returns the nearest block that dominates both.
func (t *DomTree) Common(a, b *Block) *Block {
	for a != b { // each turn climbs
		if t.nodes[a.ID].depth < t.nodes[b.ID].depth {
			a, b = b, a
		}
		deep, shallow := &t.nodes[a.ID], &t.nodes[b.ID]
		switch {
		case deep.depth == shallow.depth && deep.skip != shallow.skip:
			a, b = deep.skip, shallow.skip
		case deep.depth > shallow.depth && t.nodes[deep.skip.ID].depth >= shallow.depth:
			a = deep.skip
		default:
			a = deep.parent
		}
	}
	return a
}
