package ssa

// idleness says that a pass has nothing to do while a function has that fingerprint.
type idleness struct {
	pass        string
	fingerprint uint64
}

// IsIdle reports whether f, and the statements of it that picked selects, are as they were at the pass's
// last MarkIdle. A pass whose work depends on nothing else can then skip f. Picked may be nil.
// It compares fingerprints, so once in 2^64 times an optimization is missed.
func (f *Func) IsIdle(pass string, picked func(*Value) bool) bool {
	for _, known := range f.idle {
		if known.pass == pass {
			return known.fingerprint == f.fingerprint(picked)
		}
	}
	return false
}

// MarkIdle records that the pass has nothing to do in f as it stands. Renumbering may undo that.
func (f *Func) MarkIdle(pass string, picked func(*Value) bool) {
	mark := idleness{pass, f.fingerprint(picked)}
	for i, known := range f.idle {
		if known.pass == pass {
			f.idle[i] = mark
			return
		}
	}
	f.idle = append(f.idle, mark)
}

// fingerprint leaves out types and callees, which no pass changes in a way that the rest would not show.
func (f *Func) fingerprint(picked func(*Value) bool) uint64 {
	sum := uint64(len(f.Program.Flat))
	mix := func(n int64) {
		sum = (sum ^ uint64(n) + 1) * 0x9E3779B97F4A7C15
		sum ^= sum >> 32
	}
	for _, b := range f.Blocks {
		mix(int64(len(b.Params)))
		for v := range b.Statements() {
			mix(int64(v.ID)<<16 | int64(v.Op)<<8 | int64(v.Place))
			mix(v.Int)
			for _, arg := range v.Args {
				mix(int64(arg.ID))
				if arg.IsConstant() {
					mix(arg.Int + int64(arg.Op) + int64(len(arg.Text))<<32)
				}
			}
			if picked != nil && picked(v) {
				mix(-1)
			}
		}
		for _, succ := range b.Succs {
			mix(int64(succ.ID))
		}
	}
	return sum
}
