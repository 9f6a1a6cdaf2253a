package forward

import (
	"slices"

	"toyc/passes/escape"
	"toyc/ssa"
)

// forwarder replaces loads in the order of the blocks.
type forwarder struct {
	*memory
	replaced map[*ssa.Value]*ssa.Value
	// accessed holds the places that statements before the current one load or store.
	accessed map[place]*history
	// atEnd holds, by block that the present search has visited, the value that it leaves in the place, or nil if it leaves it alone.
	atEnd []*ssa.Value
}

// history holds the values that searches have found in a place at the starts of blocks, so that it gets one parameter at each merge.
type history struct{ atStart map[*ssa.Block]*ssa.Value }

func (h *history) record(b *ssa.Block, value *ssa.Value) {
	if h.atStart == nil {
		h.atStart = map[*ssa.Block]*ssa.Value{}
	}
	h.atStart[b] = value
}

func (m *memory) forwardLoads() bool {
	w := forwarder{m, map[*ssa.Value]*ssa.Value{}, map[place]*history{}, make([]*ssa.Value, len(m.f.Blocks))}
	for _, b := range m.f.Blocks {
		seen := 0 // events of b
		for v := range b.Statements() {
			for i, arg := range v.Args {
				v.Args[i] = w.current(arg)
			}
			if replacement := w.replacement(v, seen); replacement != nil {
				w.replaced[v] = replacement
			}
			if events := m.events[b.ID]; seen < len(events) && events[seen] == v {
				seen++
			}
		}
	}
	if len(w.replaced) == 0 {
		return false
	}
	m.f.Substitute(w.replaced)
	m.f.RemoveValues(func(v *ssa.Value) bool { return w.replaced[v] != nil })
	return true
}

// current returns what stands for v by now. A replacement comes before what it replaces, so the chain ends.
func (w *forwarder) current(v *ssa.Value) *ssa.Value {
	for w.replaced[v] != nil {
		v = w.replaced[v]
	}
	return v
}

func (w *forwarder) replacement(v *ssa.Value, eventsBefore int) *ssa.Value {
	if v.Op == ssa.OpEq {
		return w.identity(v)
	}
	p, ok := placeOf(v)
	if !ok {
		return nil
	}
	past, known := w.accessed[p]
	if !known {
		past, known = &history{}, p.object != nil && isNewObject(p.object)
		w.accessed[p] = past
	}
	if !known || v.Writes() != 0 {
		return nil
	}
	s := search{forwarder: w, history: past, load: v, place: p, allowance: w.allow()}
	return s.run(w.events[v.Block.ID][:eventsBefore])
}

// identity folds a comparison of an object with itself, or of a new one with what cannot be it.
func (w *forwarder) identity(eq *ssa.Value) *ssa.Value {
	a, b := objectOf(eq.Args[0]), objectOf(eq.Args[1])
	switch {
	case a == b && eq.Args[0].Type.Content().HasIdentity(), a == b && isNewObject(a):
		return w.f.Bool(true)
	case a == b, !isNewObject(a) && !isNewObject(b):
		return nil
	case w.isPrivate(a, eq), w.isPrivate(b, eq), !w.result.MayAlias(a, b):
		return w.f.Bool(false)
	}
	return nil
}

// search looks backward from one load for the values of its place.
type search struct {
	*forwarder
	*history
	allowance
	load  *ssa.Value
	place place
	// unfilled holds the parameters that still lack arguments.
	unfilled []*ssa.Value
}

func (s *search) run(before []*ssa.Value) *ssa.Value {
	if value, ok := s.lastIn(before); value != nil || !ok {
		return value
	}
	sources := s.explore()
	switch len(sources) {
	case 0:
		return nil
	case 1:
		return sources[0]
	}
	value := s.valueAtStart(s.load.Block)
	for i := 0; i < len(s.unfilled); i++ { // each visited header is added once
		for _, pred := range s.unfilled[i].Block.Preds {
			pass(pred, s.valueAtEnd(pred))
		}
	}
	return value
}

// lastIn returns the value that a run of events leaves in the place, or nil if they leave it alone.
// It returns false if they leave an unknown one.
func (s *search) lastIn(events []*ssa.Value) (*ssa.Value, bool) {
	for _, v := range slices.Backward(events) {
		switch {
		case !s.spend():
			return nil, false
		case v == s.place.object && isNewObject(v):
			value := s.place.initial(s.load)
			return value, value != nil
		case s.place.isAt(v):
			// A load that comes later, around a loop, would only make a needless parameter.
			if v.Writes() != 0 || s.position[v.ID] < s.position[s.load.ID] {
				return s.current(stored(v)), true
			}
		case s.isSpoiledBy(v):
			return nil, false
		}
	}
	return nil, true
}

// isSpoiledBy reports whether v may change the place. A push changes no element that exists,
// provided that whatever shrinks the vector counts as a change. But a fill speaks of all indices.
func (s *search) isSpoiledBy(v *ssa.Value) bool {
	if s.place.index == nil {
		return s.mayWrite(v, s.place)
	}
	if v.Op == ssa.OpPush && s.place.object.Op != ssa.OpFill {
		return false
	}
	return s.mayWrite(v, s.place) || s.mayWrite(v, place{object: s.place.object, part: escape.Length(s.load.Args[0].Type)})
}

// explore visits the blocks from which the place arrives unchanged at the load's. It returns one or
// two of the distinct values that they give it, or none if any path gives none. Each block is visited once.
func (s *search) explore() (sources []*ssa.Value) {
	found := func(value *ssa.Value) {
		if len(sources) < 2 && !slices.Contains(sources, value) {
			sources = append(sources, value)
		}
	}
	for b := range s.tour.from(s.load.Block) {
		if value := s.knownAtStart(b); value != nil {
			found(value)
			continue
		}
		if len(b.Preds) == 0 || s.place.isNamedIn(b) {
			return nil
		}
		for _, pred := range b.Preds {
			if !s.spend() {
				return nil
			}
			if !s.tour.visit(pred) {
				continue
			}
			value, ok := s.lastIn(s.events[pred.ID])
			switch s.atEnd[pred.ID] = value; {
			case !ok:
				return nil
			case value == nil:
				s.tour.goOnFrom(pred)
			default:
				found(value)
			}
		}
	}
	return sources
}

func (s *search) knownAtStart(b *ssa.Block) *ssa.Value {
	return s.current(s.atStart[b])
}

func (s *search) valueAtEnd(b *ssa.Block) *ssa.Value {
	if value := s.atEnd[b.ID]; value != nil {
		return value
	}
	return s.valueAtStart(b)
}

// valueAtStart follows forward edges only, so it ends; the arguments for a loop's header come later.
func (s *search) valueAtStart(b *ssa.Block) *ssa.Value {
	if value := s.knownAtStart(b); value != nil {
		return value
	}
	if b.IsLoopHeader() {
		s.unfilled = append(s.unfilled, s.addParam(b))
		return s.knownAtStart(b)
	}
	incoming := make([]*ssa.Value, len(b.Preds))
	for i, pred := range b.Preds {
		incoming[i] = s.valueAtEnd(pred)
	}
	if !slices.ContainsFunc(incoming, func(v *ssa.Value) bool { return v != incoming[0] }) {
		s.record(b, incoming[0])
		return incoming[0]
	}
	for i, pred := range b.Preds {
		pass(pred, incoming[i])
	}
	return s.addParam(b)
}

func (s *search) addParam(b *ssa.Block) *ssa.Value {
	param := b.AddParam(s.load.Type, s.load.Name)
	param.Pos = s.load.Pos
	s.record(b, param)
	return param
}

// pass adds an argument to a jump, which may share its slice with another.
func pass(from *ssa.Block, value *ssa.Value) {
	from.Term.Args = append(slices.Clip(from.Term.Args), value)
}
