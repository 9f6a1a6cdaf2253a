package escape

import (
	"toyc/lang/types"
	"toyc/ssa"
)

// node is something that holds references: a value, a cell, or an object of a callee's summary.
// The zero node holds none, and edges to or from it are dropped.
type node int32

// role says whether a node is where references come from.
type role uint8

const (
	conduit   role = iota // only passes references on
	fresh                 // an object made during this call
	parameter             // an argument
	outside               // anything that a global or unknown code can reach
)

type nodeState struct {
	// escapes flows backward: it says where the references that the node holds go from here.
	escapes marks
	// exposure flows forward: it joins the escapes and the origins of the objects that the node may hold.
	exposure marks
	role     role
	// value defines the node, and is nil for a cell.
	value *ssa.Value
}

type edgeKind uint8

const (
	flowEdge  edgeKind = iota // from holds what to will hold
	storeEdge                 // a flow into the cell for a part of base
	loadEdge                  // a flow out of it
	useEdge                   // from is given the edge's mark
)

// edge is one constraint.
type edge struct {
	from, to, base node
	kind           edgeKind
	mark           marks
	part           Part
	cause          cause
}

// cause is the statement that an edge stands for and, for a call, what happens inside.
type cause struct {
	statement *ssa.Value
	inner     *step
}

// site is the allocation that a fresh node stands for, in this function or a callee.
type site struct {
	allocation *ssa.Value
	typ        *types.Type
}

// graph holds the constraints of one function and their solution.
type graph struct {
	nodes []nodeState
	edges []edge
	sites map[node]site // of the fresh nodes that come from summaries
	aliasSets

	// The edges at node n are incident[starts[n]:starts[n+1]], for the first solved edges.
	starts, incident []int32
	solved           int
}

func (g *graph) add(r role, v *ssa.Value) node {
	state := nodeState{role: r, value: v}
	if r == outside {
		state.exposure = leaked | reloaded
	}
	n := node(len(g.nodes))
	g.nodes = append(g.nodes, state)
	g.members = append(g.members, member{parent: n})
	return n
}

func (g *graph) siteOf(n node) site {
	if s, ok := g.sites[n]; ok {
		return s
	}
	v := g.nodes[n].value
	if v.Op == ssa.OpCheck {
		return site{v, v.Subject}
	}
	return site{v, v.Type.Content()}
}

func (g *graph) flow(from, to node) {
	if from != 0 && to != 0 && from != to {
		g.edges = append(g.edges, edge{from: from, to: to})
		g.unify(from, to)
	}
}

func (g *graph) use(n node, mark marks, why cause) {
	if n != 0 {
		g.edges = append(g.edges, edge{kind: useEdge, from: n, mark: mark, cause: why})
	}
}

// store puts value in a field, a known element or the unknownElement of base.
func (g *graph) store(base node, part Part, value node, why cause) {
	if base == 0 || value == 0 {
		return
	}
	to := g.fill(base, part, value)
	g.edges = append(g.edges, edge{kind: storeEdge, from: value, to: to, base: base, part: part, cause: why})
	if part.isElement() {
		to = g.fill(base, Elements(part.owner), value)
		g.edges = append(g.edges, edge{from: value, to: to, part: part, cause: why})
	}
}

// load takes result from a field, a known element or everyElement of base.
func (g *graph) load(base node, part Part, result node, why cause) {
	if base == 0 || result == 0 {
		return
	}
	from := g.read(base, part, result)
	g.edges = append(g.edges, edge{kind: loadEdge, from: from, to: result, base: base, part: part, cause: why})
	if part.isElement() && part.index >= 0 {
		from = g.read(base, Part{part.owner, unknownElement}, result)
		g.edges = append(g.edges, edge{from: from, to: result})
	}
}

// index lists the edges at each node.
func (g *graph) index() {
	starts := make([]int32, len(g.nodes)+2)
	for i := range g.edges {
		for _, n := range g.edges[i].ends() {
			if n != 0 {
				starts[n+2]++
			}
		}
	}
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	g.incident = make([]int32, starts[len(starts)-1])
	for i := range g.edges {
		for _, n := range g.edges[i].ends() {
			if n != 0 {
				g.incident[starts[n+1]] = int32(i)
				starts[n+1]++
			}
		}
	}
	g.starts = starts
}

func (e *edge) ends() [3]node { return [3]node{e.from, e.to, e.base} }

func (g *graph) edgesAt(n node) []int32 { return g.incident[g.starts[n]:g.starts[n+1]] }
