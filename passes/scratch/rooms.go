package scratch

import (
	"slices"

	"toyc/passes/escape"
	"toyc/ssa"
)

// The size of a room and the number in one frame, which are less where a recursion may repeat the frame.
const (
	roomBytes, recursiveRoomBytes = 16 << 10, 512
	maxRooms, maxRecursiveRooms   = 4, 2
)

// rooms gives out the rooms of one function: one for each loop, and one, under nil, for the whole call.
type rooms struct {
	f      *ssa.Func
	byLoop map[*ssa.Loop]*ssa.Value
	bytes  int64
	limit  int
}

// newRooms takes the room that f is passed, if any, which outlasts the call.
func newRooms(f *ssa.Func, passed *ssa.Value, underRecursion bool) *rooms {
	r := &rooms{f, map[*ssa.Loop]*ssa.Value{nil: passed}, roomBytes, maxRooms}
	if underRecursion {
		r.bytes, r.limit = recursiveRoomBytes, maxRecursiveRooms
	}
	return r
}

// settle moves each offer to the room of its scope, or takes it back. That can
// only narrow where the other objects go, so the verdicts on them still hold.
func (r *rooms) settle(offers []offer, verdicts *escape.Result) (kept bool) {
	trials, scopes := map[*ssa.Value]bool{}, map[*ssa.Value]*ssa.Loop{}
	var local []offer
	for _, o := range offers {
		trials[o.room] = true
		// A room that is emptied once in a run would save next to nothing.
		if verdicts.Escapes(o.room) == escape.None && (verdicts.Scope(o.room) != nil || !r.f.Entry().Term.RunsOnce()) {
			local, scopes[o.room] = append(local, o), verdicts.Scope(o.room)
		} else {
			o.withdraw()
		}
	}
	r.f.RemoveValues(func(v *ssa.Value) bool { return trials[v] })
	slices.SortStableFunc(local, func(a, b offer) int { return b.user.Block.LoopDepth() - a.user.Block.LoopDepth() })
	for _, o := range local {
		o.user.Args[len(o.user.Args)-1] = r.of(scopes[o.room])
		remark(o.user, "it does not outlive the call, and is built in the frame while the room there lasts")
	}
	return len(local) > 0
}

// of returns the room of a loop, or that of one around it when the frame has enough rooms.
func (r *rooms) of(loop *ssa.Loop) *ssa.Value {
	for r.byLoop[loop] == nil && loop != nil && len(r.byLoop) >= r.limit {
		loop = loop.Parent
	}
	if r.byLoop[loop] == nil {
		block := r.f.Entry()
		if loop != nil {
			block = loop.Header
		}
		rest := block.Values
		block.Values = nil
		r.byLoop[loop] = emitRoom(&ssa.Builder{Block: block, Pos: r.f.Pos}, r.bytes)
		block.Values = append(block.Values, rest...)
	}
	return r.byLoop[loop]
}

func emitRoom(b *ssa.Builder, bytes int64) *ssa.Value {
	room := b.Emit(ssa.OpRoom, b.Block.Func.Program.Types.Str)
	room.Place, room.Int, room.Name, room.Origin.Implicit = ssa.Stack, bytes, "room", true
	return room
}
