package simplify

import (
	"slices"

	"toyc/lang/types"
	"toyc/ssa"
)

// paramForwarder finds parameters that only ever hold one other value.
type paramForwarder struct {
	f        *ssa.Func
	tree     *ssa.DomTree // made on demand
	replaced map[*ssa.Value]*ssa.Value
}

// dropTrivialParams removes them. In a reducible graph that also finds every
// cycle of parameters fed by one value. It ends because each turn removes one.
func dropTrivialParams(f *ssa.Func) bool {
	p := paramForwarder{f: f, replaced: map[*ssa.Value]*ssa.Value{}}
	for before := -1; before < len(p.replaced); {
		before = len(p.replaced)
		for _, b := range f.Blocks[1:] {
			p.visit(b)
		}
		if before < len(p.replaced) { // going backwards frees a nest of loops from the inside
			for _, b := range slices.Backward(f.Blocks[1:]) {
				p.visit(b)
			}
		}
	}
	return replaceParams(f, p.replaced)
}

func replaceParams(f *ssa.Func, replaced map[*ssa.Value]*ssa.Value) bool {
	if len(replaced) == 0 {
		return false
	}
	for _, b := range f.Blocks[1:] {
		b.RemoveParams(func(param *ssa.Value) bool { return replaced[param] != nil })
	}
	f.Substitute(replaced)
	return true
}

func (p *paramForwarder) visit(b *ssa.Block) {
	for i, param := range b.Params {
		if p.replaced[param] != nil {
			continue
		}
		if input := p.soleInput(b, i); input != nil {
			p.replaced[param] = input
			inheritName(input, param)
		}
	}
}

func (p *paramForwarder) resolve(v *ssa.Value) *ssa.Value {
	if v.Op != ssa.OpParam || p.replaced[v] == nil {
		return v
	}
	last := p.resolve(p.replaced[v])
	p.replaced[v] = last
	return last
}

func (p *paramForwarder) soleInput(b *ssa.Block, i int) (sole *ssa.Value) {
	param, undefined := b.Params[i], false
	for _, pred := range b.Preds {
		switch input := p.resolve(pred.Term.Args[i]); {
		case input.Op == ssa.OpUndef:
			undefined = true
		case input == param || input == sole:
		case sole != nil:
			return nil
		default:
			sole = input
		}
	}
	switch {
	case sole == nil:
		return p.f.Undef(param.Type)
	case undefined && !p.existsBefore(sole, b):
		return nil
	}
	return sole
}

// existsBefore reports whether v is defined on every way into b.
func (p *paramForwarder) existsBefore(v *ssa.Value, b *ssa.Block) bool {
	if v.IsConstant() {
		return true
	}
	if p.tree == nil {
		p.tree = ssa.Dominators(p.f)
	}
	home := v.Block
	if v.HasHandler() {
		home = home.Succs[0]
	}
	return home != b && p.tree.Dominates(home, b)
}

// narrowParams gives a parameter whose inputs are all wraps from one type that type, and wraps it afterwards.
func narrowParams(f *ssa.Func) bool {
	narrowed := narrowableParams(f)
	if len(narrowed) == 0 {
		return false
	}
	for _, b := range f.Blocks[1:] {
		var wraps []*ssa.Value
		for i, param := range b.Params {
			if inner := narrowed[param]; inner != nil {
				passUnwrapped(b, i, inner, narrowed)
				wraps = append(wraps, param)
				b.Params[i] = inner
			}
		}
		b.Values = append(wraps, b.Values...)
	}
	for param, inner := range narrowed {
		param.Op, param.Args = ssa.OpWrap, []*ssa.Value{inner}
	}
	return true
}

func passUnwrapped(b *ssa.Block, i int, inner *ssa.Value, narrowed map[*ssa.Value]*ssa.Value) {
	for _, pred := range b.Preds {
		switch input := &pred.Term.Args[i]; (*input).Op {
		case ssa.OpUndef:
			*input = b.Func.Undef(inner.Type)
		case ssa.OpWrap:
			*input = (*input).Args[0]
		default:
			*input = narrowed[*input]
		}
	}
}

// narrowableParams returns the parameter to put in place of each one that can be narrowed.
// It trusts back edges at first, and then withdraws each candidate at most once.
func narrowableParams(f *ssa.Func) map[*ssa.Value]*ssa.Value {
	sources := map[*ssa.Value]*types.Type{}
	for _, b := range f.Blocks[1:] {
		for i, param := range b.Params {
			if source := wrappedInput(b, i, sources); source != nil {
				sources[param] = source
			}
		}
	}
	if len(sources) == 0 {
		return nil
	}
	withdrawMixed(f, sources)
	narrowed := map[*ssa.Value]*ssa.Value{}
	for _, b := range f.Blocks[1:] {
		for _, param := range b.Params {
			if source := sources[param]; source != nil {
				inner := f.NewValue(ssa.OpParam, source)
				inner.Block, inner.Name, inner.Pos = b, param.Name, param.Pos
				narrowed[param] = inner
			}
		}
	}
	return narrowed
}

func sourceOf(input *ssa.Value, sources map[*ssa.Value]*types.Type) *types.Type {
	switch input.Op {
	case ssa.OpWrap:
		return input.Args[0].Type
	case ssa.OpParam:
		return sources[input]
	}
	return nil
}

// wrappedInput returns the type that the first defined input of a parameter was wrapped from, or nil.
func wrappedInput(b *ssa.Block, i int, sources map[*ssa.Value]*types.Type) *types.Type {
	for _, pred := range b.Preds {
		if input := pred.Term.Args[i]; input.Op != ssa.OpUndef {
			return sourceOf(input, sources)
		}
	}
	return nil
}

func withdrawMixed(f *ssa.Func, sources map[*ssa.Value]*types.Type) {
	var mixed []*ssa.Value
	feeds := map[*ssa.Value][]*ssa.Value{}
	for _, b := range f.Blocks[1:] {
		for i, param := range b.Params {
			source := sources[param]
			if source == nil {
				continue
			}
			for _, pred := range b.Preds {
				if input := pred.Term.Args[i]; input.Op != ssa.OpUndef && sourceOf(input, sources) != source {
					mixed = append(mixed, param)
				} else if input.Op == ssa.OpParam {
					feeds[input] = append(feeds[input], param)
				}
			}
		}
	}
	for i := 0; i < len(mixed); i++ {
		if param := mixed[i]; sources[param] != nil {
			delete(sources, param)
			mixed = append(mixed, feeds[param]...)
		}
	}
}
