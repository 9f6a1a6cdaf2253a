// Package noalloc checks that a @noalloc function cannot allocate on a path that returns normally.
//
//	@noalloc fn area(w: int, h: int) -> int { return keep(Size(w, h)).w }    // an error if keep stores it
//
// It judges a copy of the program after the default pipeline, whatever pipeline is asked for.
// What may allocate is a heap site, a push or insert that may find its vector full, a vector or string
// that may outgrow its slot in the frame, a finalizer, and code outside the program. An exception
// counts only if something inside the call catches it, and then returns.
//
// It may reject a function that never allocates: it takes each branch to go either way,
// and a function value to be any closure of its signature. It trusts C functions.
package noalloc

import (
	"maps"
	"slices"
	"strings"

	"toyc/internal/explain"
	"toyc/lang/diag"
	"toyc/lang/source"
	"toyc/lang/types"
	"toyc/passes"
	"toyc/ssa"
)

// Check returns an error for each @noalloc function of a freshly lowered program that may allocate.
// It leaves the program as it is. The error result is a fault of a pass.
func Check(program *ssa.Program, sources source.Set) ([]diag.Diagnostic, error) {
	promised := map[string]bool{}
	for _, f := range program.Funcs {
		if f.NoAlloc {
			promised[f.Source] = true
		}
	}
	if len(promised) == 0 {
		return nil, nil
	}
	written, optimized := explain.Survey(program, sources), program.Clone()
	optimized.Prune()
	closures := maps.Clone(optimized.Code)
	broken, called, err := judge(written, optimized, promised)
	if err != nil || len(broken) > 0 {
		return broken, err
	}
	// A closure that was inlined wherever it is passed is gone, and yet a call of the function runs its code.
	again, lost := program.Clone(), false
	for captures := range closures {
		if called[captures.Decl.Signature] {
			again.Code[captures].NoAlloc = true // which makes the passes keep it
			lost = lost || optimized.Code[captures] == nil
		}
	}
	if lost {
		broken, _, err = judge(written, again, promised)
	}
	return broken, err
}

// judge optimizes a program. It returns the errors, and the signatures of the function values that it saw called.
func judge(written *explain.Written, program *ssa.Program, promised map[string]bool) ([]diag.Diagnostic, map[*types.Type]bool, error) {
	if err := passes.Default().Run(program, nil); err != nil {
		return nil, nil, err
	}
	s := newSearch(explain.New(written, program), program)
	copies := s.inlinedCopies(promised)
	var broken []diag.Diagnostic
	for _, f := range program.Funcs {
		if !f.NoAlloc || !promised[f.Source] {
			continue
		}
		found := s.shortest(f)
		if found == nil {
			found = s.worseCopy(f, copies[f.Source])
		}
		if found != nil {
			broken = append(broken, s.report(f, found, written))
		}
	}
	diag.Sort(broken)
	// The instances of a generic function stand at one place.
	return slices.CompactFunc(broken, func(a, b diag.Diagnostic) bool { return a.Pos == b.Pos }), s.called, nil
}

// violation is a statement that may allocate, and the calls that lead to it.
type violation struct {
	calls     []*ssa.Value
	statement *ssa.Value
	// inlined is set if the statement is in a copy of the function, inside a caller.
	inlined bool
}

func (s *search) report(f *ssa.Func, found *violation, written *explain.Written) diag.Diagnostic {
	name, _, _ := strings.Cut(f.Source, "[")
	d := diag.Errorf(f.Pos, "%s is marked `@noalloc`, but may allocate", diag.Quote(name))
	if found.inlined {
		d.Message += " where it is inlined into " + diag.Quote(found.statement.Block.Func.Source)
	}
	d.Notes = callNotes(found)
	notes, help := s.describe(found.statement)
	d.Notes, d.Suggestion = append(d.Notes, notes...), help
	if found.inlined {
		d.Suggestion = "mark " + diag.Quote(name) + " `@noinline`, so that it keeps a frame of its own"
	}
	d.Message = written.InSourceTerms(d.Message)
	for i := range d.Notes {
		d.Notes[i].Message = written.InSourceTerms(d.Notes[i].Message)
	}
	return d
}
