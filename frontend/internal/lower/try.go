package lower

import (
	"cmp"

	"toyc/lang/ast"
	"toyc/lang/types"
	"toyc/ssa"
)

// finally is a `finally` block that lies ahead. It is lowered once, and then goes on by its selector.
type finally struct {
	entry *label
	taken [ways]bool
}

// pending holds what a way out carries through a `finally`; what it does not carry is nil.
type pending struct {
	exception, position, result *ssa.Value
}

// published is the exception that callees saw before a catch block published its own.
type published struct {
	caught, catching *ssa.Value
}

func (l *function) try(stmt *ast.Try) {
	variables := changing(&stmt.Region)
	if stmt.Finally == nil {
		l.tryCatch(stmt, variables)
		return
	}
	fin, thrown := &finally{entry: l.newLabel(variables)}, l.newLabel(variables)
	l.within(frame{finally: fin}, func() {
		l.handling(thrown, func() { l.tryCatch(stmt, variables) })
	})
	l.Pos = stmt.Pos
	l.enterFinally(fin, byEnd, pending{})
	if carried := l.land(thrown); l.Block != nil {
		l.enterFinally(fin, byThrow, pending{exception: carried[0], position: carried[1]})
	}
	carried := l.land(fin.entry)
	if l.block(stmt.Finally); l.Block != nil {
		l.Pos = stmt.Finally.End
		l.resume(fin, carried)
	}
}

func (l *function) enterFinally(fin *finally, how way, p pending) {
	if l.Block == nil {
		return
	}
	fin.taken[how] = true
	carried := []*ssa.Value{
		l.f.Int(int64(how)), cmp.Or(p.exception, l.f.Undef(l.Types.Any)), cmp.Or(p.position, l.f.Undef(l.Types.Str)),
	}
	if l.f.Result != nil {
		carried = append(carried, cmp.Or(p.result, l.f.Undef(l.f.Result)))
	}
	l.jump(fin.entry, carried...)
}

// resume goes on, after a `finally` block, in the way that led to it.
func (l *function) resume(fin *finally, carried []*ssa.Value) {
	selector, exception, position := carried[0], carried[1], carried[2]
	var result *ssa.Value
	if l.f.Result != nil {
		result = carried[3]
	}
	var taken []way
	for how := byThrow; how >= byEnd; how-- {
		if fin.taken[how] {
			taken = append(taken, how)
		}
	}
	for i, how := range taken {
		var others *ssa.Block
		if i < len(taken)-1 {
			others = l.split(l.compare(ssa.OpEq, selector, l.f.Int(int64(how))))
		}
		switch how {
		case byEnd:
			return
		case byThrow:
			l.throw(exception, position)
		case byReturn:
			l.leave(how, result)
		default:
			l.leave(how, nil)
		}
		l.Block = others
	}
}

// tryCatch lowers a `try` but for its `finally`.
func (l *function) tryCatch(stmt *ast.Try, variables []*ast.Variable) {
	if len(stmt.Catches) == 0 {
		l.block(stmt.Body)
		return
	}
	thrown, done := l.newLabel(variables), l.newLabel(variables)
	l.handling(thrown, func() { l.block(stmt.Body) })
	l.jump(done)
	if carried := l.land(thrown); l.Block != nil {
		l.dispatch(stmt.Catches, carried[0], carried[1], done)
	}
	l.Pos = stmt.Pos
	l.land(done)
}

// dispatch runs the first catch block that accepts an exception, or throws it on.
func (l *function) dispatch(catches []ast.Catch, exception, position *ssa.Value, done *label) {
	before := l.values(nil, done.variables)
	for _, catch := range catches {
		l.Pos = catch.Variable.Pos
		var others *ssa.Block
		accepted := l.concrete(catch.Variable.Type)
		if accepted.Kind != types.Any {
			others = l.split(l.is(exception, accepted))
		}
		l.define(catch.Variable, l.Convert(exception, accepted))
		l.catchBlock(catch, exception, done.variables)
		l.jump(done)
		l.restore(done.variables, before)
		if l.Block = others; others == nil {
			return
		}
	}
	l.throw(exception, position)
}

func (l *function) catchBlock(catch ast.Catch, exception *ssa.Value, variables []*ast.Variable) {
	outer := l.exception
	l.exception = exception
	if catch.Observed {
		l.observedBlock(catch.Body, variables)
	} else {
		l.block(catch.Body)
	}
	l.exception = outer
}

// observedBlock publishes the exception while a catch block runs, and takes it back on every way out.
func (l *function) observedBlock(body *ast.Block, variables []*ast.Variable) {
	before := &published{l.getGlobal(l.caught), l.getGlobal(l.catching)}
	l.publish(l.exception, l.f.Bool(true))
	thrown, done := l.newLabel(variables), l.newLabel(variables)
	l.within(frame{published: before}, func() {
		l.handling(thrown, func() { l.block(body) })
	})
	l.Pos = body.End
	l.jump(done)
	if carried := l.land(thrown); l.Block != nil {
		l.publish(before.caught, before.catching)
		l.throw(carried[0], carried[1])
	}
	if l.land(done); l.Block != nil {
		l.publish(before.caught, before.catching)
	}
}

func (l *function) publish(caught, catching *ssa.Value) {
	l.setGlobal(l.caught, caught)
	l.setGlobal(l.catching, catching)
}

func (l *function) currentException() *ssa.Value {
	if l.exception != nil {
		return l.exception
	}
	return l.getGlobal(l.caught)
}

func (l *function) rethrow() {
	if l.exception == nil {
		l.check(l.Types.NilError, l.getGlobal(l.catching))
	}
	l.throw(l.currentException(), l.here())
}
