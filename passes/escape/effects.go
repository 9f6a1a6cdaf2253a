package escape

import (
	"slices"

	"toyc/ssa"
)

// stateSet is a set of parts and globals. It has a fixed size, so in a huge program several share a bit.
type stateSet [8]uint64

const stateBits = 64 * len(stateSet{})

func (s *stateSet) add(bit int) { s[bit/64] |= 1 << (bit % 64) }

func (s *stateSet) has(bit int) bool { return s[bit/64]&(1<<(bit%64)) != 0 }

func (s *stateSet) addAll(other *stateSet) {
	for i := range s {
		s[i] |= other[i]
	}
}

func (s *stateSet) fill() {
	for i := range s {
		s[i] = ^uint64(0)
	}
}

// stateNumbers gives a bit to each part and global that the program writes. The others share bit 0.
type stateNumbers struct {
	parts   map[Part]int
	globals map[*ssa.Global]int
}

func numberState(p *ssa.Program) *stateNumbers {
	n := &stateNumbers{map[Part]int{}, map[*ssa.Global]int{}}
	next := func() int { return 1 + (len(n.parts)+len(n.globals))%(stateBits-1) }
	for _, g := range p.Globals {
		n.globals[g] = next()
	}
	var buffer [3]Part
	for _, f := range p.Funcs {
		for v := range f.Statements() {
			for _, part := range partsWritten(v, &buffer) {
				if n.parts[part] == 0 {
					n.parts[part] = next()
				}
			}
		}
	}
	return n
}

// effects is the part of a summary that says what a call reads and changes.
type effects struct {
	numbers                       *stateNumbers
	reads, writes, assigns        stateSet
	touchesWorld, throws, endless bool
}

// assumeAnything adds the effects of code that the analysis cannot see.
func (e *effects) assumeAnything() {
	e.reads.fill()
	e.writes.fill()
	e.assigns.fill()
	e.touchesWorld, e.endless = true, true
}

// addCallee adds the effects of a call. Its writes count only if they may be to objects from outside.
func (e *effects) addCallee(callee *effects, writesForeign bool) {
	e.reads.addAll(&callee.reads)
	e.assigns.addAll(&callee.assigns)
	if writesForeign {
		e.writes.addAll(&callee.writes)
	}
	e.touchesWorld = e.touchesWorld || callee.touchesWorld
	e.endless = e.endless || callee.endless
}

// addFunc adds the effects of a solved function.
func (e *effects) addFunc(r *Result, summaryOf func(*ssa.Value) *Summary) {
	isForeign := func(n node) bool { return r.nodes[n].exposure&foreign != 0 }
	var buffer [3]Part
	for v := range r.f.Statements() {
		if v.IsCall() {
			e.addCallee(&summaryOf(v).effects, slices.ContainsFunc(r.written[v], isForeign))
			continue
		}
		if v.Reads()|v.Writes() == 0 {
			continue
		}
		e.addGlobalEffects(v)
		for _, part := range partsRead(v, &buffer) {
			e.reads.add(e.numbers.parts[part])
		}
		for _, part := range partsWritten(v, &buffer) {
			if isForeign(r.slots[v.Args[0].ID].first) {
				e.writes.add(e.numbers.parts[part])
			}
		}
	}
	e.reads.add(0)
	e.endless = e.endless || !loopsEnd(r.f)
}

func (e *effects) addGlobalEffects(v *ssa.Value) {
	switch {
	case v.Op == ssa.OpGetGlobal:
		e.reads.add(e.numbers.globals[v.Global])
	case v.Op == ssa.OpSetGlobal:
		e.assigns.add(e.numbers.globals[v.Global])
	case v.Writes() == ssa.Everything:
		e.assumeAnything()
	case readsDeeply(v):
		e.reads.fill()
	}
	e.touchesWorld = e.touchesWorld || v.Writes()&ssa.World != 0
}

// readsDeeply reports whether v may look at all that its arguments reach.
func readsDeeply(v *ssa.Value) bool { return v.Reads()&ssa.Objects == ssa.Objects }
