package llvm

import (
	"github.com/llir/llvm/ir"
	"github.com/llir/llvm/ir/enum"
	lltypes "github.com/llir/llvm/ir/types"
	"github.com/llir/llvm/ir/value"

	"toyc/ssa"
)

// The words with which a room for scratch strings starts. Its bytes follow.
const (
	nextWord = iota // the address of the first free byte
	leftWord        // how many are free
	roomWords
)

func (m *module) roomShape() *shape {
	if m.roomStart == nil {
		m.roomStart = m.separate(looseShape([]word{{typ: pointer}, {typ: i64, natural: true}}), "room for strings")
	}
	return m.roomStart
}

// emptyRoom translates an OpRoom.
func (b *body) emptyRoom(v *ssa.Value) value.Value {
	const start = roomWords * ssa.WordBytes
	room := b.frameSlot(v, lltypes.NewArray(uint64(start+v.Int), i8), start+v.Int)
	b.write(b.at(b.roomShape(), room), nextWord, b.step(i8, room, integer(start)), integer(v.Int))
	return room
}

// takeScratch returns memory for a string of that length, from the room if it fits.
func (c *code) takeScratch(room, length value.Value) value.Value {
	return c.call(c.helper("take.scratch", pointer, []word{{typ: pointer}, {typ: i64}}, func(c *code, args words) {
		c.fn.FuncAttrs = append(c.fn.FuncAttrs, enum.FuncAttrInlineHint)
		room, length := c.at(c.roomShape(), args[0]), args[1]
		bytes := c.let(ir.NewAnd(c.offset(length, ssa.StringBytes(0)+ssa.WordBytes-1), integer(-ssa.WordBytes)))
		left := c.readWord(room, leftWord)
		c.when(c.compare(enum.IPredULE, bytes, left), c.notes.likely, "fits", func() {
			text := c.readWord(room, nextWord)
			c.write(room, nextWord, c.step(i8, text, bytes), c.let(ir.NewSub(left, bytes)))
			c.ret(text)
		})
		c.count(c.offset(length, ssa.StringBytes(0)))
		c.ret(c.invoke("toyrt_allocate", pointer, c.offset(length, ssa.StringBytes(0)), integer(0)))
	}), room, length)
}
