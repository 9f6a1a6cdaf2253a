package forward

import (
	"toyc/passes/escape"
	"toyc/ssa"
)

// place is a global, or a part of the object that a value refers to.
type place struct {
	global *ssa.Global
	object *ssa.Value
	part   escape.Part
	// index is set for an element, and field for a field.
	index *ssa.Value
	field int64
}

// objectOf returns the value of which v is a wider or narrower view.
func objectOf(v *ssa.Value) *ssa.Value {
	for v.Op == ssa.OpWrap || v.Op == ssa.OpUnwrap {
		v = v.Args[0]
	}
	return v
}

// placeOf returns the one changeable place that v loads or stores, if there is one.
func placeOf(v *ssa.Value) (place, bool) {
	switch v.Op {
	case ssa.OpGetGlobal, ssa.OpSetGlobal:
		return place{global: v.Global}, true
	case ssa.OpLoad, ssa.OpStore:
		t := v.Args[0].Type
		return place{object: objectOf(v.Args[0]), part: escape.Field(t, int(v.Int)), field: v.Int}, t.HasIdentity()
	case ssa.OpGet, ssa.OpSet:
		return place{object: objectOf(v.Args[0]), part: escape.Elements(v.Args[0].Type), index: v.Args[1]}, true
	case ssa.OpLen, ssa.OpClear:
		return place{object: objectOf(v.Args[0]), part: escape.Length(v.Args[0].Type)}, true
	}
	return place{}, false
}

func (p place) isAt(v *ssa.Value) bool {
	other, ok := placeOf(v)
	return ok && other == p
}

// isNamedIn reports whether a block defines what names the place, so that before it the name means another.
func (p place) isNamedIn(b *ssa.Block) bool {
	return p.object != nil && p.object.Block == b || p.index != nil && p.index.Block == b
}

// isApartFrom reports whether v gets or sets an element at another constant index.
func (p place) isApartFrom(v *ssa.Value) bool {
	return p.index != nil && (v.Op == ssa.OpGet || v.Op == ssa.OpSet) &&
		p.index.Op == ssa.OpConst && v.Args[1].Op == ssa.OpConst && p.index.Int != v.Args[1].Int
}

// stored returns the value that a statement with a place leaves in it.
func stored(v *ssa.Value) *ssa.Value {
	switch {
	case v.Writes() == 0:
		return v
	case v.Op == ssa.OpClear:
		return v.Block.Func.Int(0)
	}
	return v.Args[len(v.Args)-1]
}

// initial returns what the allocation of the place's object puts in it, or nil if that is not known.
func (p place) initial(load *ssa.Value) *ssa.Value {
	made := p.object
	if made.Type != load.Args[0].Type {
		return nil
	}
	switch {
	case made.Op == ssa.OpNew:
		return made.Args[p.field]
	case made.Op == ssa.OpFill && p.index == nil:
		return made.Args[0]
	case made.Op == ssa.OpFill:
		return made.Args[1]
	case made.Op != ssa.OpVec:
		return nil
	case p.index == nil:
		return made.Block.Func.Int(int64(len(made.Operands())))
	case p.index.Op == ssa.OpConst && 0 <= p.index.Int && p.index.Int < int64(len(made.Operands())):
		return made.Args[p.index.Int]
	}
	return nil
}
