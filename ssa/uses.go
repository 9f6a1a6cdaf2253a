package ssa

// UseTable lists the users of each value, as they were when it was made.
type UseTable struct {
	starts []int32
	users  []*Value
}

// Uses computes the table.
func Uses(f *Func) *UseTable {
	starts := make([]int32, f.NumValues()+2)
	for v := range f.Statements() {
		for _, arg := range v.Args {
			starts[arg.ID+2]++
		}
	}
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	users := make([]*Value, starts[len(starts)-1])
	for v := range f.Statements() {
		for _, arg := range v.Args {
			users[starts[arg.ID+1]] = v
			starts[arg.ID+1]++
		}
	}
	return &UseTable{starts[:len(starts)-1], users}
}

// Of returns the statements that use v, in order, once for each use. A value newer than the table has none.
func (t *UseTable) Of(v *Value) []*Value {
	if int(v.ID)+1 >= len(t.starts) {
		return nil
	}
	start, end := t.starts[v.ID], t.starts[v.ID+1]
	return t.users[start:end:end]
}
