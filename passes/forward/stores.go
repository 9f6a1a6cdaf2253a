package forward

import (
	"slices"

	"toyc/passes/escape"
	"toyc/ssa"
)

// dropStores deletes dead stores, and moves the first store into a field to the allocation.
func (m *memory) dropStores() bool {
	dead := map[*ssa.Value]bool{}
	for _, events := range m.events {
		for i, v := range events {
			p, ok := placeOf(v)
			if !ok || v.Writes() == 0 || v.Op == ssa.OpClear {
				continue
			}
			w := watch{m, m.allow(), p}
			if w.isDead(v.Block, events[i+1:]) || w.initializes(v, events[:i], dead) {
				dead[v] = true
			}
		}
	}
	if len(dead) > 0 {
		m.f.RemoveValues(func(v *ssa.Value) bool { return dead[v] })
	}
	return len(dead) > 0
}

// watch follows the place of one store.
type watch struct {
	*memory
	allowance
	place place
}

type fate uint8

const (
	untouched fate = iota
	overwritten
	mayBeRead
)

// isDead reports whether no path from the given rest of a block can see the place. It visits each block once.
func (w *watch) isDead(start *ssa.Block, rest []*ssa.Value) bool {
	if f := w.follow(start, rest); f != untouched {
		return f == overwritten
	}
	for from := range w.tour.from(start) {
		for _, b := range from.Succs {
			switch {
			case !w.tour.visit(b):
				continue
			case w.place.object != nil && w.place.object.Block == b && w.isNeverShared(w.place.object):
				continue // the only name of the object passes to a new one
			case w.place.isNamedIn(b) || !w.spend():
				return false
			}
			switch w.follow(b, w.events[b.ID]) {
			case mayBeRead:
				return false
			case untouched:
				w.tour.goOnFrom(b)
			}
		}
	}
	return true
}

// follow returns what happens to the place in the given last events of b, and at its end.
func (w *watch) follow(b *ssa.Block, events []*ssa.Value) fate {
	for _, v := range events {
		switch {
		case !w.spend(), w.mayRead(v, w.place), w.mayLeave(v) && w.outlives(v):
			return mayBeRead
		case v.Writes() != 0 && w.place.isAt(v):
			return overwritten
		}
	}
	if b.Term.Op == ssa.OpReturn && w.outlives(b.Term) {
		return mayBeRead
	}
	return untouched
}

// outlives reports whether the place may still be reached if the function ends at v.
func (w *watch) outlives(v *ssa.Value) bool {
	object := w.place.object
	return object == nil || !isNewObject(object) || w.result.Escapes(object) != escape.None && !w.isPrivate(object, v)
}

// initializes gives a store's value to the allocation among the events before it,
// and reports whether it could: nothing between may see or change the field.
func (w *watch) initializes(store *ssa.Value, before []*ssa.Value, dead map[*ssa.Value]bool) bool {
	made := w.place.object
	if store.Op != ssa.OpStore || made.Op != ssa.OpNew || made.Block != store.Block || made.Type != store.Args[0].Type {
		return false
	}
	value := store.Args[1]
	if value.Block == made.Block && value.Op != ssa.OpParam && w.position[value.ID] >= w.position[made.ID] {
		return false
	}
	if !w.isPrivate(made, store) {
		return false
	}
	w.allowance = w.allow()
	for _, v := range slices.Backward(before) {
		if v == made {
			made.Args = slices.Clone(made.Args)
			made.Args[w.place.field] = value
			return true
		}
		if !w.spend() || !dead[v] && (w.mayRead(v, w.place) || w.mayWrite(v, w.place)) {
			break
		}
	}
	return false
}
