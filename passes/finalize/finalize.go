// Package finalize calls the finalizer of an object that stays in its function
// directly, in place of registering it, so that other passes can remove the object.
//
// The call comes exactly once, after every use of the object and of whatever
// holds it, on each way out of the code that the registration dominates: a return,
// an exception, the end of an iteration or a join. An exit runs no finalizer, and
// nor does an exception that leaves main.
//
//	h = new Handle(n)              h = new Handle(n)
//	finalizer h, release     =>    use(h)
//	use(h)                         release(h)    // also if use throws
//
// It waits for the end of that scope, or for a collect, rather than stop at the last
// use, which may be in the middle of a statement. It leaves to the collector an object
// that is used after the scope, and a finalizer that is unknown or registers others.
package finalize

import (
	"slices"

	"toyc/passes/escape"
	"toyc/ssa"
)

const (
	passName = "finalize"
	// maxWork bounds the number of objects handled in a function, times its size.
	maxWork = 2_000_000
)

// registration is a finalizer statement whose object may be finalized in place.
type registration struct {
	statement       *ssa.Value
	object, closure *ssa.Value // the closure is of its captures type
	code            *ssa.Func
	uses            []*ssa.Value // the statements that need the object
}

// Run finalizes local objects in place, and reports whether there were any.
func Run(p *ssa.Program, analysis *escape.Analysis) bool {
	s := selector{analysis: analysis, registering: analysis.Calls().Registering()}
	if len(s.registering) == 0 {
		return false
	}
	found := map[*ssa.Func][]*registration{}
	var funcs []*ssa.Func
	for _, f := range p.Funcs {
		if local := s.localRegistrations(f); len(local) > 0 {
			found[f], funcs = local, append(funcs, f)
		}
	}
	if len(funcs) == 0 {
		return false
	}
	unregistered, outermost := analyzeWithout(p, found), uncalledMain(p)
	return ssa.ForEach(funcs, func(f *ssa.Func) (changed bool) {
		fatal := f == outermost
		// The last comes first, so each object's clean-up throws on into that of the one before.
		for _, r := range slices.Backward(findUses(found[f], unregistered.Of(f))) {
			changed = r.finalizeInPlace(analysis.Calls(), fatal) || changed
		}
		return changed
	})
}

// uncalledMain returns main if nothing calls it, so that an exception that leaves it is uncaught.
func uncalledMain(p *ssa.Program) *ssa.Func {
	for _, f := range p.Funcs {
		for v := range f.Statements() {
			if v.Op == ssa.OpCall && v.Callee == p.Main {
				return nil
			}
		}
	}
	return p.Main
}

// analyzeWithout analyzes the program as if those registrations, which make their objects outlive everything, were gone.
func analyzeWithout(p *ssa.Program, found map[*ssa.Func][]*registration) *escape.Analysis {
	for _, local := range found {
		for _, r := range local {
			statement, args := r.statement, r.statement.Args
			statement.Op, statement.Args = ssa.OpCollect, nil
			defer func() { statement.Op, statement.Args = ssa.OpFinalizer, args }()
		}
	}
	return escape.Analyze(p)
}

// findUses sets the uses of each object, and drops those that a later iteration can still reach.
func findUses(local []*registration, result *escape.Result) []*registration {
	return slices.DeleteFunc(local, func(r *registration) bool {
		if result.Escapes(r.object) != escape.None || result.OutlivesIteration(r.object) {
			r.keep("it has a finalizer, and may outlive the iteration that makes it")
			return true
		}
		r.uses = append(result.LiveSites(r.object), r.statement)
		return false
	})
}

// keep says why the object is left to the collector.
func (r *registration) keep(why string) {
	r.statement.Block.Func.Remark(passName, ssa.Kept, r.object.Origin, r.statement.Pos, why)
}
