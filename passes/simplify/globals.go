package simplify

import (
	"toyc/ssa"
)

// maxCopiedObjects bounds the size of a constant that is copied to each place where its global is read.
const maxCopiedObjects = 16

// globalUse is how the program uses one global.
type globalUse struct {
	stores           int
	read, readInInit bool
	constant         *ssa.Value // the static value, in the init function, that it always holds
}

func (s *survey) noteGlobal(v *ssa.Value) {
	use := s.globals[v.Global]
	if use == nil {
		use = &globalUse{}
		s.globals[v.Global] = use
	}
	if v.Op == ssa.OpSetGlobal {
		use.stores++
		return
	}
	use.read, use.readInInit = true, use.readInInit || v.Block.Func == s.program.Init
}

// isUnread reports whether a store to a global can go. One of an object stays: it puts off
// a finalizer, and whether a function is @noalloc should not hang on a read somewhere else.
func (s *survey) isUnread(store *ssa.Value) bool {
	plain := store.Global.Type.IsScalar() || store.Args[0].IsStatic()
	return plain && !s.globals[store.Global].read && !s.program.IsOpen()
}

// findConstantGlobals sets the constant of each global that has one. It first lets the init function read
// back its own stores, so a chain of constants takes one sweep, and reports whether that changed it.
func (s *survey) findConstantGlobals() (changed bool) {
	init := s.program.Init
	setOnce := map[*ssa.Global]int64{}
	for v := range init.Statements() {
		if use := s.globals[v.Global]; v.Op == ssa.OpSetGlobal && use.stores == 1 && use.readInInit {
			setOnce[v.Global] = int64(len(setOnce))
		}
	}
	changed = len(setOnce) > 0 && settle(init, setOnce)
	if changed { // it may have copied or deleted stores
		return true
	}
	for v := range init.Statements() {
		if v.Op == ssa.OpSetGlobal && s.globals[v.Global].stores == 1 && v.Args[0].IsStatic() &&
			roomAfter(v.Args[0], maxCopiedObjects) >= 0 {
			s.globals[v.Global].constant = v.Args[0]
		}
	}
	return false
}

// roomAfter subtracts the number of statements in a copy of a static value, until the room runs out.
func roomAfter(v *ssa.Value, room int) int {
	if v.IsConstant() || room < 0 {
		return room
	}
	room--
	for _, arg := range v.Args {
		room = roomAfter(arg, room)
	}
	return room
}

// copyStatic rebuilds a static value of another function.
func copyStatic(out *ssa.Builder, v *ssa.Value) *ssa.Value {
	f := out.Block.Func
	if v.IsConstant() {
		return f.Import(v)
	}
	made := f.NewValue(v.Op, v.Type)
	made.Place, made.Pos, made.Origin = v.Place, v.Pos, v.Origin
	for _, arg := range v.Args {
		made.Args = append(made.Args, copyStatic(out, arg))
	}
	return out.Append(made)
}
