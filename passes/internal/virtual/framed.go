package virtual

import (
	"slices"

	"toyc/lang/types"
	"toyc/ssa"
)

// allocateFramed puts the vector of v in the frame, if there is room, and hides it behind a virtual object.
// The elements of a framed vector are real.
func (s *state) allocateFramed(v *ssa.Value) bool {
	if !s.canFrame(v) {
		return false
	}
	room := max(0, s.Room(v)) // a negative count fails its check first
	bytes := ssa.VectorBytes + room*s.f.Program.ElementBytes(v.Type.Elem)
	if s.framedBytes+bytes > maxFramedBytes {
		return false
	}
	s.framedBytes += bytes
	vector := s.add(s.newValue(v.Op, v.Type, s.framedArguments(v)...))
	vector.Place, vector.Int, vector.Name = ssa.Stack, room, v.Name
	s.built, s.builtFor = append(s.built, vector), append(s.builtFor, v)

	firstCapacity := s.f.Int(v.Int)
	if v.Op != ssa.OpVec {
		firstCapacity = s.emit(ssa.OpLen, firstCapacity.Type, vector)
	}
	s.bind(v, s.newObject(v, form{op: ssa.OpMove, typ: v.Type, recipe: v}, []ref{realRef(vector), realRef(firstCapacity)}))
	s.fates[v].framed, s.fates[v].costly = true, true
	return true
}

func (o *optimizer) canFrame(site *ssa.Value) bool {
	return o.Room != nil && site.Type.Kind == types.Vec
}

// inFrame returns the real vector behind a framed one.
func (s *state) inFrame(o *object) *ssa.Value { return s.valueOf(o.fields[0]) }

func (r ref) mayBeFramed() bool {
	return slices.ContainsFunc(r.alts, func(alt alternative) bool { return alt.object.isFramed() })
}

// isVectorAccess reports whether the first argument of v is a vector that v uses and does not keep.
func isVectorAccess(v *ssa.Value) bool {
	switch v.Op {
	case ssa.OpCopy, ssa.OpSlice, ssa.OpLen, ssa.OpGet, ssa.OpSet, ssa.OpPush, ssa.OpPop, ssa.OpInsert, ssa.OpRemove, ssa.OpClear:
		return true
	}
	return false
}

// accessFramed keeps an access that needs its vector in memory, which may be the frame's.
func (s *state) accessFramed(v *ssa.Value) bool {
	s.steps = append(s.steps, step{value: v, args: s.framedArguments(v)})
	return true
}

// framedArguments is like arguments, but a framed vector that v only accesses stays where it is.
func (s *state) framedArguments(v *ssa.Value) []*ssa.Value {
	stored, addresses := v.Args, map[*object]*ssa.Value{}
	if isVectorAccess(v) {
		stored = v.Args[1:]
		for _, alt := range s.lookUp(v.Args[0]).alts {
			if alt.object.isFramed() {
				addresses[alt.object] = s.inFrame(alt.object)
			} else {
				s.materialize(reachable(ref{alts: []alternative{alt}}), causeOf(v).framableIf(true))
			}
		}
	}
	s.materialize(reachable(s.lookUpAll(stored)...), causeOf(v))
	return s.valuesWith(s.lookUpAll(v.Args), addresses)
}

// chooseFramed decides to frame the vectors that were built where a framed one might not be.
// It spares one that already saves allocations and holds virtual objects, since those would become real.
func (w *walk) chooseFramed() {
	for _, f := range w.gather() {
		if !slices.ContainsFunc(f.built, func(why cause) bool { return why.framable }) || f.heldObjects && !f.isUnprofitable() {
			continue
		}
		for _, site := range f.sites {
			if w.canFrame(site) && !w.toFrame[site] && !f.framed {
				w.toFrame[site], w.decided = true, true
			}
		}
	}
	if w.decided {
		clear(w.realSlots)
	}
}
