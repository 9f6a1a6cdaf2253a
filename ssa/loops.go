package ssa

// Loop is a natural loop: the blocks from Header to Last, in the order of Func.Blocks.
type Loop struct {
	Header, Last *Block
	// Parent is the loop around this one, or nil. Depth is 1 for an outermost loop.
	Parent *Loop
	Depth  int
}

// Contains reports whether b is in the loop, or in one inside it.
func (l *Loop) Contains(b *Block) bool { return l.Header.ID <= b.ID && b.ID <= l.Last.ID }

// Blocks returns the blocks of the loop.
func (l *Loop) Blocks() []*Block { return l.Header.Func.Blocks[l.Header.ID : l.Last.ID+1] }

// findLoops sets the Loop of each block and returns, for each header, the targets of the edges that leave
// its loop and no outer one. It finds no loops in an irreducible graph, which the verifier rejects.
func (f *Func) findLoops() map[*Block][]*Block {
	forget := func() {
		for _, b := range f.Blocks {
			b.Loop = nil
		}
	}
	forget()
	var exits map[*Block][]*Block
	for i := len(f.Blocks) - 1; i >= 0; i-- { // inner loops first
		header := f.Blocks[i]
		if len(header.Preds) == 0 || header.Preds[len(header.Preds)-1].ID < header.ID {
			continue
		}
		if !claimLoop(header) {
			forget()
			return nil
		}
		if exits == nil {
			exits = map[*Block][]*Block{}
		}
		exits[header] = nil
	}
	for _, b := range f.Blocks {
		if b.IsLoopHeader() {
			b.Loop.Depth = depthOf(b.Loop.Parent) + 1
		}
	}
	for _, b := range f.Blocks {
		for _, succ := range b.Succs {
			if left := outermostLeft(b.Loop, succ.Loop); left != nil {
				exits[left.Header] = append(exits[left.Header], succ)
			}
		}
	}
	return exits
}

// claimLoop walks back from the back edges of header, and fails if it gets past it.
// It ends because each step claims a block or an inner loop that was free.
func claimLoop(header *Block) bool {
	loop := &Loop{Header: header, Last: header}
	header.Loop = loop
	var pending []*Block
	for _, pred := range header.Preds {
		if pred.ID >= header.ID {
			pending = append(pending, pred)
		}
	}
	for len(pending) > 0 {
		b := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if b.ID < header.ID {
			return false
		}
		if b.Loop == nil {
			b.Loop = loop
			pending = append(pending, b.Preds...)
			continue
		}
		inner := b.Loop
		for inner.Parent != nil {
			inner = inner.Parent
		}
		if inner != loop {
			inner.Parent = loop
			pending = append(pending, inner.Header.Preds...)
		}
	}
	return true
}

// outermostLeft returns the outermost loop that an edge leaves on its way from one loop to another.
func outermostLeft(from, to *Loop) (left *Loop) {
	for from != to {
		if depthOf(from) >= depthOf(to) {
			left, from = from, from.Parent
		} else {
			to = to.Parent
		}
	}
	return left
}

func depthOf(l *Loop) int {
	if l == nil {
		return 0
	}
	return l.Depth
}

// LoopDepth returns the number of loops around b.
func (b *Block) LoopDepth() int { return depthOf(b.Loop) }

func (f *Func) measureLoops() {
	for i := len(f.Blocks) - 1; i >= 0; i-- {
		b := f.Blocks[i]
		for l := b.Loop; l != nil && l.Last.ID < b.ID; l = l.Parent {
			l.Last = b
		}
	}
}
