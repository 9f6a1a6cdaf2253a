package virtual

import (
	"toyc/lang/source"
	"toyc/lang/types"
	"toyc/ssa"
)

// code is what a walk would make of one block.
type code struct {
	f   *ssa.Func
	pos source.Pos // for new values

	params   []*ssa.Value
	steps    []step
	termArgs []*ssa.Value
	taken    *ssa.Block // the one successor left of an if that was decided
}

// step is a statement: an original one with its new arguments, or a new one.
type step struct {
	value *ssa.Value
	args  []*ssa.Value
	// With a condition, the statement runs only if that holds, and result is its value or else the fallback.
	condition, fallback, result *ssa.Value
}

func (c *code) newValue(op ssa.Op, t *types.Type, args ...*ssa.Value) *ssa.Value {
	v := c.f.NewValue(op, t, args...)
	v.Pos = c.pos
	return v
}

func (c *code) add(v *ssa.Value) *ssa.Value {
	c.steps = append(c.steps, step{value: v, args: v.Args})
	return v
}

func (c *code) emit(op ssa.Op, t *types.Type, args ...*ssa.Value) *ssa.Value {
	if folded := c.fold(op, args); folded != nil {
		return folded
	}
	return c.add(c.newValue(op, t, args...))
}

// when adds v, to run only if the condition holds. A nil fallback is undefined.
func (c *code) when(condition, v, fallback *ssa.Value) *ssa.Value {
	if fallback == nil && v.Type != nil {
		fallback = c.f.Undef(v.Type)
	}
	switch {
	case isTrue(condition):
		return c.add(v)
	case isFalse(condition):
		return fallback
	}
	guarded := step{value: v, args: v.Args, condition: condition, fallback: fallback}
	if v.Type != nil {
		guarded.result = c.newValue(ssa.OpParam, v.Type)
	}
	c.steps = append(c.steps, guarded)
	return guarded.result
}

func (c *code) load(object *ssa.Value, field int) *ssa.Value {
	v := c.newValue(ssa.OpLoad, object.Type.Fields()[field].Type, object)
	v.Int = int64(field)
	return v
}

// convert wraps or unwraps a value.
func (c *code) convert(v *ssa.Value, t *types.Type) *ssa.Value {
	switch {
	case v.Type == t:
		return v
	case v.Op == ssa.OpNil && t.AcceptsNil():
		return c.f.Nil(t)
	case v.Op == ssa.OpNil || v.Op == ssa.OpUndef:
		return c.f.Undef(t)
	case ssa.Widens(v.Type, t):
		return c.emit(ssa.OpWrap, t, v)
	}
	return c.emit(ssa.OpUnwrap, t, v)
}

// pick returns a if the condition holds and else b. A nil side does not matter.
func (c *code) pick(condition, a, b *ssa.Value) *ssa.Value {
	switch {
	case a == nil || b != nil && a.Op == ssa.OpUndef:
		return b
	case b == nil || b.Op == ssa.OpUndef || a == b || isTrue(condition):
		return a
	case isFalse(condition):
		return b
	case a.Type.Kind == types.Bool && isTrue(a) && isFalse(b):
		return condition
	case a.Type.Kind == types.Bool && isFalse(a) && isTrue(b):
		return c.not(condition)
	}
	return c.emit(ssa.OpSelect, a.Type, condition, a, b)
}

// and looks at b only if a holds, so b may be undefined otherwise.
func (c *code) and(a, b *ssa.Value) *ssa.Value {
	if a == b {
		return a
	}
	return c.pick(a, b, c.f.Bool(false))
}

func (c *code) or(a, b *ssa.Value) *ssa.Value { return c.pick(a, c.f.Bool(true), b) }

func (c *code) not(a *ssa.Value) *ssa.Value { return c.emit(ssa.OpNot, a.Type, a) }

// fold computes what indices, lengths and their checks need, and returns nil for anything else.
func (c *code) fold(op ssa.Op, args []*ssa.Value) *ssa.Value {
	for _, arg := range args {
		if arg.Op != ssa.OpConst || arg.Type.Kind != types.Int && arg.Type.Kind != types.Bool {
			return nil
		}
	}
	switch {
	case len(args) == 2:
		return c.foldPair(op, args[0], args[1])
	case op == ssa.OpNot && args[0].Type.Kind == types.Bool:
		return c.f.Bool(args[0].Int == 0)
	}
	return nil
}

func (c *code) foldPair(op ssa.Op, left, right *ssa.Value) *ssa.Value {
	a, b, logical := left.Int, right.Int, left.Type.Kind == types.Bool
	switch {
	case op == ssa.OpAdd:
		return c.f.Int(a + b)
	case op == ssa.OpSub:
		return c.f.Int(a - b)
	case op == ssa.OpMul:
		return c.f.Int(a * b)
	case op == ssa.OpEq:
		return c.f.Bool(a == b)
	case op == ssa.OpLt:
		return c.f.Bool(a < b)
	case op == ssa.OpLe:
		return c.f.Bool(a <= b)
	case op == ssa.OpBelow:
		return c.f.Bool(uint64(a) < uint64(b))
	case op == ssa.OpAnd && logical:
		return c.f.Bool(a&b != 0)
	case op == ssa.OpOr && logical:
		return c.f.Bool(a|b != 0)
	}
	return nil
}
