package ssa

import (
	"slices"

	"toyc/lang/types"
)

// CallGraph says who may call whom, as the program was when the graph was made.
// A call of a function value may reach every closure of its signature.
type CallGraph struct {
	// Components are the groups of mutually recursive functions, callees before their callers.
	Components [][]*Func

	program    *Program
	funcs      map[*Func]*callNode
	signatures map[*types.Type]*callNode
}

// callNode is a function or, so that edges do not multiply, the signature of the values called.
type callNode struct {
	f                 *Func
	targets           []*Func // of a signature
	callees           []*callNode
	index, low        int
	open              bool // its component is not complete yet
	component, height int
	recursive, throws bool
	throwsAlone       bool
	unguardedCallers  []*callNode // those that call it without a handler
}

// Calls computes the call graph.
func Calls(p *Program) *CallGraph {
	g := &CallGraph{program: p, funcs: make(map[*Func]*callNode, len(p.Funcs)), signatures: map[*types.Type]*callNode{}}
	for _, f := range p.Funcs {
		g.funcs[f] = &callNode{f: f}
	}
	for _, f := range p.Funcs {
		g.addEdges(f)
	}
	search := componentSearch{graph: g}
	for _, f := range p.Funcs {
		if node := g.funcs[f]; node.index == 0 {
			search.visit(node)
		}
	}
	g.spreadThrows()
	return g
}

func (g *CallGraph) signature(t *types.Type) *callNode {
	if g.signatures[t] == nil {
		g.signatures[t] = &callNode{throwsAlone: g.program.IsOpen()}
	}
	return g.signatures[t]
}

func (g *CallGraph) called(call *Value) *callNode {
	if call.Op == OpCall {
		return g.funcs[call.Callee]
	}
	return g.signature(call.Args[0].Type)
}

func (n *callNode) calls(callee *callNode, guarded bool) {
	n.callees = append(n.callees, callee)
	if !guarded {
		callee.unguardedCallers = append(callee.unguardedCallers, n)
	}
}

func (g *CallGraph) addEdges(f *Func) {
	node := g.funcs[f]
	if f.IsClosureCode() {
		signature := g.signature(f.Params()[0].Type.Decl.Signature)
		signature.targets = append(signature.targets, f)
		signature.calls(node, false)
	}
	for v := range f.Statements() {
		if v.IsCall() {
			node.calls(g.called(v), v.HasHandler())
		} else if opTable[v.Op].Throws {
			node.throwsAlone = true
		}
	}
}

// spreadThrows marks callers from their callees; it visits each node once.
func (g *CallGraph) spreadThrows() {
	var mark func(*callNode)
	mark = func(n *callNode) {
		if !n.throws {
			n.throws = true
			for _, caller := range n.unguardedCallers {
				mark(caller)
			}
		}
	}
	for _, n := range g.funcs {
		if n.throwsAlone {
			mark(n)
		}
	}
	for _, n := range g.signatures {
		if n.throwsAlone {
			mark(n)
		}
	}
}

// componentSearch is Tarjan's algorithm.
type componentSearch struct {
	graph   *CallGraph
	stack   []*callNode
	visited int
}

func (s *componentSearch) visit(n *callNode) {
	s.visited++
	n.index, n.low, n.open = s.visited, s.visited, true
	base := len(s.stack)
	s.stack = append(s.stack, n)
	for _, callee := range n.callees {
		if callee.index == 0 {
			s.visit(callee)
		}
		if callee.open {
			n.low = min(n.low, callee.low)
		}
	}
	if n.low == n.index {
		s.complete(s.stack[base:])
		s.stack = s.stack[:base]
	}
}

func (s *componentSearch) complete(members []*callNode) {
	height, recursive := 0, false
	for _, n := range members {
		for _, callee := range n.callees {
			if callee.open {
				recursive = true
			} else {
				height = max(height, callee.height+1)
			}
		}
	}
	var funcs []*Func
	for _, n := range slices.Backward(members) { // the deepest first, which is nearest to callees first
		n.open, n.component, n.height, n.recursive = false, members[0].index, height, recursive
		if n.f != nil {
			funcs = append(funcs, n.f)
		}
	}
	if len(funcs) > 0 {
		s.graph.Components = append(s.graph.Components, funcs)
	}
}

// Targets returns the functions that a call of a value of that signature may run.
// In an open program it may also run unknown ones.
func (g *CallGraph) Targets(signature *types.Type) []*Func {
	if n := g.signatures[signature]; n != nil {
		return n.targets
	}
	return nil
}

// IsRecursive reports whether a call of f may lead to another.
func (g *CallGraph) IsRecursive(f *Func) bool { return g.funcs[f].recursive }

// UnderRecursion returns the functions that are recursive, or that such a function may lead to by direct calls.
// Their frames may be repeated at each level, since LLVM can fold a callee's frame into its caller's.
func (g *CallGraph) UnderRecursion() map[*Func]bool {
	under := map[*Func]bool{}
	for _, component := range slices.Backward(g.Components) { // callers first
		for _, f := range component {
			if !under[f] && !g.IsRecursive(f) {
				continue
			}
			under[f] = true
			for _, callee := range g.funcs[f].callees {
				if callee.f != nil {
					under[callee.f] = true
				}
			}
		}
	}
	return under
}

// InOneComponent reports whether each of the two may lead to a call of the other, or they are the same.
func (g *CallGraph) InOneComponent(a, b *Func) bool {
	return g.funcs[a].component == g.funcs[b].component
}

// Height exceeds that of all that f calls outside its component, so components of one height are independent.
func (g *CallGraph) Height(f *Func) int { return g.funcs[f].height }

// Throws reports whether an exception may leave f.
func (g *CallGraph) Throws(f *Func) bool { return g.funcs[f].throws }

// ValueThrows reports whether an exception may leave a function value of that signature.
func (g *CallGraph) ValueThrows(signature *types.Type) bool {
	if n := g.signatures[signature]; n != nil {
		return n.throws
	}
	return g.program.IsOpen()
}

// CallThrows reports whether the function that an OpCall or OpCallValue runs may throw.
func (g *CallGraph) CallThrows(call *Value) bool {
	if call.Op == OpCall {
		return g.Throws(call.Callee)
	}
	return g.ValueThrows(call.Args[0].Type)
}

// Registering returns the functions whose call may register a finalizer. It reads their present bodies.
func (g *CallGraph) Registering() map[*Func]bool {
	registering := map[*Func]bool{}
	signatures := map[*types.Type]bool{} // of the closures among them
	registers := func(v *Value) bool {
		return v.Op == OpFinalizer || v.Op == OpCall && registering[v.Callee] || v.Op == OpCallValue && signatures[v.Args[0].Type]
	}
	for _, component := range g.Components {
		if !slices.ContainsFunc(component, func(f *Func) bool { return f.Contains(registers) }) {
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
