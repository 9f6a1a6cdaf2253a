package ssa

// LiveFinder finds where values are live, one value at a time, so that the cost
// follows the ranges asked for and not the size of the function.
type LiveFinder struct {
	uses    *UseTable
	visited []int32 // by block: the number of the last search that reached it
	search  int32
}

// NewLiveFinder returns a finder for a tidy function.
func NewLiveFinder(f *Func, uses *UseTable) *LiveFinder {
	return &LiveFinder{uses: uses, visited: make([]int32, len(f.Blocks))}
}

// LiveIn returns the blocks on entry to which v, defined in another, may still be used.
// It gives up, returning false, when there are more than limit.
func (l *LiveFinder) LiveIn(v *Value, limit int) ([]*Block, bool) {
	l.search++
	var live []*Block
	reach := func(b *Block) {
		if b != v.Block && l.visited[b.ID] != l.search {
			l.visited[b.ID] = l.search
			live = append(live, b)
		}
	}
	for _, user := range l.uses.Of(v) {
		reach(user.Block)
	}
	for i := 0; i < len(live); i++ { // each block is added once
		if len(live) > limit {
			return nil, false
		}
		for _, pred := range live[i].Preds {
			reach(pred)
		}
	}
	return live, true
}
