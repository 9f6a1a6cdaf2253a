// Command derivatives is the Go twin of derivatives.toy.
package main

import (
	"fmt"

	"toyc/bench/internal/harness"
)

const (
	constant = iota
	variable
	addition
	multiplication
)

const historyLength = 512

type (
	node struct {
		kind, value int
		left, right *node
	}
	study  struct{ function, slope *node }
	report struct{ nodes, deepest, checksum int }
)

var zero, one, x = number(0), number(1), &node{kind: variable}

func number(value int) *node { return &node{kind: constant, value: value} }

func (n *node) isNumber(value int) bool { return n.kind == constant && n.value == value }

func sum(a, b *node) *node {
	switch {
	case a.isNumber(0):
		return b
	case b.isNumber(0):
		return a
	case a.kind == constant && b.kind == constant:
		return number(a.value + b.value)
	}
	return &node{addition, 0, a, b}
}

func product(a, b *node) *node {
	switch {
	case a.isNumber(0), b.isNumber(0):
		return zero
	case a.isNumber(1):
		return b
	case b.isNumber(1):
		return a
	case a.kind == constant && b.kind == constant:
		return number(a.value * b.value)
	}
	return &node{multiplication, 0, a, b}
}

func randomPolynomial(rng *harness.Rng, depth int) *node {
	if depth == 0 {
		if rng.Below(2) == 0 {
			return x
		}
		return number(2 + rng.Below(8))
	}
	left := randomPolynomial(rng, depth-1)
	right := randomPolynomial(rng, depth-1)
	if depth%3 == 1 {
		return product(left, right)
	}
	return sum(left, right)
}

func (n *node) derive() *node {
	switch n.kind {
	case constant:
		return zero
	case variable:
		return one
	case addition:
		return sum(n.left.derive(), n.right.derive())
	}
	return sum(product(n.left.derive(), n.right), product(n.left, n.right.derive()))
}

func (n *node) evaluate(at int) int {
	switch n.kind {
	case constant:
		return n.value
	case variable:
		return at
	case addition:
		return n.left.evaluate(at) + n.right.evaluate(at)
	}
	return n.left.evaluate(at) * n.right.evaluate(at)
}

func (n *node) shape() (nodes, height int) {
	if n == nil {
		return 0, 0
	}
	leftNodes, leftHeight := n.left.shape()
	rightNodes, rightHeight := n.right.shape()
	return leftNodes + rightNodes + 1, max(leftHeight, rightHeight) + 1
}

func (r report) retire(s study) report {
	if s.function == nil {
		return r
	}
	nodes, height := s.function.shape()
	return report{r.nodes + nodes, max(r.deepest, height), r.checksum*31 + s.slope.evaluate(3)}
}

func run(count int) {
	rng := harness.Rng(9)
	history := make([]study, historyLength)
	var r report
	for i := range count {
		slot := i % historyLength
		r = r.retire(history[slot])
		function := randomPolynomial(&rng, 8+rng.Below(2))
		history[slot] = study{function, function.derive()}
	}
	for _, s := range history {
		r = r.retire(s)
	}
	fmt.Println("nodes", r.nodes)
	fmt.Println("deepest", r.deepest)
	fmt.Println("checksum", r.checksum)
}

func main() { harness.Main(run) }
