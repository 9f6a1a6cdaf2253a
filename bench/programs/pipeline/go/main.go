// Command pipeline is the Go twin of pipeline.toy.
package main

import (
	"fmt"
	"iter"
	"slices"

	"toyc/bench/internal/harness"
)

func mapped[A, B any](source iter.Seq[A], f func(A) B) iter.Seq[B] {
	return func(yield func(B) bool) {
		source(func(item A) bool { return yield(f(item)) })
	}
}

func filter[T any](source iter.Seq[T], keep func(T) bool) iter.Seq[T] {
	return func(yield func(T) bool) {
		source(func(item T) bool { return !keep(item) || yield(item) })
	}
}

func take[T any](source iter.Seq[T], limit int) iter.Seq[T] {
	return func(yield func(T) bool) {
		taken := 0
		source(func(item T) bool {
			taken++
			return yield(item) && taken < limit
		})
	}
}

type pair[T any] struct{ first, second T }

func pairwise[T any](source iter.Seq[T]) iter.Seq[pair[T]] {
	return func(yield func(pair[T]) bool) {
		var previous T
		started := false
		source(func(item T) bool {
			before, ok := previous, started
			previous, started = item, true
			return !ok || yield(pair[T]{before, item})
		})
	}
}

func fold[T, R any](source iter.Seq[T], result R, combine func(R, T) R) R {
	source(func(item T) bool {
		result = combine(result, item)
		return true
	})
	return result
}

type (
	order   struct{ region, product, quantity, price int }
	sale    struct{ product, amount int }
	summary struct{ count, total, largest int }
)

func toSale(o order) sale { return sale{o.product, o.quantity * o.price} }

func tally(s summary, x sale) summary {
	return summary{s.count + 1, s.total + x.amount, max(s.largest, x.amount)}
}

func summarize(sales iter.Seq[sale]) summary { return fold(sales, summary{}, tally) }

func discounted(orders []order, region, percent int) summary {
	abroad := filter(slices.Values(orders), func(o order) bool { return o.region != region })
	return summarize(mapped(mapped(abroad, toSale), func(s sale) sale {
		return sale{s.product, s.amount * (100 - percent) / 100}
	}))
}

func firstLarge(orders []order, threshold int) summary {
	large := filter(mapped(slices.Values(orders), toSale), func(s sale) bool { return s.amount > threshold })
	return summarize(take(large, 200))
}

func swings(orders []order, product int) summary {
	others := filter(mapped(slices.Values(orders), toSale), func(s sale) bool { return s.product != product })
	return summarize(mapped(pairwise(others), func(p pair[sale]) sale {
		change := p.second.amount - p.first.amount
		return sale{p.second.product, max(change, -change)}
	}))
}

func (s summary) merge(t summary) summary {
	return summary{s.count + t.count, s.total + t.total, max(s.largest, t.largest)}
}

func run(rounds int) {
	rng := harness.Rng(3)
	orders := make([]order, 1000)
	for i := range orders {
		orders[i] = order{rng.Below(8), rng.Below(50), 1 + rng.Below(20), 100 + rng.Below(900)}
	}
	var all summary
	for range rounds {
		all = all.merge(discounted(orders, rng.Below(8), rng.Below(30)))
		all = all.merge(firstLarge(orders, rng.Below(10000)))
		all = all.merge(swings(orders, rng.Below(50)))
	}
	fmt.Println("sales", all.count)
	fmt.Println("total", all.total)
	fmt.Println("largest", all.largest)
}

func main() { harness.Main(run) }
