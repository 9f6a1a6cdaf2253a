package interp

import "unsafe"

// What the interpreter itself needs, as opposed to what it counts.
const (
	valueBytes   = int64(unsafe.Sizeof(value{}))
	objectBytes  = int64(unsafe.Sizeof(object{}))
	historyBytes = int64(unsafe.Sizeof(history{}) + unsafe.Sizeof(link{}))
)

// memory bounds what a run holds. Go's collector frees the objects; marking only measures them.
type memory struct {
	// live is the bytes that were live when last measured, and held adds all taken since.
	live, held int64
	visits     uint32
}

// count records a heap object of the native program.
func (m *machine) count(bytes int64) {
	m.result.HeapObjects++
	m.result.HeapBytes += bytes
	if m.options.Profile {
		m.watcher.counted(m.running.source, bytes)
	}
}

// take comes before the interpreter allocates count things of a size.
func (m *machine) take(count, size int64) {
	if count > m.options.MemoryLimit {
		m.fatal("out of memory")
	}
	// The slack keeps a program that is close to the limit from being measured over and over.
	if m.held += count * size; m.held > m.options.MemoryLimit && m.held > m.live+m.options.MemoryLimit/4 {
		m.live = m.markHeld(nil).bytes + count*size
		if m.held = m.live; m.live > m.options.MemoryLimit {
			m.fatal("out of memory")
		}
	}
}

// marking is one walk over what is reachable.
type marking struct {
	m       *machine
	pending []*object
	objects int
	bytes   int64
	each    func(*object) // if set, is shown every object
}

// mark starts a walk from the globals and from what finalizers are about to be given.
func (m *machine) mark() *marking {
	m.visits++
	walk := &marking{m: m}
	walk.add(m.globals.items...)
	for _, due := range m.due {
		walk.add(due.object, due.closure)
	}
	return walk
}

// markHeld marks all that a register or a finalizer holds, whether or not it will be used again.
func (m *machine) markHeld(each func(*object)) *marking {
	walk := m.mark()
	walk.each = each
	walk.add(m.thrown, m.thrownAt)
	for i := range m.frames {
		walk.add(m.frames[i].registers...)
	}
	for _, waiting := range m.waiting {
		walk.add(waiting.object)
	}
	walk.finish()
	return walk
}

func (w *marking) add(values ...value) {
	for _, v := range values {
		if v.isObject() && v.ref.visit != w.m.visits {
			v.ref.visit = w.m.visits
			w.pending = append(w.pending, v.ref)
		}
	}
}

// finish ends because each object is added once.
func (w *marking) finish() {
	for len(w.pending) > 0 {
		o := w.pending[len(w.pending)-1]
		w.pending = w.pending[:len(w.pending)-1]
		w.objects++
		w.bytes += objectBytes + int64(cap(o.items))*valueBytes + int64(len(o.text))
		if o.history != nil {
			w.bytes += historyBytes
		}
		if w.add(o.items...); w.each != nil {
			w.each(o)
		}
		if o.finalizable {
			w.add(w.m.closures[o]...)
		}
	}
}

// newObject returns an object with that many undefined items. Small ones take a single allocation.
func (m *machine) newObject(s *shape, items int) *object {
	m.take(1, objectBytes+int64(items)*valueBytes)
	var o *object
	switch items {
	case 1, 2:
		both := new(struct {
			object
			inline [2]value
		})
		o, both.items = &both.object, both.inline[:items]
	case 3, 4:
		both := new(struct {
			object
			inline [4]value
		})
		o, both.items = &both.object, both.inline[:items]
	default:
		o = &object{items: make([]value, items)}
	}
	o.shape = s
	return o
}

// build returns an object whose items are the values of some registers.
func (m *machine) build(s *shape, registers []int32, r []value) *object {
	o := m.newObject(s, len(registers))
	for i, register := range registers {
		o.items[i] = r[register]
	}
	return o
}
