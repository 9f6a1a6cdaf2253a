package forward

import (
	"iter"

	"toyc/ssa"
)

// tour is a breadth-first walk over blocks. All the searches in a function use one, in turn, so that none allocates.
type tour struct {
	number  int32
	visited []int32 // by block: the number of the last walk that came to it
	open    []*ssa.Block
}

// from begins a new walk. It yields start, which does not count as visited, and then each block given to goOnFrom.
func (t *tour) from(start *ssa.Block) iter.Seq[*ssa.Block] {
	t.number, t.open = t.number+1, append(t.open[:0], start)
	return func(yield func(*ssa.Block) bool) {
		for i := 0; i < len(t.open); i++ {
			if !yield(t.open[i]) {
				return
			}
		}
	}
}

// visit reports whether this walk comes to b for the first time.
func (t *tour) visit(b *ssa.Block) bool {
	first := t.visited[b.ID] != t.number
	t.visited[b.ID] = t.number
	return first
}

func (t *tour) goOnFrom(b *ssa.Block) { t.open = append(t.open, b) }
