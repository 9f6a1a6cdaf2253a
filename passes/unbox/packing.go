package unbox

import (
	"slices"

	"toyc/lang/types"
	"toyc/passes/internal/virtual"
	"toyc/ssa"
)

// planner guesses from the look of a function how its result could be packed. The attempt is the proof.
type planner struct {
	f        *ssa.Func
	packings map[*ssa.Func]*virtual.Packing
	// peers are the functions of f's recursion, whose results are hoped to be packed like f's.
	peers func(*ssa.Func) bool
}

// plan returns the packing for values that are all fresh objects of one type, or nil.
// Known are the packings of further values in the same place, which callees return.
func (p *planner) plan(declared *types.Type, values []*ssa.Value, known []*virtual.Packing, depth int) *virtual.Packing {
	var made []*ssa.Value
	for _, source := range sources(values...) {
		switch {
		case source.Op == ssa.OpNew && source.Place == ssa.Heap:
			made = append(made, source)
		case source.Op == ssa.OpCall && p.packings[source.Callee] != nil:
			known = append(known, p.packings[source.Callee])
		case !p.comesFromPeer(source):
			return nil
		}
	}
	packing := common(declared, made, known)
	if packing == nil {
		return nil
	}
	for i := 0; i < len(packing.Fields) && depth > 1; i++ {
		packing.Fields[i] = p.planField(packing.Object, i, made, known, depth-1)
	}
	isPlain := !slices.ContainsFunc(packing.Fields, func(field *virtual.Packing) bool { return field != nil })
	if isPlain && p.f.Program.IsFlat(packing.Object) {
		return nil
	}
	return packing
}

func (p *planner) comesFromPeer(v *ssa.Value) bool {
	for v.Op == ssa.OpLoad || v.Op == ssa.OpUnwrap {
		v = v.Args[0]
	}
	return v.Op == ssa.OpCall && p.peers(v.Callee)
}

// common returns a packing, so far without nested ones, if all the objects have one type, which fits the declared one.
func common(declared *types.Type, made []*ssa.Value, known []*virtual.Packing) *virtual.Packing {
	var objects []*types.Type
	var origins []*ssa.Origin
	for _, v := range made {
		if objects = append(objects, v.Type); v.Origin != nil {
			origins = append(origins, v.Origin)
		}
	}
	for _, other := range known {
		if objects = append(objects, other.Object); other.Origin != nil {
			origins = append(origins, other.Origin)
		}
	}
	if objects = slices.Compact(objects); len(objects) != 1 || len(objects[0].Fields()) == 0 {
		return nil
	}
	if objects[0] != declared && !ssa.Widens(objects[0], declared) { // found behind a cast that always fails
		return nil
	}
	packing := &virtual.Packing{Declared: declared, Object: objects[0], Fields: make([]*virtual.Packing, len(objects[0].Fields()))}
	if len(origins) > 0 {
		packing.Origin = ssa.MergeOrigins(origins)
	}
	return packing
}

func (p *planner) planField(object *types.Type, index int, made []*ssa.Value, known []*virtual.Packing, depth int) *virtual.Packing {
	declared := object.Fields()[index].Type
	if declared.IsScalar() || declared.Content() == object { // a chain of them has no end
		return nil
	}
	var values []*ssa.Value
	for _, v := range made {
		values = append(values, v.Args[index])
	}
	for v := range p.f.Statements() {
		if v.Op == ssa.OpStore && v.Args[0].Type == object && int(v.Int) == index {
			values = append(values, v.Args[1])
		}
	}
	var nested []*virtual.Packing
	for _, other := range known {
		if other.Fields[index] == nil {
			return nil
		}
		nested = append(nested, other.Fields[index])
	}
	return p.plan(declared, values, nested, depth)
}

// holds reports whether a packing takes apart objects of type t.
func holds(packing *virtual.Packing, t *types.Type) bool {
	return packing != nil &&
		(packing.Object == t || slices.ContainsFunc(packing.Fields, func(field *virtual.Packing) bool { return holds(field, t) }))
}

// rebuilder makes objects again from the record that a call returns.
type rebuilder struct {
	*ssa.Builder
	sites []*ssa.Value
}

func (r *rebuilder) unpack(packed *ssa.Value, packing *virtual.Packing) *ssa.Value {
	f := r.Block.Func
	if !packed.Type.AcceptsNil() {
		return r.rebuild(packed, packing)
	}
	absent, present, rest := f.NewBlock(), f.NewBlock(), f.NewBlock()
	r.If(r.Emit(ssa.OpIsNil, f.Program.Types.Bool, packed), absent, present)
	r.Block = absent
	r.Jump(rest, f.Nil(packing.Declared))
	r.Block = present
	r.Jump(rest, r.rebuild(r.Convert(packed, packed.Type.Elem), packing))
	r.Block = rest
	return rest.AddParam(packing.Declared, "")
}

func (r *rebuilder) rebuild(record *ssa.Value, packing *virtual.Packing) *ssa.Value {
	fields := make([]*ssa.Value, len(packing.Fields))
	for i, nested := range packing.Fields {
		if fields[i] = r.Load(record, i); nested != nil {
			fields[i] = r.unpack(fields[i], nested)
		}
	}
	object := r.Emit(ssa.OpNew, packing.Object, fields...)
	if packing.Origin != nil {
		object.Origin = packing.Origin.Through(r.Pos, r.Block.Func.Source)
	}
	r.sites = append(r.sites, object)
	return r.Convert(object, packing.Declared)
}
