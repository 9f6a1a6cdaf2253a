package interp

import (
	"math"

	"toyc/lang/types"
	"toyc/ssa"
)

func scalarHandler(v *ssa.Value) handler {
	kind := v.Args[0].Type.Kind
	switch {
	case v.Op == ssa.OpSelect:
		return (*machine).choose
	case v.Op == ssa.OpEq && kind != types.Int && kind != types.Bool:
		return (*machine).equality
	case kind == types.Str:
		return (*machine).orderStrings
	case kind == types.Float && len(v.Args) == 1:
		return (*machine).floatFunction
	case kind == types.Float:
		return (*machine).floatOperator
	case len(v.Args) == 1:
		return (*machine).intFunction
	}
	switch v.Op {
	case ssa.OpAdd, ssa.OpSub, ssa.OpMul, ssa.OpLt, ssa.OpEq, ssa.OpBelow:
		return nil
	case ssa.OpDiv, ssa.OpRem:
		return (*machine).divide
	}
	return (*machine).intOperator
}

func (m *machine) choose(in *instr, r []value) {
	switch condition := r[in.a]; {
	case condition.isUndef():
		r[in.dst] = value{}
	case condition.bits != 0:
		r[in.dst] = r[in.b]
	default:
		r[in.dst] = r[in.c]
	}
}

func (m *machine) divide(in *instr, r []value) {
	a, b := r[in.a], m.known(r[in.b])
	switch {
	case b.bits == 0:
		m.fault("it divides by zero")
	case in.source.Op == ssa.OpDiv:
		r[in.dst] = value{a.bits / b.bits, a.ref}
	default:
		r[in.dst] = value{a.bits % b.bits, a.ref}
	}
}

// intOperator also takes bools.
func (m *machine) intOperator(in *instr, r []value) {
	a, b := r[in.a], r[in.b]
	result := a
	switch in.source.Op {
	case ssa.OpAnd:
		result.bits &= b.bits
	case ssa.OpOr:
		result.bits |= b.bits
	case ssa.OpXor:
		result.bits ^= b.bits
	case ssa.OpShl:
		result.bits <<= b.bits & 63
	case ssa.OpShr:
		result.bits >>= b.bits & 63
	default:
		result = m.bool(a.bits <= b.bits)
	}
	r[in.dst] = derive(result.bits, result.ref, a, b)
}

// intFunction also takes a bool.
func (m *machine) intFunction(in *instr, r []value) {
	a := r[in.a]
	result := a
	switch op := in.source.Op; {
	case op == ssa.OpToFloat:
		result = m.float(float64(a.bits))
	case op == ssa.OpNot && a.ref == m.bools:
		result.bits ^= 1
	case op == ssa.OpNot:
		result.bits = ^a.bits
	case op == ssa.OpNeg || a.bits < 0:
		result.bits = -a.bits
	}
	r[in.dst] = derive(result.bits, result.ref, a, a)
}

func (m *machine) floatOperator(in *instr, r []value) {
	var result value
	switch x, y := r[in.a].float(), r[in.b].float(); in.source.Op {
	case ssa.OpAdd:
		result = m.float(x + y)
	case ssa.OpSub:
		result = m.float(x - y)
	case ssa.OpMul:
		result = m.float(x * y)
	case ssa.OpDiv:
		result = m.float(x / y)
	case ssa.OpPow:
		result = m.float(pow(x, y))
	case ssa.OpLt:
		result = m.bool(x < y)
	default:
		result = m.bool(x <= y)
	}
	r[in.dst] = derive(result.bits, result.ref, r[in.a], r[in.b])
}

func (m *machine) floatFunction(in *instr, r []value) {
	var result value
	switch x := r[in.a].float(); in.source.Op {
	case ssa.OpNeg:
		result = m.float(-x)
	case ssa.OpAbs:
		result = m.float(math.Abs(x))
	case ssa.OpSqrt:
		result = m.float(math.Sqrt(x))
	case ssa.OpFloor:
		result = m.float(math.Floor(x))
	case ssa.OpCeil:
		result = m.float(math.Ceil(x))
	case ssa.OpSin:
		result = m.float(sin(x))
	case ssa.OpCos:
		result = m.float(cos(x))
	case ssa.OpExp:
		result = m.float(exp(wide{high: x}))
	case ssa.OpLog:
		result = m.float(log(x).high)
	default:
		result = m.int(truncate(x))
	}
	r[in.dst] = derive(result.bits, result.ref, r[in.a], r[in.a])
}

func truncate(x float64) int64 {
	switch {
	case math.IsNaN(x):
		return 0
	case x >= math.MaxInt64:
		return math.MaxInt64
	case x <= math.MinInt64:
		return math.MinInt64
	}
	return int64(x)
}
