package lower

import (
	"slices"

	"toyc/lang/ast"
	"toyc/lang/token"
	"toyc/lang/types"
	"toyc/ssa"
)

var arithmeticOps = [...]ssa.Op{
	token.Plus: ssa.OpAdd, token.Minus: ssa.OpSub, token.Star: ssa.OpMul, token.Slash: ssa.OpDiv, token.Percent: ssa.OpRem,
	token.And: ssa.OpAnd, token.Or: ssa.OpOr, token.Xor: ssa.OpXor, token.ShiftLeft: ssa.OpShl, token.ShiftRight: ssa.OpShr,
}

func (l *function) binary(e *ast.Binary, x *ssa.Value) *ssa.Value {
	if isLogical(e) {
		return l.logical(e, x)
	}
	y := l.expr(e.Y)
	switch l.Pos = e.OpPos; e.Op {
	case token.Equal:
		return l.equal(x, y)
	case token.NotEqual:
		return l.not(l.equal(x, y))
	case token.Less:
		return l.compare(ssa.OpLt, x, y)
	case token.LessEqual:
		return l.compare(ssa.OpLe, x, y)
	case token.Greater:
		return l.compare(ssa.OpLt, y, x)
	case token.GreaterEqual:
		return l.compare(ssa.OpLe, y, x)
	}
	return l.arithmetic(e.Op, x, y)
}

func (l *function) arithmetic(operator token.Kind, x, y *ssa.Value) *ssa.Value {
	op := arithmeticOps[operator]
	if x.Type.Kind == types.Str {
		op = ssa.OpConcat
	}
	knownDivisor := y.Op == ssa.OpConst && y.Int != 0
	if (op == ssa.OpDiv || op == ssa.OpRem) && x.Type.Kind == types.Int && !knownDivisor {
		l.check(l.Types.DivideError, l.not(l.equal(y, l.f.Int(0))))
	}
	return l.Emit(op, x.Type, x, y)
}

func (l *function) compare(op ssa.Op, x, y *ssa.Value) *ssa.Value {
	return l.Emit(op, l.Types.Bool, x, y)
}

func (l *function) equal(x, y *ssa.Value) *ssa.Value {
	switch {
	case y.Op == ssa.OpNil:
		return l.isNil(x)
	case x.Op == ssa.OpNil:
		return l.isNil(y)
	}
	return l.compare(ssa.OpEq, x, y)
}

func (l *function) not(x *ssa.Value) *ssa.Value { return l.Emit(ssa.OpNot, x.Type, x) }

func isConcat(e ast.Suffix) bool {
	binary, ok := e.(*ast.Binary)
	return ok && binary.Type.Kind == types.Str
}

// concat joins first and the strs that the leading suffixes add to it.
func (l *function) concat(first *ssa.Value, suffixes []ast.Suffix) *ssa.Value {
	parts, pos := []*ssa.Value{first}, suffixes[0].Link().OpPos
	for ; len(suffixes) > 0 && isConcat(suffixes[0]); suffixes = suffixes[1:] {
		parts = append(parts, l.expr(suffixes[0].(*ast.Binary).Y))
	}
	l.Pos = pos
	return l.Emit(ssa.OpConcat, l.Types.Str, parts...)
}

func isLogical(e *ast.Binary) bool { return e.Op == token.AndAnd || e.Op == token.OrOr }

// logical returns the value of `x && y` or `x || y`.
func (l *function) logical(e *ast.Binary, x *ssa.Value) *ssa.Value {
	done := l.newLabel(nil)
	settled := l.split(x)
	open := l.Block
	if e.Op == token.OrOr {
		settled, open = open, settled
	}
	l.Block = settled
	l.jump(done, l.f.Bool(e.Op == token.OrOr))
	l.Block = open
	l.jump(done, l.expr(e.Y))
	return l.land(done)[0]
}

// condition goes on where e holds, and returns the block for when it does not.
func (l *function) condition(e ast.Expr) *ssa.Block {
	yes, no := l.f.NewBlock(), l.f.NewBlock()
	l.branch(e, yes, no)
	l.Block = yes
	return no
}

// branch ends the block by going to yes or no, without making values of `&&`, `||` and `!`.
func (l *function) branch(e ast.Expr, yes, no *ssa.Block) {
	type rightOperand struct {
		e              ast.Expr
		start, yes, no *ssa.Block
	}
	var later []rightOperand
	for {
		if negation, ok := e.(*ast.Unary); ok {
			e, yes, no = negation.X, no, yes
			continue
		}
		binary, ok := e.(*ast.Binary)
		if !ok || !isLogical(binary) {
			break
		}
		right := rightOperand{binary.Y, l.f.NewBlock(), yes, no}
		if e, later = binary.X, append(later, right); binary.Op == token.AndAnd {
			yes = right.start
		} else {
			no = right.start
		}
	}
	l.If(l.expr(e), yes, no)
	for _, right := range slices.Backward(later) {
		l.Block = right.start
		l.branch(right.e, right.yes, right.no)
	}
}
