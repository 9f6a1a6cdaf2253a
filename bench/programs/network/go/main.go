// Command network is the Go twin of network.toy.
package main

import (
	"fmt"

	"toyc/bench/internal/harness"
)

type heap[T any] struct {
	items  []T
	before func(a, b T) bool
}

func (h *heap[T]) add(item T) {
	i := len(h.items)
	h.items = append(h.items, item)
	items := h.items
	for ; i > 0 && h.before(item, items[(i-1)/2]); i = (i - 1) / 2 {
		items[i] = items[(i-1)/2]
	}
	items[i] = item
}

func (h *heap[T]) takeFirst() T {
	first, last := h.items[0], h.items[len(h.items)-1]
	h.items = h.items[:len(h.items)-1]
	items := h.items
	if len(items) == 0 {
		return first
	}
	i := 0
	for 2*i+1 < len(items) {
		child := 2*i + 1
		if child+1 < len(items) && h.before(items[child+1], items[child]) {
			child++
		}
		if !h.before(items[child], last) {
			break
		}
		items[i] = items[child]
		i = child
	}
	items[i] = last
	return first
}

const routerCount = 32

type (
	packet struct{ target, sent int }
	event  struct {
		time, router int
		packet       packet
	}
	tally  struct{ count, total, worst int }
	router struct {
		freeAt int
		waits  tally
	}
	network struct {
		routers  []router
		events   heap[event]
		journeys tally
		rng      harness.Rng
	}
)

func (t tally) noted(value int) tally {
	return tally{t.count + 1, t.total + value, max(t.worst, value)}
}

func nextHop(from, target int) (next, delay int) {
	wrong := from ^ target
	bit := wrong & -wrong
	return from ^ bit, 2 + bit
}

func (n *network) send(time, from int) {
	n.events.add(event{time, from, packet{n.rng.Below(routerCount), time}})
}

func (n *network) handle(e event) {
	if e.router == e.packet.target {
		n.journeys = n.journeys.noted(e.time - e.packet.sent)
		n.send(e.time+n.rng.Below(50), e.router)
		return
	}
	r := &n.routers[e.router]
	start := max(e.time, r.freeAt)
	r.waits = r.waits.noted(start - e.time)
	r.freeAt = start + 1 + n.rng.Below(8)
	next, delay := nextHop(e.router, e.packet.target)
	n.events.add(event{r.freeAt + delay, next, e.packet})
}

func run(thousands int) {
	n := &network{routers: make([]router, routerCount), rng: 10}
	n.events.before = func(a, b event) bool { return a.time < b.time }
	for i := range 4 * routerCount {
		n.send(i, i%routerCount)
	}
	for range thousands * 1000 {
		n.handle(n.events.takeFirst())
	}
	waited, worst := 0, 0
	for _, r := range n.routers {
		waited += r.waits.total
		worst = max(worst, r.waits.worst)
	}
	fmt.Println("journeys", n.journeys.count, n.journeys.total, n.journeys.worst)
	fmt.Println("waits", waited, worst)
}

func main() { harness.Main(run) }
