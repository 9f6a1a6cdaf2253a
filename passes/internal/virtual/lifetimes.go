package virtual

import (
	"slices"

	"toyc/ssa"
)

// lifetimes finds out, on demand and within a budget, where names are live.
type lifetimes struct {
	f      *ssa.Func
	finder *ssa.LiveFinder
	known  map[*ssa.Value]lifetime
	budget int
}

type lifetime struct {
	blocks  []int32 // sorted
	tooLong bool
}

func newLifetimes(f *ssa.Func) *lifetimes {
	return &lifetimes{f: f, known: map[*ssa.Value]lifetime{}, budget: workBudget(f)}
}

func (l *lifetimes) of(name *ssa.Value) lifetime {
	life, found := l.known[name]
	if found {
		return life
	}
	if l.finder == nil {
		l.finder = ssa.NewLiveFinder(l.f, ssa.Uses(l.f))
	}
	limit := max(l.budget, shortLife)
	blocks, complete := l.finder.LiveIn(name, limit)
	for _, b := range blocks {
		life.blocks = append(life.blocks, b.ID)
	}
	slices.Sort(life.blocks)
	l.budget -= len(blocks)
	if !complete {
		life.tooLong, l.budget = true, 0
	}
	l.known[name] = life
	return life
}

// isLive reports whether name may be used after control enters b.
func (l *lifetimes) isLive(name *ssa.Value, b *ssa.Block) bool {
	_, found := slices.BinarySearch(l.of(name).blocks, b.ID)
	return found
}
