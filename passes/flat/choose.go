package flat

import (
	"fmt"
	"slices"

	"toyc/lang/source"
	"toyc/lang/types"
	"toyc/ssa"
)

// maxWords bounds what each copy of a value costs, and what a nil takes in a vector.
const maxWords = 16

// choice is the decision about each immutable type that the program makes values of.
type choice struct {
	program   *ssa.Program
	flattened map[*types.Type]bool
	refused   map[*types.Type]refusal
	// unboxed holds the types with a value that never becomes an any. The others would gain nothing.
	unboxed map[*types.Type]bool
	open    map[*types.Type]bool // being decided
}

type refusal struct {
	pos     source.Pos
	message string
}

func choose(p *ssa.Program) *choice {
	c := &choice{
		program: p, flattened: map[*types.Type]bool{}, refused: map[*types.Type]refusal{},
		unboxed: map[*types.Type]bool{}, open: map[*types.Type]bool{},
	}
	var candidates []*types.Type
	for _, f := range p.Funcs {
		boxed := c.surveyConversions(f)
		for v := range f.Statements() {
			if v.Op == ssa.OpNew && !boxed[v] && !c.unboxed[v.Type] && c.isPlainValue(v.Type) {
				c.unboxed[v.Type] = true
				candidates = append(candidates, v.Type)
			}
		}
	}
	for _, t := range candidates {
		c.decide(t)
	}
	return c
}

// isPlainValue excludes closures, whose code is found through the object, and what checks throw.
func (c *choice) isPlainValue(t *types.Type) bool {
	return !t.HasIdentity() && !t.IsClosure() && !c.program.IsFlat(t) && !slices.Contains(c.program.Types.Errors(), t)
}

// surveyConversions returns the values of f that are made and then turned into an any.
// It refuses the type of any other value that is turned into one, since that may happen again and again.
func (c *choice) surveyConversions(f *ssa.Func) map[*ssa.Value]bool {
	boxed := map[*ssa.Value]bool{}
	for v := range f.Statements() {
		t := convertedToAny(v)
		switch {
		case t == nil || !t.HasFields() || !c.isPlainValue(t):
		case unwrapped(v).Op == ssa.OpNew:
			boxed[unwrapped(v)] = true
		default:
			c.refuse(t, v.Pos, "one becomes an `any` here, which would then allocate each time")
		}
	}
	return boxed
}

func (c *choice) refuse(t *types.Type, pos source.Pos, reason string) {
	if _, known := c.refused[t]; !known {
		c.refused[t] = refusal{pos, "`" + t.String() + "` is not stored in place: " + reason}
	}
}

// decide settles the types of t's fields and then t, whose size depends on them. It visits each type once.
func (c *choice) decide(t *types.Type) {
	if _, refused := c.refused[t]; refused || c.flattened[t] || !c.unboxed[t] {
		return
	}
	if c.open[t] {
		c.refuse(t, source.Pos{}, "it contains itself")
		return
	}
	c.open[t] = true
	c.decideFields(t)
	if words := c.program.ObjectBytes(t) / ssa.WordBytes; words > maxWords {
		c.refuse(t, source.Pos{}, fmt.Sprintf("it takes %d words, and the limit is %d", words, maxWords))
	}
	if _, refused := c.refused[t]; !refused {
		c.flattened[t], c.program.Flat[t] = true, true
	}
}

// decideFields also looks through types that were flat before, which must not come to contain themselves.
func (c *choice) decideFields(t *types.Type) {
	for _, field := range t.Fields() {
		if content := field.Type.Content(); c.program.IsFlat(content) && !c.flattened[content] {
			c.decideFields(content)
		} else {
			c.decide(content)
		}
	}
}
