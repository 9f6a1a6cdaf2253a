// Command routes is the Go twin of routes.toy.
package main

import (
	"fmt"

	"toyc/bench/internal/harness"
)

type entry[K comparable, V any] struct {
	key   K
	value V
	used  bool
}

type table[K comparable, V any] struct {
	slots []entry[K, V]
	count int
	hash  func(K) int
}

func (t *table[K, V]) locate(key K) *entry[K, V] {
	mask := len(t.slots) - 1
	for i := t.hash(key) & mask; ; i = (i + 1) & mask {
		if e := &t.slots[i]; !e.used || e.key == key {
			return e
		}
	}
}

func (t *table[K, V]) grow() {
	old := t.slots
	t.slots = make([]entry[K, V], 2*len(old))
	for _, e := range old {
		if e.used {
			*t.locate(e.key) = e
		}
	}
}

func (t *table[K, V]) get(key K) (V, bool) {
	e := t.locate(key)
	return e.value, e.used
}

func (t *table[K, V]) put(key K, value V) {
	e := t.locate(key)
	if e.used {
		e.value = value
		return
	}
	*e = entry[K, V]{key, value, true}
	t.count++
	if 2*t.count > len(t.slots) {
		t.grow()
	}
}

type (
	stop  struct{ x, y int }
	route struct {
		origin, target stop
		hour           int
	}
	times struct{ journeys, minutes int }
)

func hashRoute(r route) int {
	origin := r.origin.x*31 + r.origin.y
	target := r.target.x*31 + r.target.y
	return ((origin*1021+target)*31 + r.hour) * 0x2545F4914F6CDD1D >> 32
}

func randomRoute(rng *harness.Rng, hours int) route {
	origin := stop{rng.Below(6), rng.Below(6)}
	target := stop{rng.Below(6), rng.Below(6)}
	return route{origin, target, rng.Below(hours)}
}

func record(t *table[route, times], r route, minutes int) {
	old, _ := t.get(r)
	t.put(r, times{old.journeys + 1, old.minutes + minutes})
}

func estimate(t *table[route, times], r route) (int, bool) {
	found, ok := t.get(r)
	if !ok {
		found, ok = t.get(route{r.target, r.origin, r.hour - 1})
	}
	if !ok {
		return 0, false
	}
	return found.minutes / found.journeys, true
}

func abs(x int) int { return max(x, -x) }

func run(days int) {
	rng := harness.Rng(4)
	t := &table[route, times]{slots: make([]entry[route, times], 16), hash: hashRoute}
	answered, minutes := 0, 0
	for range days * 2000 {
		r := randomRoute(&rng, 8)
		blocks := abs(r.origin.x-r.target.x) + abs(r.origin.y-r.target.y)
		record(t, r, 3*blocks+rng.Below(10))
		if guess, ok := estimate(t, randomRoute(&rng, 10)); ok {
			answered++
			minutes += guess
		}
	}
	fmt.Println("routes", t.count)
	fmt.Println("answered", answered)
	fmt.Println("minutes", minutes)
}

func main() { harness.Main(run) }
