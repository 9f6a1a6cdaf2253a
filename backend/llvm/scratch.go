package llvm

import (
	"github.com/llir/llvm/ir"
	"github.com/llir/llvm/ir/enum"
	lltypes "github.com/llir/llvm/ir/types"
	"github.com/llir/llvm/ir/value"

	"toyc/ssa"
)

// The words with which a room for scratch objects starts. Its bytes follow.
const (
	nextWord = iota // the address of the first free byte
	leftWord        // how many are free
	roomWords
)

func (m *module) roomShape() *shape {
	if m.roomStart == nil {
		m.roomStart = m.separate(looseShape([]word{{typ: pointer}, {typ: i64, natural: true}}), "scratch room")
	}
	return m.roomStart
}

// emptyRoom translates an OpRoom.
func (b *body) emptyRoom(v *ssa.Value) value.Value {
	const start = roomWords * ssa.WordBytes
	room := b.frameSlot(v, lltypes.NewArray(uint64(start+v.Int), i8), start+v.Int)
	// The bytes may now take another type, so LLVM must move no access of an old object past one of a new one.
	b.assembly("r,~{memory}", void, room)
	b.write(b.at(b.roomShape(), room), nextWord, b.step(i8, room, integer(start)), integer(v.Int))
	return room
}

// lodge takes bytes from the room of a scratch allocation and gives them to fits. If there are too few, it writes spill instead.
func (b *body) lodge(v *ssa.Value, bytes value.Value, fits func(memory value.Value), spill func()) {
	room := b.at(b.roomShape(), b.arg(v, len(v.Args)-1))
	bytes = b.let(ir.NewAnd(b.offset(bytes, ssa.WordBytes-1), integer(-ssa.WordBytes)))
	left, lodged := b.readWord(room, leftWord), b.newBlock("lodged")
	b.when(b.compare(enum.IPredULE, bytes, left), b.notes.likely, "fits", func() {
		memory := b.readWord(room, nextWord)
		b.write(room, nextWord, b.step(i8, memory, bytes), b.let(ir.NewSub(left, bytes)))
		fits(memory)
		b.jump(lodged)
	})
	spill()
	b.jump(lodged)
	b.enter(lodged)
}

// scratchMemory returns bytes from the room if they fit, and otherwise what spill does.
func (b *body) scratchMemory(v *ssa.Value, bytes value.Value, spill func() value.Value) value.Value {
	var sources []*ir.Incoming
	note := func(memory value.Value) { sources = append(sources, ir.NewIncoming(memory, b.block)) }
	b.lodge(v, bytes, note, func() { note(spill()) })
	return b.let(ir.NewPhi(sources...))
}

// mostLodged is more elements than any room holds, and few enough for their size not to overflow.
const mostLodged = 1 << 32

// scratchBuffer gives a new vector a buffer of that capacity from the room if it fits, and otherwise writes spill.
func (b *body) scratchBuffer(v *ssa.Value, made vector, capacity value.Value, spill func()) {
	bytes := made.bytes(b.invoke("llvm.umin.i64", i64, capacity, integer(mostLodged)))
	b.lodge(v, bytes, func(buffer value.Value) { b.write(made.header, capacityWord, capacity, buffer) }, spill)
}
