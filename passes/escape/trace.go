package escape

import (
	"cmp"
	"slices"

	"toyc/ssa"
)

// claim says of a node that what it holds is kept from there on, or that it may hold an object that is kept.
// Solving for one mark is a search among claims, which can be run again to find out why, or where.
type claim int32

func heldAt(n node) claim    { return claim(2 * n) }
func exposedAt(n node) claim { return claim(2*n + 1) }

// implication says that one claim follows from another, by an edge or, if that is nil, by the node's role.
type implication struct {
	premise, conclusion claim
	edge                *edge
	// noted is set if a reader of the trail needs to be told.
	noted bool
}

// implications visits at least those that mention the node of c.
func (g *graph) implications(c claim, visit func(implication)) {
	n := node(c / 2)
	if g.nodes[n].role != conduit {
		visit(implication{premise: heldAt(n), conclusion: exposedAt(n)})
	}
	for _, i := range g.edgesAt(n) {
		e := &g.edges[i]
		if e.kind == useEdge {
			continue
		}
		visit(implication{heldAt(e.to), heldAt(e.from), e, e.cause.statement != nil})
		visit(implication{exposedAt(e.from), exposedAt(e.to), e, false})
		switch e.kind {
		case storeEdge:
			visit(implication{exposedAt(e.base), heldAt(e.from), e, true})
		case loadEdge:
			visit(implication{exposedAt(e.base), exposedAt(e.to), e, e.cause.statement != nil})
			if g.nodes[e.base].exposure&shared != 0 {
				visit(implication{heldAt(e.from), exposedAt(e.to), e, false})
			}
		}
	}
}

// trace holds, by claim, the way from there to a cause, or nil. The ways share their tails.
type trace struct {
	graph *graph
	steps []*step
	// frontier holds the claims to go on from; they have equally many steps.
	frontier []claim
}

func (t *trace) reach(c claim, way *step) {
	if t.steps[c] == nil {
		t.steps[c] = way
		t.frontier = append(t.frontier, c)
	}
}

// spread searches breadth first, counting only noted steps. It ends because it reaches each claim once.
func (t *trace) spread() {
	for len(t.frontier) > 0 {
		var later []implication
		for i := 0; i < len(t.frontier); i++ {
			c := t.frontier[i]
			t.graph.implications(c, func(next implication) {
				switch {
				case next.premise != c:
				case next.noted:
					later = append(later, next)
				default:
					t.reach(next.conclusion, t.steps[c])
				}
			})
		}
		t.frontier = t.frontier[:0]
		for _, next := range later {
			if t.steps[next.conclusion] == nil {
				t.reach(next.conclusion, describe(next.edge, t.steps[next.premise]))
			}
		}
	}
}

func (g *graph) newTrace() *trace { return &trace{graph: g, steps: make([]*step, 2*len(g.nodes))} }

// trace returns the shortest ways to the causes of some marks.
func (r *Result) trace(wanted marks) *trace {
	if t := r.traces[wanted]; t != nil {
		return t
	}
	t := r.newTrace()
	for i := range r.edges {
		if e := &r.edges[i]; e.kind == useEdge && e.mark.exposure()&wanted != 0 {
			t.reach(heldAt(e.from), describe(e, nil))
		}
	}
	for n, state := range r.nodes {
		if state.role == outside && wanted&leaked != 0 || state.role == parameter && wanted&inParams != 0 {
			t.reach(exposedAt(node(n)), describeSource(state.value))
		}
	}
	t.spread()
	if r.traces == nil {
		r.traces = map[marks]*trace{}
	}
	r.traces[wanted] = t
	return t
}

// Trail returns the shortest chain of steps from v to a cause of its escape, or nil if it has none.
// The chain leads through the objects that v is stored in, and into callees.
func (r *Result) Trail(v *ssa.Value) []Step {
	wanted := kept &^ leaked
	switch r.Escapes(v) {
	case None:
		return nil
	case All:
		wanted = leaked
	}
	for _, c := range r.claimsOf(v) {
		if way := r.trace(wanted).steps[c]; way != nil {
			return way.flatten()
		}
	}
	return nil
}

// claimsOf returns the claims that say that the object of v is kept.
func (r *Result) claimsOf(v *ssa.Value) []claim {
	var claims []claim
	for n, end := r.nodesOf(v); n < end; n++ {
		if claims = append(claims, heldAt(n)); v.IsCall() {
			claims = append(claims, exposedAt(n))
		}
	}
	return claims
}

// order places a definition among the blocks. The parameters of a loop's header come before the loop's body.
func order(v *ssa.Value) int32 {
	if v.Op == ssa.OpParam && v.Block.IsLoopHeader() {
		return 2 * v.Block.ID
	}
	return 2*v.Block.ID + 1
}

// earliestHolder returns the way from an allocation to the first value that may be its object or reach it.
func (r *Result) earliestHolder(allocation *ssa.Value) *step {
	if r.holders == nil {
		var defined []node
		for n, state := range r.nodes {
			if state.value != nil && state.value.Block != nil {
				defined = append(defined, node(n))
			}
		}
		slices.SortStableFunc(defined, func(a, b node) int { return cmp.Compare(order(r.nodes[a].value), order(r.nodes[b].value)) })
		r.holders = r.newTrace()
		for _, n := range defined {
			if r.holders.steps[heldAt(n)] == nil {
				r.holders.reach(heldAt(n), describeHolder(r.nodes[n].value))
				r.holders.spread()
			}
		}
	}
	var earliest *step
	for _, c := range r.claimsOf(allocation) {
		if way := r.holders.steps[c]; earliest == nil || way != nil && way.last.order < earliest.last.order {
			earliest = way
		}
	}
	return earliest
}

// Scope returns the innermost loop around an allocation or call whose iterations its object does not outlive,
// or nil. To outlive one takes a holder that is live around the loop, and so is defined before
// the loop or is a parameter of its header.
func (r *Result) Scope(v *ssa.Value) *ssa.Loop {
	loop := v.Block.Loop
	switch {
	case loop == nil, r.Escapes(v).Has(Arg):
		return nil
	case !r.IsTracked(v):
		return loop
	}
	earliest := r.earliestHolder(v).last.order
	for loop != nil && earliest <= 2*loop.Header.ID {
		loop = loop.Parent
	}
	return loop
}

// OutlivesIteration reports whether the object of an allocation or call may still be reached
// when the same statement runs again in the same call of the function.
func (r *Result) OutlivesIteration(v *ssa.Value) bool { return r.Scope(v) != v.Block.Loop }

// IterationTrail returns the steps from an allocation to the reason why it OutlivesIteration, or nil.
func (r *Result) IterationTrail(allocation *ssa.Value) []Step {
	switch {
	case !r.OutlivesIteration(allocation):
		return nil
	case r.Escapes(allocation).Has(Arg):
		return r.Trail(allocation)
	}
	return r.earliestHolder(allocation).flatten()
}
