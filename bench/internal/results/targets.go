package results

import "math"

// The targets for generated code.
const (
	peerMeanTarget  = 0.75
	peerWorstTarget = 1.2
	floorTarget     = 1.3
	removedTarget   = 0.90
	memoryFactor    = 2
	memorySlack     = 16 * megabyte
)

func (r *Results) targets() *table {
	t := newTable("Targets", "measure", "result", "target", "verdict")
	atMost := func(measure string, figure float64, shown string, limit float64) {
		t.add(measure, shown, "at most "+ratio(limit), verdict(figure, figure <= limit))
	}
	peers := geometricMean(r.against(Go, Java))
	atMost("time against "+r.peers(), peers, ratio(peers), peerMeanTarget)
	slowest, shown := r.worst(r.against(Go, Java))
	atMost("the same, worst program", slowest, shown, peerWorstTarget)
	floor := geometricMean(r.against(C))
	atMost("time against the C floor", floor, ratio(floor), floorTarget)

	removed := r.meanRemoved(func(p Program) Variant { return p.best(Toy) })
	t.add("heap objects removed, mean share", percent(removed), "at least "+percent(removedTarget),
		verdict(removed, removed >= removedTarget))

	largest, shown := r.worst(r.each(func(p Program) float64 {
		return p.best(Toy).peak() / (memoryFactor*p.best(Go).peak() + memorySlack)
	}))
	atMost("peak memory against twice Go's plus 16 MB, worst", largest, shown, 1)
	return t
}

// peers names what Toy was compared with, so that beating one peer is never shown as beating both.
func (r *Results) peers() string {
	switch {
	case r.has(Go) == r.has(Java):
		return "the better of Go and HotSpot"
	case r.has(Go):
		return "Go alone"
	}
	return "HotSpot alone"
}

func verdict(figure float64, met bool) string {
	switch {
	case math.IsNaN(figure):
		return "not measured"
	case met:
		return "met"
	}
	return "MISSED"
}
