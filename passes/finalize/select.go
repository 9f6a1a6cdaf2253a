package finalize

import (
	"slices"

	"toyc/lang/types"
	"toyc/passes/escape"
	"toyc/ssa"
)

// selector picks the registrations that are all that keeps an object on the heap.
type selector struct {
	analysis    *escape.Analysis
	registering map[*ssa.Func]bool
}

func registers(f *ssa.Func) bool {
	for v := range f.Statements() {
		if v.Op == ssa.OpFinalizer {
			return true
		}
	}
	return false
}

// registeringFuncs returns the functions whose call may register a finalizer.
// Called in place, such a finalizer could turn a long succession of them into deep recursion.
func registeringFuncs(graph *ssa.CallGraph) map[*ssa.Func]bool {
	registering := map[*ssa.Func]bool{}
	signatures := map[*types.Type]bool{} // of the closures among them
	mayRegister := func(f *ssa.Func) bool {
		for v := range f.Statements() {
			if v.Op == ssa.OpFinalizer || registering[v.Callee] || v.Op == ssa.OpCallValue && signatures[v.Args[0].Type] {
				return true
			}
		}
		return false
	}
	for _, component := range graph.Components {
		if !slices.ContainsFunc(component, mayRegister) {
			continue
		}
		for _, f := range component {
			registering[f] = true
			if f.IsClosureCode() {
				signatures[f.Params()[0].Type.Decl.Signature] = true
			}
		}
	}
	return registering
}

// localRegistrations returns those of f, in order. Its remarks replace those of earlier runs.
func (s selector) localRegistrations(f *ssa.Func) (local []*registration) {
	f.Remarks = slices.DeleteFunc(f.Remarks, func(r ssa.Remark) bool { return r.Pass == passName })
	for v := range f.Statements() {
		if v.Op != ssa.OpFinalizer {
			continue
		}
		r := &registration{statement: v, object: unwrapped(v.Args[0]), closure: unwrapped(v.Args[1])}
		r.code = f.Program.Code[r.closure.Type]
		if !r.object.IsAllocation() || s.analysis.Of(f).EscapesWithoutFinalizer(r.object) != escape.None {
			continue
		}
		if why := s.objection(r); why != "" {
			r.keep(why)
		} else {
			local = append(local, r)
		}
	}
	if len(local) == 0 {
		return nil
	}
	most := min(len(local), maxWork/f.Size())
	for _, r := range local[most:] {
		f.Remark(passName, ssa.OverBudget, r.object.Origin, r.statement.Pos, "the function has too many objects with finalizers")
	}
	return local[:most]
}

func (s selector) objection(r *registration) string {
	switch {
	case r.code == nil || r.code.Params()[1].Type != r.object.Type:
		return "its finalizer is not a known function"
	case !s.analysis.Summary(r.code).Borrows(1):
		return "its finalizer may keep it"
	case s.registering[r.code]:
		return "its finalizer may register another"
	}
	return ""
}

func unwrapped(v *ssa.Value) *ssa.Value {
	for v.Op == ssa.OpWrap {
		v = v.Args[0]
	}
	return v
}
