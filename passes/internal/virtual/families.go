package virtual

import (
	"slices"

	"toyc/ssa"
)

// families groups the sites whose objects become one at some merge, and so stand or fall together.
// It maps a site to one nearer its family's head.
type families map[*ssa.Value]*ssa.Value

func (f families) head(site *ssa.Value) *ssa.Value {
	head := site
	for f[head] != nil {
		head = f[head]
	}
	for site != head {
		f[site], site = head, f[site]
	}
	return head
}

func (f families) unite(a, b *ssa.Value) {
	if a, b = f.head(a), f.head(b); a != b {
		f[b] = a
	}
}

// family is the sites of one family, and the sum of what a walk did to their objects.
type family struct {
	fate
	sites []*ssa.Value
}

// fate is what a walk did to the objects of a site.
type fate struct {
	built, lent []cause
	// An object died without being built: on a path that returns, or only on one that throws.
	died, diedCold bool
	helped         bool // being virtual saved some other allocation
	costly         bool // being virtual costs branches or copies
	framed         bool // it is a vector that starts in the frame
	heldObjects    bool // when it was built
	pinned         *cause
}

func (w *walk) record(site *ssa.Value) {
	if w.fates[site] == nil {
		w.fates[site] = &fate{}
		w.sites = append(w.sites, site)
	}
}

// pin decides that the site's whole family stays as it is written.
func (w *walk) pin(site *ssa.Value, why cause) {
	if w.fates[site].pinned == nil {
		w.fates[site].pinned = &why
	}
	w.decided = true
}

// isPinned also sees the pins of the present walk.
func (w *walk) isPinned(site *ssa.Value) bool {
	_, before := w.pinned[site]
	return before || w.fates[site] != nil && w.fates[site].pinned != nil
}

func (w *walk) noteBuilt(group []*object, why cause) {
	for _, o := range group {
		fate := w.fates[o.site]
		fate.built = append(fate.built, why)
		fate.costly = fate.costly || !isTrue(o.exists)
		fate.heldObjects = fate.heldObjects || slices.ContainsFunc(o.fields, ref.isVirtual)
		if !w.Partial && o.site.IsAllocation() {
			w.pin(o.site, why)
		}
	}
}

func (w *walk) noteLent(o *object, why cause) {
	fate := w.fates[o.site]
	fate.lent, fate.costly = append(fate.lent, why), true
}

// noteDropped records that a virtual holder let go of references, which a real one would have had to build.
func (w *walk) noteDropped(holder *object, dropped ...ref) {
	for _, r := range dropped {
		if r.isVirtual() {
			w.fates[holder.site].helped = true
		}
	}
}

// noteDeaths records the objects that were never built, and do not survive the edge to block.
func (s *state) noteDeaths(block *ssa.Block, survives func(*object) bool) {
	for _, o := range s.objects {
		if o.pointer == nil && !survives(o) {
			fate := s.fates[o.site]
			fate.died, fate.diedCold = fate.died || !s.cold[block.ID], true
		}
	}
}

// gather returns the families of the walk, in the order of their first sites.
func (w *walk) gather() []*family {
	var all []*family
	byHead := map[*ssa.Value]*family{}
	for _, site := range w.sites {
		head := w.families.head(site)
		if byHead[head] == nil {
			byHead[head] = &family{}
			all = append(all, byHead[head])
		}
		byHead[head].add(site, w.fates[site])
	}
	return all
}

func (f *family) add(site *ssa.Value, part *fate) {
	f.sites, f.built, f.lent = append(f.sites, site), append(f.built, part.built...), append(f.lent, part.lent...)
	f.died, f.diedCold = f.died || part.died, f.diedCold || part.diedCold
	f.helped, f.costly = f.helped || part.helped, f.costly || part.costly
	f.framed, f.heldObjects = f.framed || part.framed, f.heldObjects || part.heldObjects
	if f.pinned == nil {
		f.pinned = part.pinned
	}
}

// isUnprofitable reports whether the family's objects are built in the end anyway,
// or flags and copies would save one allocation in the whole run.
func (f *family) isUnprofitable() bool {
	if len(f.built) == 0 || !f.sites[0].IsAllocation() {
		return false
	}
	gains := f.died || f.helped || f.diedCold && !f.costly
	repeats := slices.ContainsFunc(f.sites, func(site *ssa.Value) bool { return !site.RunsOnce() })
	return !gains || f.costly && !repeats
}

func (w *walk) pinUnprofitable() {
	for _, f := range w.gather() {
		if f.isUnprofitable() {
			w.pin(f.sites[0], f.built[len(f.built)-1])
		}
	}
}

// applyPins turns the walk's pins into decisions for the next.
func (w *walk) applyPins() {
	for _, f := range w.gather() {
		if f.pinned != nil {
			for _, site := range f.sites {
				w.pinned[site] = *f.pinned
			}
		}
	}
}
