package simplify

import (
	"slices"

	"toyc/ssa"
)

// marker finds the values that an effect depends on.
type marker struct {
	live    []bool
	index   []int32                     // by ID: the position of a parameter in its block
	writes  map[*ssa.Value][]*ssa.Value // by fresh object: they matter only if something else uses it
	pending []*ssa.Value
}

// dropDeadCode deletes all the others, so cycles of parameters and objects that are only stored to go too.
func dropDeadCode(f *ssa.Func) (changed bool) {
	m := marker{
		live: make([]bool, f.NumValues()), index: make([]int32, f.NumValues()), writes: map[*ssa.Value][]*ssa.Value{},
	}
	m.markEffects(f)
	for len(m.pending) > 0 { // each value is added once
		v := m.pending[len(m.pending)-1]
		m.pending = m.pending[:len(m.pending)-1]
		m.markInputs(v)
	}
	dead := func(v *ssa.Value) bool { return !m.live[v.ID] }
	for _, b := range f.Blocks {
		before := len(b.Values) + len(b.Params)
		b.Values = slices.DeleteFunc(b.Values, func(v *ssa.Value) bool {
			if dead(v) {
				noteRemoved(v, "only its contents are used, if anything, so it is never built")
			}
			return dead(v)
		})
		if b != f.Entry() {
			b.RemoveParams(dead)
		}
		changed = changed || len(b.Values)+len(b.Params) < before
	}
	return changed
}

func (m *marker) mark(v *ssa.Value) {
	if !m.live[v.ID] {
		m.live[v.ID] = true
		m.pending = append(m.pending, v)
	}
}

func (m *marker) markEffects(f *ssa.Func) {
	for _, b := range f.Blocks {
		for i, param := range b.Params {
			m.index[param.ID] = int32(i)
		}
		for _, v := range b.Values {
			if changesFreshObject(v) {
				m.writes[v.Args[0]] = append(m.writes[v.Args[0]], v)
			} else if !v.IsRemovable() {
				m.mark(v)
			}
		}
		if b.Term.Op != ssa.OpJump {
			m.mark(b.Term)
		}
	}
}

func changesFreshObject(v *ssa.Value) bool {
	written := v.Writes()
	return written != 0 && written&^ssa.Objects == 0 && v.Args[0].Op.Info().Allocates
}

func (m *marker) markInputs(v *ssa.Value) {
	for _, arg := range v.Args {
		m.mark(arg)
	}
	if v.Op == ssa.OpParam {
		for _, pred := range v.Block.Preds {
			m.mark(pred.Term.Args[m.index[v.ID]])
		}
	} else if v.Op.Info().Allocates {
		for _, write := range m.writes[v] {
			m.mark(write)
		}
	}
}
