package interp

import "toyc/ssa"

func (m *machine) newRoom(in *instr, r []value) {
	m.prepare(in)
	room := &object{shape: m.strs, room: in.source.Int}
	m.place(in, r, room, 0)
	room.state = isRoom
}

// operands returns the registers of the arguments, without the room of a scratch allocation.
func (in *instr) operands() []int32 { return in.args[:len(in.source.Operands())] }

// lodge reports whether a scratch object fits its room. It goes with the room
// even if not, so that a fault shows whatever the size.
func (m *machine) lodge(made *object, v value, bytes int64) bool {
	room := m.known(v).ref
	if m.checkPresent(room); room.state != isRoom {
		m.fault("its last operand is no room")
	}
	made.state, made.host = inRoom, room
	return room.setAside(bytes)
}

// setAside takes bytes from a room, if it has that many.
func (o *object) setAside(bytes int64) bool {
	if bytes = (bytes + ssa.WordBytes - 1) &^ (ssa.WordBytes - 1); bytes > o.room {
		return false
	}
	o.room -= bytes
	return true
}
