// Command maze is the Go twin of maze.toy.
package main

import (
	"fmt"
	"slices"

	"toyc/bench/internal/harness"
)

type (
	point struct{ x, y int }
	maze  struct {
		side  int
		walls []bool
	}
	walk struct{ steps, turns int }
)

var directions = []point{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}

func (a point) plus(b point) point  { return point{a.x + b.x, a.y + b.y} }
func (a point) minus(b point) point { return point{a.x - b.x, a.y - b.y} }
func (m *maze) cell(p point) int    { return p.y*m.side + p.x }

func (m *maze) isOpen(p point) bool {
	return p.x >= 0 && p.y >= 0 && p.x < m.side && p.y < m.side && !m.walls[m.cell(p)]
}

func (m *maze) neighbours(p point) []point {
	found := make([]point, 0, 4)
	for _, direction := range directions {
		if next := p.plus(direction); m.isOpen(next) {
			found = append(found, next)
		}
	}
	return found
}

func (m *maze) retrace(distances []int, here point) []point {
	path := []point{here}
	for distances[m.cell(here)] > 0 {
		wanted := distances[m.cell(here)] - 1
		for _, next := range m.neighbours(here) {
			if distances[m.cell(next)] == wanted {
				here = next
				break
			}
		}
		path = append(path, here)
	}
	return path
}

func (m *maze) search(start, goal point) []point {
	distances := slices.Repeat([]int{-1}, len(m.walls))
	distances[m.cell(start)] = 0
	queue := []point{start}
	for head := 0; head < len(queue); head++ {
		here := queue[head]
		if here == goal {
			return m.retrace(distances, goal)
		}
		distance := distances[m.cell(here)] + 1
		for _, next := range m.neighbours(here) {
			if distances[m.cell(next)] < 0 {
				distances[m.cell(next)] = distance
				queue = append(queue, next)
			}
		}
	}
	return nil
}

func measure(path []point) walk {
	turns := 0
	for i := 2; i < len(path); i++ {
		if path[i].minus(path[i-1]) != path[i-1].minus(path[i-2]) {
			turns++
		}
	}
	return walk{len(path) - 1, turns}
}

func randomMaze(rng *harness.Rng, side int) *maze {
	walls := make([]bool, side*side)
	for i := range walls {
		walls[i] = rng.Below(100) < 28
	}
	return &maze{side, walls}
}

func (m *maze) randomOpenPoint(rng *harness.Rng) point {
	for {
		if p := (point{rng.Below(m.side), rng.Below(m.side)}); m.isOpen(p) {
			return p
		}
	}
}

func run(searches int) {
	rng := harness.Rng(7)
	m := randomMaze(&rng, 64)
	var total walk
	unreachable := 0
	for range searches {
		if path := m.search(m.randomOpenPoint(&rng), m.randomOpenPoint(&rng)); path != nil {
			w := measure(path)
			total = walk{total.steps + w.steps, total.turns + w.turns}
		} else {
			unreachable++
		}
	}
	fmt.Println("steps", total.steps)
	fmt.Println("turns", total.turns)
	fmt.Println("unreachable", unreachable)
}

func main() { harness.Main(run) }
