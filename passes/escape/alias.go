package escape

// aliasSets is a union-find over the nodes that may hold the same object.
// Each set has a cell for every part that is loaded or stored through a member.
type aliasSets struct {
	members []member
	cells   map[cellKey]*cell
}

type member struct {
	parent node
	// The cells of the set are listed at its root.
	count int32
	first *cell
}

type cellKey struct {
	root node
	part Part
}

type cell struct {
	part Part
	node node
	next *cell
	// Stored values join the cell's set only once it is loaded, since until then they cannot meet.
	loaded  bool
	waiting []node
}

func (s *aliasSets) find(n node) node {
	for s.members[n].parent != n {
		grandparent := s.members[s.members[n].parent].parent
		s.members[n].parent, n = grandparent, grandparent
	}
	return n
}

func (s *aliasSets) attach(root node, c *cell) {
	if s.cells == nil {
		s.cells = map[cellKey]*cell{}
	}
	s.cells[cellKey{root, c.part}] = c
	set := &s.members[root]
	c.next, set.first = set.first, c
	set.count++
}

func (g *graph) cell(base node, part Part) *cell {
	root := g.find(base)
	c := g.cells[cellKey{root, part}]
	if c == nil {
		c = &cell{part: part, node: g.add(conduit, nil)}
		g.attach(root, c)
	}
	return c
}

// fill notes that value is stored in a part of base, and returns that cell's node.
func (g *graph) fill(base node, part Part, value node) node {
	c := g.cell(base, part)
	if c.loaded {
		g.unify(c.node, value)
	} else {
		c.waiting = append(c.waiting, value)
	}
	return c.node
}

// read notes that result is loaded from a part of base, and returns that cell's node.
func (g *graph) read(base node, part Part, result node) node {
	c := g.cell(base, part)
	g.unifyAll(c.open([][2]node{{c.node, result}}))
	return c.node
}

// open marks the cell as loaded, and adds the pairs that must now be unified.
func (c *cell) open(pairs [][2]node) [][2]node {
	for _, value := range c.waiting {
		pairs = append(pairs, [2]node{c.node, value})
	}
	c.loaded, c.waiting = true, nil
	return pairs
}

func (g *graph) unify(a, b node) { g.unifyAll([][2]node{{a, b}}) }

// unifyAll merges the sets of each pair, and then their cells.
// It ends because pairs are added only when two sets become one.
func (g *graph) unifyAll(pairs [][2]node) {
	for len(pairs) > 0 {
		pair := pairs[len(pairs)-1]
		pairs = pairs[:len(pairs)-1]
		root, other := g.find(pair[0]), g.find(pair[1])
		if root == other {
			continue
		}
		if g.members[root].count < g.members[other].count {
			root, other = other, root
		}
		moved := g.members[other].first
		g.members[other] = member{parent: root}
		for moved != nil {
			c := moved
			moved = c.next
			delete(g.cells, cellKey{other, c.part})
			if twin := g.cells[cellKey{root, c.part}]; twin != nil {
				pairs = g.mergeCells(twin, c, pairs)
			} else {
				g.attach(root, c)
			}
		}
	}
}

func (g *graph) mergeCells(into, c *cell, pairs [][2]node) [][2]node {
	g.edges = append(g.edges, edge{from: c.node, to: into.node}, edge{from: into.node, to: c.node})
	pairs = append(pairs, [2]node{into.node, c.node})
	if into.loaded || c.loaded {
		return into.open(c.open(pairs))
	}
	if len(into.waiting) < len(c.waiting) {
		into.waiting, c.waiting = c.waiting, into.waiting
	}
	into.waiting = append(into.waiting, c.waiting...)
	return pairs
}

// mayAlias reports whether two nodes may hold the same object.
func (g *graph) mayAlias(a, b node) bool {
	x, y := &g.nodes[a], &g.nodes[b]
	switch {
	case a == b:
		return true
	case x.role == fresh && (y.role == fresh || y.role == parameter), y.role == fresh && x.role == parameter:
		return false
	}
	return g.find(a) == g.find(b) ||
		x.exposure&y.exposure&passedIn != 0 ||
		x.exposure&reloaded != 0 && y.exposure&shared != 0 ||
		y.exposure&reloaded != 0 && x.exposure&shared != 0
}

// mayReach reports whether a chain of loads, of any length, may lead from one of the roots to target.
// It ends because it gives up, and says yes, after a few steps.
func (g *graph) mayReach(roots []node, target node) bool {
	const steps = 64
	seen := make(map[node]bool, len(roots))
	for i := 0; i < len(roots); i++ {
		if g.mayAlias(roots[i], target) || g.nodes[roots[i]].exposure&shared != 0 && g.nodes[target].exposure&shared != 0 {
			return true
		}
		set := g.find(roots[i])
		if seen[set] {
			continue
		}
		seen[set] = true
		for c := g.members[set].first; c != nil; c = c.next {
			if len(roots)+len(c.waiting) > steps {
				return true
			}
			roots = append(append(roots, c.node), c.waiting...)
		}
	}
	return false
}
