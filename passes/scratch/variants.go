package scratch

import (
	"slices"

	"toyc/passes/escape"
	"toyc/ssa"
)

// variants are the copies of functions that build their result in a room that they are passed.
type variants struct {
	of    map[*ssa.Func]*ssa.Func  // by original
	rooms map[*ssa.Func]*ssa.Value // by variant: its last parameter
}

func makeVariants(p *ssa.Program, analysis *escape.Analysis) *variants {
	vs := &variants{map[*ssa.Func]*ssa.Func{}, map[*ssa.Func]*ssa.Value{}}
	returned := map[*ssa.Func][]*ssa.Value{}
	for _, f := range p.Funcs {
		returned[f] = returnedValues(f, analysis.Of(f))
	}
	givers, namer := findGivers(p, returned), ssa.NewNamer(p)
	copies := make([]map[*ssa.Value]*ssa.Value, len(givers))
	for i, f := range givers {
		vs.of[f], copies[i] = p.CopyFunc(f, namer.Fresh(f.Name+"$scratch"))
		vs.rooms[vs.of[f]] = vs.of[f].Entry().AddParam(p.Types.Str, "room")
	}
	for i, f := range givers {
		for _, v := range returned[f] {
			if copied := copies[i][v]; vs.takesRoom(copied) {
				vs.giveRoom(copied, vs.rooms[vs.of[f]])
				remark(copied, "it is built in the frame of a caller, while the room there lasts")
			}
		}
	}
	return vs
}

// returnedValues lists the new objects and the results of calls that f returns.
// They may be in an argument too, as when that is the result.
func returnedValues(f *ssa.Func, verdicts *escape.Result) []*ssa.Value {
	if f.Result == nil || f.Size() > maxCopied {
		return nil
	}
	var found []*ssa.Value
	for v := range f.Statements() {
		if (isMovable(v) || v.Op == ssa.OpCall && v.Type != nil) && verdicts.Escapes(v)&^escape.Arg == escape.Return {
			found = append(found, v)
		}
	}
	return found
}

// findGivers returns the functions that return an object which they, or their callees, have built.
func findGivers(p *ssa.Program, returned map[*ssa.Func][]*ssa.Value) []*ssa.Func {
	var givers []*ssa.Func
	gives, relays := map[*ssa.Func]bool{}, map[*ssa.Func][]*ssa.Func{}
	add := func(f *ssa.Func) {
		if !gives[f] {
			gives[f], givers = true, append(givers, f)
		}
	}
	for _, f := range p.Funcs {
		for _, v := range returned[f] {
			if v.Op == ssa.OpCall {
				relays[v.Callee] = append(relays[v.Callee], f)
			} else {
				add(f)
			}
		}
	}
	for i := 0; i < len(givers); i++ { // each function is added once
		for _, caller := range relays[givers[i]] {
			add(caller)
		}
	}
	return givers
}

func (vs *variants) takesRoom(v *ssa.Value) bool { return isMovable(v) || vs.of[v.Callee] != nil }

func (vs *variants) giveRoom(v, room *ssa.Value) {
	if v.Args = append(slices.Clip(v.Args), room); v.Op == ssa.OpCall {
		v.Callee = vs.of[v.Callee]
	} else {
		v.Place = ssa.Scratch
	}
}

func remark(v *ssa.Value, message string) {
	if v.Op != ssa.OpCall {
		v.Block.Func.Remark(pass, ssa.Stacked, v.Origin, v.Pos, message)
	}
}

// offer is a statement with a room of its own, so that the analysis can say how long its objects live.
type offer struct {
	user, room *ssa.Value
	original   *ssa.Func // the callee that it had
}

func (vs *variants) makeOffers(f *ssa.Func) []offer {
	var offers []offer
	f.InsertBefore(func(b *ssa.Builder, v *ssa.Value) {
		if vs.takesRoom(v) && !v.RunsOnce() {
			made := offer{v, emitRoom(b, 0), v.Callee}
			vs.giveRoom(v, made.room)
			offers = append(offers, made)
		}
	})
	return offers
}

func (o offer) withdraw() {
	o.user.Args, o.user.Callee, o.user.Place = o.user.Args[:len(o.user.Args)-1], o.original, ssa.Heap
}
