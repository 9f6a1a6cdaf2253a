package virtual

import (
	"toyc/lang/types"
	"toyc/ssa"
)

func (s *state) wrap(r ref, t *types.Type) ref {
	if r.typ = t; r.other != nil {
		r.other = s.convert(r.other, t)
	}
	return r
}

// unwrap drops what does not fit, since for that the result is undefined.
func (s *state) unwrap(r ref, t *types.Type) ref {
	narrowed := ref{typ: t}
	switch {
	case r.kind == undefined:
	case r.kind == anything || r.kind == noObject && t.IsScalar():
		narrowed = realRef(s.convert(r.other, t))
	case t.AcceptsNil():
		narrowed = realRef(s.f.Nil(t))
	}
	var boxes []alternative
	for _, alt := range r.alts {
		switch o := alt.object; {
		case o.typ != t.Content() && ssa.DynamicType(o.typ) != t.Content():
		case o.op == ssa.OpBox:
			boxes = append(boxes, alt)
		default:
			narrowed.alts = append(narrowed.alts, alt)
		}
	}
	if o := narrowed.certain(); o != nil {
		narrowed.alts = []alternative{{o, s.f.Bool(true)}}
	}
	for _, box := range boxes {
		narrowed = s.choose(box.guard, s.wrap(s.field(box.object, 0), t), narrowed)
	}
	return narrowed
}

func (s *state) isNil(r ref) *ssa.Value {
	if r.kind <= alwaysNil {
		return s.isReal(r)
	}
	return s.and(s.isReal(r), s.emit(ssa.OpIsNil, s.types().Bool, r.other))
}

// hasType tests the dynamic type of an any.
func (s *state) hasType(r ref, t *types.Type) *ssa.Value {
	result := s.f.Bool(false)
	if r.kind == anything || r.kind == noObject && t.IsScalar() {
		test := s.newValue(ssa.OpIs, result.Type, r.other)
		test.Subject = t
		result = s.add(test)
	} else if r.kind == undefined {
		result = nil
	}
	for _, alt := range r.alts {
		result = s.pick(alt.guard, s.f.Bool(ssa.DynamicType(alt.object.typ) == t), result)
	}
	return result
}
