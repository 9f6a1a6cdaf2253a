package escape

// workingSet holds the edges that may not be satisfied yet.
type workingSet struct {
	graph   *graph
	pending []int32
	queued  []bool
}

// newWorkingSet starts with the edges from first on, so that the last statement is visited first.
func newWorkingSet(g *graph, first int) *workingSet {
	w := &workingSet{g, make([]int32, 0, len(g.edges)-first), make([]bool, len(g.edges))}
	for i := first; i < len(g.edges); i++ {
		w.add(int32(i))
	}
	return w
}

func (w *workingSet) add(i int32) {
	if !w.queued[i] {
		w.queued[i] = true
		w.pending = append(w.pending, i)
	}
}

// changed queues the edges that depend on n.
func (w *workingSet) changed(n node) {
	for _, i := range w.graph.edgesAt(n) {
		w.add(i)
	}
}

// take removes an edge, or returns nil if there is none.
func (w *workingSet) take() *edge {
	if len(w.pending) == 0 {
		return nil
	}
	i := w.pending[len(w.pending)-1]
	w.pending, w.queued[i] = w.pending[:len(w.pending)-1], false
	return &w.graph.edges[i]
}

// solve raises the marks until every edge is satisfied, going on from the last solution.
// It ends because edges are queued again only when a node gains one of its 64 bits. Each rule
// is monotone, so the result is the least solution whatever the order.
func (g *graph) solve() {
	g.index()
	w := newWorkingSet(g, g.solved)
	for e := w.take(); e != nil; e = w.take() {
		w.satisfy(e)
	}
	g.solved = len(g.edges)
}

func (w *workingSet) satisfy(e *edge) {
	if e.kind == useEdge {
		w.raise(e.from, e.mark, 0)
		return
	}
	nodes := w.graph.nodes
	escapes, exposure, holder := nodes[e.to].escapes, nodes[e.from].exposure, nodes[e.base].exposure&kept
	switch e.kind {
	case storeEdge:
		escapes |= holder
	case loadEdge:
		exposure |= holder
		if holder&shared != 0 { // the cell also stands for objects that this function never saw
			exposure |= reloaded | nodes[e.from].escapes.exposure()
		}
		if escapes != 0 {
			w.raise(e.base, inspected, 0)
		}
	}
	w.raise(e.from, escapes, 0)
	w.raise(e.to, 0, exposure)
}

func (w *workingSet) raise(n node, escapes, exposure marks) {
	state := &w.graph.nodes[n]
	if state.role != conduit {
		exposure |= escapes.exposure()
	}
	if escapes&^state.escapes != 0 || exposure&^state.exposure != 0 {
		state.escapes |= escapes
		state.exposure |= exposure
		w.changed(n)
	}
}
