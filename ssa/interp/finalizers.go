package interp

import (
	"slices"

	"toyc/ssa"
)

// manyFinalizers is how many may wait before registering one more collects.
const manyFinalizers = 1 << 16

type finalizer struct{ object, closure value }

type finalizers struct {
	// waiting is in the order of registration. Those of dead objects move on to due.
	waiting, due []finalizer
	// closures are kept alive by their object, and do not keep it alive.
	closures  map[*object][]value
	survivors int // of the last collection
	draining  bool
}

func (m *machine) addFinalizer(in *instr, r []value) {
	if len(m.waiting) >= max(manyFinalizers, 2*m.survivors) {
		m.collect(in, r[in.a], r[in.b])
	}
	o, closure := m.touch(r[in.a]), m.known(r[in.b])
	if m.closures == nil {
		m.closures = map[*object][]value{}
	}
	o.finalizable, m.closures[o] = true, append(m.closures[o], closure)
	m.waiting = append(m.waiting, finalizer{r[in.a], closure})
}

// collect runs the finalizers of the objects that the program, which is at that statement, cannot reach.
func (m *machine) collect(at *instr, alsoLive ...value) {
	if len(m.waiting) == 0 {
		return
	}
	top := m.top()
	top.pc = top.fn.live().pc[at.source.ID]
	walk := m.mark()
	walk.add(alsoLive...)
	for i := range m.frames {
		f := &m.frames[i]
		for _, register := range f.fn.live().after(f.fn.code[f.pc].source) {
			walk.add(f.registers[register])
		}
	}
	walk.finish()
	m.spendOn(walk.objects + len(m.frames) + len(m.waiting))
	m.condemn(func(o *object) bool { return o.visit != m.visits })
	m.runDue()
	m.running = at
}

func (m *machine) condemn(dead func(*object) bool) {
	m.waiting = slices.DeleteFunc(m.waiting, func(f finalizer) bool {
		o := f.object.ref
		if !dead(o) {
			return false
		}
		o.finalizable, m.due = false, append(m.due, f)
		delete(m.closures, o)
		return true
	})
	m.survivors = len(m.waiting)
}

// runDue does nothing inside a finalizer, where it would nest as deep as the queue is long.
func (m *machine) runDue() {
	if m.draining {
		return
	}
	for m.draining = true; len(m.due) > 0; {
		next := m.due[0]
		m.due = m.due[1:]
		m.touch(next.object)
		if m.watcher != nil {
			m.watcher.loaded(m.watcher.outside, next.object, next.closure)
		}
		if _, returned := m.invoke(m.codeOf(next.closure), next.closure, next.object); !returned {
			m.report(m.thrown)
		}
	}
	m.draining = false
}

// runLastFinalizers ends unless finalizers go on registering others, which is the program's own endless loop.
func (m *machine) runLastFinalizers() {
	for len(m.waiting) > 0 {
		m.condemn(func(*object) bool { return true })
		m.runDue()
	}
}

func (m *machine) report(exception value) {
	m.complain("exception in finalizer: " + string(m.show(nil, exception)))
}

// liveness says which registers of a function may hold an object that will be used again.
type liveness struct {
	fn      *function
	pc      []int32        // by value ID
	entries [][]*ssa.Value // by block: what is live on entry, besides its parameters
	known   map[*ssa.Value][]int32
}

func (fn *function) live() *liveness {
	if fn.liveness != nil {
		return fn.liveness
	}
	f := fn.source
	l := &liveness{fn: fn, pc: make([]int32, f.NumValues()), entries: make([][]*ssa.Value, len(f.Blocks)), known: map[*ssa.Value][]int32{}}
	finder := ssa.NewLiveFinder(f, ssa.Uses(f))
	spread := func(v *ssa.Value) {
		if mayHoldObjects(v) {
			blocks, _ := finder.LiveIn(v, len(f.Blocks))
			for _, b := range blocks {
				l.entries[b.ID] = append(l.entries[b.ID], v)
			}
		}
	}
	for pc := range fn.code {
		l.pc[fn.code[pc].source.ID] = int32(pc)
		spread(fn.code[pc].source)
	}
	for _, b := range f.Blocks {
		for _, param := range b.Params {
			spread(param)
		}
	}
	fn.liveness = l
	return l
}

func mayHoldObjects(v *ssa.Value) bool { return v.Type != nil && !v.Type.IsScalar() && !v.IsConstant() }

// after returns the registers that are live across a statement.
func (l *liveness) after(statement *ssa.Value) []int32 {
	registers, known := l.known[statement]
	if known {
		return registers
	}
	b := statement.Block
	keep := func(values []*ssa.Value) {
		for _, v := range values {
			if mayHoldObjects(v) && (v.Block != b || v.Op == ssa.OpParam || l.pc[v.ID] < l.pc[statement.ID]) {
				registers = append(registers, l.fn.register[v.ID])
			}
		}
	}
	for _, succ := range b.Succs {
		keep(l.entries[succ.ID])
	}
	for pc := l.pc[statement.ID] + 1; pc <= l.pc[b.Term.ID]; pc++ {
		keep(l.fn.code[pc].source.Args)
	}
	slices.Sort(registers)
	l.known[statement] = slices.Clone(slices.Compact(registers))
	return l.known[statement]
}
