package virtual

import (
	"slices"

	"toyc/ssa"
)

// lifetimes finds out, on demand and within a budget, where names are live.
type lifetimes struct {
	f      *ssa.Func
	finder *ssa.LiveFinder
	known  []*lifetime // by ID
	budget int
}

type lifetime struct {
	blocks  []int32 // sorted
	tooLong bool
}

// newLifetimes has half the budget of a walk, which pays at least twice for each block that an object lives through.
func newLifetimes(f *ssa.Func) *lifetimes {
	return &lifetimes{f: f, known: make([]*lifetime, f.NumValues()), budget: workBudget(f) / 2}
}

func (l *lifetimes) of(name *ssa.Value) *lifetime {
	if life := l.known[name.ID]; life != nil {
		return life
	}
	if l.finder == nil {
		l.finder = ssa.NewLiveFinder(l.f, ssa.Uses(l.f))
	}
	limit := max(l.budget, shortLife)
	blocks, complete := l.finder.LiveIn(name, limit)
	life := &lifetime{blocks: make([]int32, len(blocks))}
	for i, b := range blocks {
		life.blocks[i] = b.ID
	}
	slices.Sort(life.blocks)
	l.budget -= len(blocks)
	if !complete {
		life.tooLong, l.budget = true, 0
	}
	l.known[name.ID] = life
	return life
}

func (l *lifetimes) isSpent() bool { return l.budget <= 0 }

// isLive reports whether name may be used after control enters b.
func (l *lifetimes) isLive(name *ssa.Value, b *ssa.Block) bool {
	_, found := slices.BinarySearch(l.of(name).blocks, b.ID)
	return found
}
