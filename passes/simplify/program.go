package simplify

import (
	"slices"

	"toyc/lang/types"
	"toyc/ssa"
)

// maxSurveys bounds how often Run looks at the whole program again.
const maxSurveys = 8

// Run simplifies every function, also with what only the whole program
// shows, and reports whether anything changed.
func Run(p *ssa.Program) bool {
	changed := ssa.ForEach(p.Funcs, Func)
	for range maxSurveys {
		if !takeSurvey(p).apply() {
			break
		}
		changed = true
	}
	return changed
}

// survey is what a scan of the whole program found. Simplifying a function leaves it true.
type survey struct {
	program  *ssa.Program
	globals  map[*ssa.Global]*globalUse
	closures map[*types.Type]*types.Type // by signature: the one type of captures, or nil if there are several
	calls    *ssa.CallGraph              // nil if no call has a handler
}

func takeSurvey(p *ssa.Program) *survey {
	s := &survey{program: p, globals: map[*ssa.Global]*globalUse{}, closures: map[*types.Type]*types.Type{}}
	for _, f := range p.Funcs {
		for v := range f.Statements() {
			s.note(v)
		}
	}
	return s
}

func (s *survey) note(v *ssa.Value) {
	switch v.Op {
	case ssa.OpGetGlobal, ssa.OpSetGlobal:
		s.noteGlobal(v)
	case ssa.OpCall, ssa.OpCallValue:
		if s.calls == nil && v.HasHandler() {
			s.calls = ssa.Calls(s.program)
		}
	case ssa.OpNew:
		if v.Type.IsClosure() {
			signature, sole := v.Type.Decl.Signature, v.Type
			if other, seen := s.closures[signature]; seen && other != sole {
				sole = nil
			}
			s.closures[signature] = sole
		}
	}
}

// apply rewrites every function. The init function goes last, since the others copy constants out of it.
func (s *survey) apply() bool {
	init := s.program.Init
	changed := init != nil && s.findConstantGlobals()
	others := slices.DeleteFunc(slices.Clone(s.program.Funcs), func(f *ssa.Func) bool { return f == init })
	changed = ssa.ForEach(others, s.rewrite) || changed
	return init != nil && s.rewrite(init) || changed
}

func (s *survey) rewrite(f *ssa.Func) (changed bool) {
	replaced := map[*ssa.Value]*ssa.Value{}
	for _, b := range f.Blocks {
		changed = s.dropHandler(b) || changed
		if slices.ContainsFunc(b.Values, s.applies) || s.applies(b.Term) {
			s.rewriteBlock(b, replaced)
			changed = true
		}
	}
	if changed {
		f.Tidy()
		f.Substitute(replaced)
		Func(f)
	}
	return changed
}

// dropHandler makes a plain call of one that ends b and cannot throw.
func (s *survey) dropHandler(b *ssa.Block) bool {
	if s.calls == nil || !b.Term.IsCall() || s.calls.CallThrows(b.Term) {
		return false
	}
	b.Values = append(b.Values, b.Term)
	endWith(b, ssa.OpJump, b.Succs[0])
	return true
}

func (s *survey) applies(v *ssa.Value) bool {
	switch v.Op {
	case ssa.OpGetGlobal:
		return s.globals[v.Global].constant != nil
	case ssa.OpSetGlobal:
		return s.isUnread(v)
	case ssa.OpCallValue:
		return !s.program.IsOpen() && s.program.Code[s.closures[v.Args[0].Type]] != nil
	}
	return false
}

func (s *survey) rewriteBlock(b *ssa.Block, replaced map[*ssa.Value]*ssa.Value) {
	values, out := b.Values, ssa.NewBuilder(b)
	b.Values = nil
	for _, v := range values {
		switch {
		case !s.applies(v):
			out.Append(v)
		case v.Op == ssa.OpGetGlobal:
			replaced[v] = copyStatic(out, s.globals[v.Global].constant)
		case v.Op == ssa.OpCallValue:
			s.callSoleClosure(out, v)
			out.Append(v)
		}
	}
	if s.applies(b.Term) {
		s.callSoleClosure(out, b.Term)
	}
}

func (s *survey) callSoleClosure(out *ssa.Builder, call *ssa.Value) {
	captures := s.closures[call.Args[0].Type]
	out.Pos = call.Pos
	call.Op, call.Callee, call.Args[0] = ssa.OpCall, s.program.Code[captures], out.Convert(call.Args[0], captures)
}
