package forward

import (
	"toyc/passes/escape"
	"toyc/ssa"
)

// The budget, in statements and blocks visited. Once a function's is spent, its searches are short.
const (
	stepsPerStatement = 40
	longSearch        = 1000
	shortSearch       = 30
)

// memory answers what the statements of a function can do to a place.
type memory struct {
	f        *ssa.Func
	analysis *escape.Analysis
	result   *escape.Result
	// events holds, by block, the statements that read, write or make changeable state, or may throw.
	events [][]*ssa.Value
	*sharing
	tour   tour
	budget int
}

func scan(f *ssa.Func, a *escape.Analysis) *memory {
	m := &memory{f: f, analysis: a, result: a.Of(f), events: make([][]*ssa.Value, len(f.Blocks))}
	m.tour.visited = make([]int32, len(f.Blocks))
	m.sharing, m.budget = findSharing(f, a), stepsPerStatement*f.Size()+10*longSearch
	for v := range f.Statements() {
		if (v.Reads()|v.Writes())&^ssa.World != 0 || v.Op.Info().Throws || isNewObject(v) {
			m.events[v.Block.ID] = append(m.events[v.Block.ID], v)
		}
	}
	return m
}

// allowance is what one search may still spend.
type allowance struct {
	left   int
	budget *int
}

func (m *memory) allow() allowance {
	if m.budget > 0 {
		return allowance{longSearch, &m.budget}
	}
	return allowance{shortSearch, &m.budget}
}

func (a *allowance) spend() bool {
	a.left--
	*a.budget--
	return a.left >= 0
}

// mayWrite reports whether v may change a place.
func (m *memory) mayWrite(v *ssa.Value, p place) bool {
	switch {
	case v.Writes()&^ssa.World == 0:
		return false
	case p.global != nil && v.IsCall():
		return m.analysis.CallSummary(v).MayWriteGlobal(p.global)
	case p.global != nil:
		return v.Writes() == ssa.Everything || v.Global == p.global
	}
	return !p.isApartFrom(v) && m.result.MayWrite(v, p.object, p.part) && !m.keptApart(v, p.object)
}

// mayRead reports whether v may look at a place.
func (m *memory) mayRead(v *ssa.Value, p place) bool {
	switch {
	case v.Reads()&^ssa.World == 0:
		return false
	case p.global != nil && v.IsCall():
		return m.analysis.CallSummary(v).MayReadGlobal(p.global)
	case p.global != nil:
		return v.Reads() == ssa.Everything || v.Global == p.global
	}
	return !p.isApartFrom(v) && !m.keptApart(v, p.object) && m.result.MayRead(v, p.object, p.part)
}

// keptApart reports whether v cannot touch an object, because one of the two has no second name yet.
func (m *memory) keptApart(v, object *ssa.Value) bool {
	for _, arg := range v.Args {
		if objectOf(arg) == object {
			return false
		}
	}
	touchesFirstOnly := v.Reads()&ssa.Objects != ssa.Objects && v.Op != ssa.OpSetGlobal && len(v.Args) > 0
	return m.isPrivate(object, v) || touchesFirstOnly && m.isPrivate(objectOf(v.Args[0]), v)
}

// mayLeave reports whether the function may end at v by an exception.
func (m *memory) mayLeave(v *ssa.Value) bool {
	if v.IsCall() {
		return !v.HasHandler() && m.analysis.CallSummary(v).MayThrow()
	}
	return v.Op.Info().Throws
}
