package ssa

import (
	"slices"
	"strconv"
)

// InsertBefore calls emit for each statement of f. What emit adds to the builder comes before that statement.
func (f *Func) InsertBefore(emit func(*Builder, *Value)) {
	for _, block := range f.Blocks {
		values := block.Values
		block.Values = make([]*Value, 0, len(values))
		b := &Builder{Block: block}
		for _, v := range values {
			b.Pos = v.Pos
			emit(b, v)
			block.Values = append(block.Values, v)
		}
		b.Pos = block.Term.Pos
		emit(b, block.Term)
	}
}

// RemoveValues drops the statements that dead picks, other than terminators.
func (f *Func) RemoveValues(dead func(*Value) bool) {
	for _, b := range f.Blocks {
		b.Values = slices.DeleteFunc(b.Values, dead)
	}
}

// Contains reports whether f has a statement that wanted picks.
func (f *Func) Contains(wanted func(*Value) bool) bool {
	for v := range f.Statements() {
		if wanted(v) {
			return true
		}
	}
	return false
}

// RunsOnce reports whether v stands outside all loops of main or of the initializer.
// Unless main is recursive, improving it saves at most once in a run.
func (v *Value) RunsOnce() bool {
	f := v.Block.Func
	return v.Block.Loop == nil && (f == f.Program.Main || f == f.Program.Init)
}

// Namer makes names for new functions.
type Namer struct{ taken map[string]bool }

// NewNamer returns a namer that avoids the names that p has now, and those that it has made.
func NewNamer(p *Program) *Namer {
	n := &Namer{make(map[string]bool, len(p.Funcs))}
	for _, f := range p.Funcs {
		n.taken[f.Name] = true
	}
	return n
}

// Fresh returns the wanted name, with a number after it if it is taken.
func (n *Namer) Fresh(wanted string) string {
	name := wanted
	for i := 2; n.taken[name]; i++ {
		name = wanted + strconv.Itoa(i)
	}
	n.taken[name] = true
	return name
}
