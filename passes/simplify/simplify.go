// Package simplify is the clean-up that runs between the other passes. It folds
// constants and conversions, reuses common subexpressions, drops checks that
// earlier ones imply, threads jumps, unrolls short loops and deletes dead code.
//
// It keeps the language's arithmetic exactly, never makes a defined value
// undefined, and keeps the graph reducible. It never hands out one object in
// place of a copy of it, since the first may already live in a frame.
//
//	o = wrap 4                  return 5
//	check not(is_nil o)    =>
//	return add (unwrap o), 1
//
// It knows nothing of aliases, so it leaves the fields of mutable objects and the
// elements of vectors to other passes, and it moves no code out of loops.
package simplify

import (
	"slices"

	"toyc/lang/source"
	"toyc/ssa"
)

const (
	passName = "simplify"
	// maxRounds bounds the work on one function. Most settle in three rounds.
	maxRounds = 24
)

// Func simplifies one function and reports whether it changed. It reads the body of no other, and renumbers f.
func Func(f *ssa.Func) bool { return !f.IsIdle(passName, nil) && settle(f, nil) }

// settle repeats every step until none applies. It is told of globals that are stored only once, in f.
func settle(f *ssa.Func, setOnce map[*ssa.Global]int64) bool {
	steps := [...]func(*ssa.Func) bool{
		dropTrivialParams, narrowParams, findLoopConstants, dropDeadCode, mergeStrings, joinBlocks, copyRegions,
	}
	folder := newFolder(f, setOnce)
	for round := range maxRounds {
		changed := folder.fold()
		for _, step := range steps {
			changed = step(f) || changed
		}
		if !changed {
			f.Renumber() // now, since it would undo the mark
			f.MarkIdle(passName, nil)
			return round > 0
		}
	}
	if !slices.ContainsFunc(f.Remarks, func(r ssa.Remark) bool { return r.Pass == passName && r.Outcome == ssa.OverBudget }) {
		f.Remark(passName, ssa.OverBudget, nil, f.Pos, "the function was still changing after the last round of clean-up")
	}
	return true
}

// copyRegions runs the steps that duplicate code, one at a time, so that each sees folded code.
func copyRegions(f *ssa.Func) bool { return threadJumps(f) || unrollLoops(f) }

// noteRemoved leaves a remark if v, which is going, made an object.
func noteRemoved(v *ssa.Value, why string) {
	if v.Origin != nil && v.Place != ssa.Static && v.Op != ssa.OpRoom && v.IsAllocation() {
		v.Block.Func.Remark(passName, ssa.Removed, v.Origin, source.Pos{}, why)
	}
}

// endWith replaces the terminator of b by one without arguments.
func endWith(b *ssa.Block, op ssa.Op, succs ...*ssa.Block) {
	builder := ssa.Builder{Block: b, Pos: b.Term.Pos}
	builder.End(op, nil, succs...)
}

// countUses returns the number of uses of each value, by ID.
func countUses(f *ssa.Func) []int32 {
	counts := make([]int32, f.NumValues())
	for v := range f.Statements() {
		for _, arg := range v.Args {
			counts[arg.ID]++
		}
	}
	return counts
}

// inheritName keeps a source name alive when its value is replaced.
func inheritName(replacement, old *ssa.Value) {
	if replacement.Name == "" && !replacement.IsConstant() {
		replacement.Name = old.Name
	}
}
