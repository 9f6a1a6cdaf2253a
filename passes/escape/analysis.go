package escape

import (
	"sync"

	"toyc/lang/types"
	"toyc/ssa"
)

// Analysis holds the results for a whole program, as it was when analyzed.
// Its methods, and those of the Results of different functions, may be called in parallel.
type Analysis struct {
	program    *ssa.Program
	calls      *ssa.CallGraph
	numbers    *stateNumbers
	results    map[*ssa.Func]*Result
	summaries  map[*ssa.Func]*Summary
	signatures sync.Map // from a function type to the *Summary of its values
}

// Analyze analyzes every function, independent ones in parallel.
func Analyze(p *ssa.Program) *Analysis {
	a := &Analysis{
		program: p, calls: ssa.Calls(p), numbers: numberState(p),
		results: make(map[*ssa.Func]*Result, len(p.Funcs)), summaries: make(map[*ssa.Func]*Summary, len(p.Funcs)),
	}
	var levels [][]*ssa.Func // the first function of each component, by height
	members := make(map[*ssa.Func][]*ssa.Func, len(a.calls.Components))
	for _, funcs := range a.calls.Components {
		for _, f := range funcs {
			a.results[f], a.summaries[f] = &Result{}, newSummary(len(f.Params()), effects{numbers: a.numbers})
		}
		height := a.calls.Height(funcs[0])
		for len(levels) <= height {
			levels = append(levels, nil)
		}
		levels[height], members[funcs[0]] = append(levels[height], funcs[0]), funcs
	}
	for _, level := range levels {
		ssa.ForEach(level, func(first *ssa.Func) bool {
			a.solveComponent(members[first])
			return false
		})
	}
	return a
}

// Calls returns the call graph that the analysis followed.
func (a *Analysis) Calls() *ssa.CallGraph { return a.calls }

// Of returns what is known about the values of f.
func (a *Analysis) Of(f *ssa.Func) *Result { return a.results[f] }

// Summary returns what a call of f may do.
func (a *Analysis) Summary(f *ssa.Func) *Summary { return a.summaries[f] }

// CallSummary returns what an OpCall or OpCallValue may do. For an unknown function value that is
// the join over the closures of its signature and, in an open program, over unknown code.
func (a *Analysis) CallSummary(call *ssa.Value) *Summary {
	if callee := a.callee(call); callee != nil {
		return a.summaries[callee]
	}
	signature := call.Args[0].Type
	known, ok := a.signatures.Load(signature)
	if !ok { // goroutines that race here compute the same
		known, _ = a.signatures.LoadOrStore(signature, a.joinTargets(signature))
	}
	return known.(*Summary)
}

// callee returns the one function that a call runs, or nil.
func (a *Analysis) callee(call *ssa.Value) *ssa.Func {
	if call.Op == ssa.OpCall {
		return call.Callee
	}
	return a.program.Code[unwrapped(call.Args[0]).Type]
}

func (a *Analysis) joinTargets(signature *types.Type) *Summary {
	s := newSummary(1+len(signature.Args), effects{numbers: a.numbers, throws: a.calls.ValueThrows(signature)})
	if a.program.IsOpen() {
		s.addUnknownTarget()
	}
	for _, target := range a.calls.Targets(signature) {
		s.join(&a.summaries[target].flows)
		s.addCallee(&a.summaries[target].effects, true)
	}
	return s
}

// addUnknownTarget adds a closure from outside the program. It keeps its arguments,
// but is never given the captures of a closure that the program holds.
func (s *Summary) addUnknownTarget() {
	for i := 1; i < len(s.params); i++ {
		s.raiseParam(i, leaked)
		s.record(statement{kind: isLeaked, object: s.paramObject(i)}, nil)
	}
	for _, kind := range []factKind{isReturned, isThrown, isWritten} {
		s.record(statement{kind: kind, object: outsideObject}, nil)
	}
	s.markStale()
	s.assumeAnything()
}
