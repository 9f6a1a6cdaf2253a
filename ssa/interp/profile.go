package interp

import (
	"cmp"
	"slices"

	"toyc/ssa"
)

type profile struct {
	bySite  map[*ssa.Value]*Site
	inOrder []*Site // of their first object
	// unclaimed counts the heap objects of the running statement, until it has a product.
	unclaimed int64
}

func (p *profile) counted(v *ssa.Value, bytes int64) {
	site := p.bySite[v]
	if site == nil {
		site = &Site{Value: v}
		p.bySite[v], p.inOrder = site, append(p.inOrder, site)
	}
	site.Objects++
	site.Bytes += bytes
	p.unclaimed++
}

func (p *profile) outlived(made product) { p.bySite[made.site].Outlived += made.heapObjects }

func (p *profile) sites() []Site {
	sites := make([]Site, len(p.inOrder))
	for i, site := range p.inOrder {
		sites[i] = *site
	}
	slices.SortStableFunc(sites, func(a, b Site) int { return cmp.Compare(b.Objects, a.Objects) })
	return sites
}

func (e *ending) countSurvivors() {
	e.round = e.newStamp()
	for _, p := range slices.Backward(e.made) { // holders are mostly newer than what they hold
		if p.heapObjects > 0 && e.survives(p.object) {
			e.outlived(p)
		}
	}
}

// survives reports whether the outcome or an old object reaches the subject, and takes that
// to be so when the credit runs out. It ends because it takes each object once.
func (e *ending) survives(subject *object) bool {
	stamp := e.newStamp()
	subject.history.seen, e.trail = stamp, append(e.trail[:0], step{object: subject, from: -1})
	for i := 0; i < len(e.trail); i++ {
		o := e.trail[i].object
		settled := o.history.settled == e.round
		if o == e.outcome || e.isOld(o) || settled && o.history.outlives {
			for ; i >= 0; i = e.trail[i].from {
				e.settle(i, true)
			}
			return true
		}
		if settled {
			continue
		}
		for l := range e.links(o, 0) {
			if h := l.holder.history; h.seen != stamp && e.locate(l, o) >= 0 {
				h.seen, e.trail = stamp, append(e.trail, step{object: l.holder, from: i})
			}
		}
	}
	if e.credit <= 0 && len(subject.history.referrers) > 0 {
		return true
	}
	for i := range e.trail {
		e.settle(i, false)
	}
	return false
}

func (e *ending) settle(step int, outlives bool) {
	h := e.trail[step].object.history
	h.settled, h.outlives = e.round, outlives
}
