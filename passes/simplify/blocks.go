package simplify

import (
	"slices"

	"toyc/ssa"
)

// maxAddedArguments bounds how much longer bypassing one block may make the jumps to it.
const maxAddedArguments = 64

// Straighten removes only the jumps and parameters that inlining leaves behind, so every
// allocation and branch stays as it was written. It reports whether f changed.
func Straighten(f *ssa.Func) bool {
	dropped := dropTrivialParams(f)
	return mergeChains(f) || dropped
}

// joinBlocks removes the blocks and jumps that the control flow does not need.
func joinBlocks(f *ssa.Func) bool {
	merged := mergeChains(f)
	return bypassEmptyJoins(f) || merged
}

// mergeChains appends each block to its predecessor, if a jump from there is the only way in.
func mergeChains(f *ssa.Func) (changed bool) {
	replaced := map[*ssa.Value]*ssa.Value{}
	for _, b := range f.Blocks {
		for b.Term.Op == ssa.OpJump && len(b.Succs) == 1 && len(b.Succs[0].Preds) == 1 { // each turn uses up a block
			next := b.Succs[0]
			for i, param := range next.Params {
				replaced[param] = b.Term.Args[i]
			}
			for v := range next.Statements() {
				v.Block = b
			}
			b.Values, b.Term, b.Succs = append(b.Values, next.Values...), next.Term, next.Succs
			next.Succs, changed = nil, true
		}
	}
	if changed {
		f.Tidy()
		f.Substitute(replaced)
	}
	return changed
}

// bypassEmptyJoins sends jumps past a block that only jumps on, so that the
// final target sees what each path passes. Loops keep their entries and latches.
func bypassEmptyJoins(f *ssa.Func) (changed bool) {
	var uses []int32
	var joins []*ssa.Block
	for _, b := range f.Blocks {
		if len(b.Preds) < 2 || len(b.Values) > 0 || b.Term.Op != ssa.OpJump || b.IsLoopHeader() || b.Succs[0].IsLoopHeader() {
			continue
		}
		if uses == nil {
			uses = countUses(f)
		}
		if onlyPassesParams(b, uses) {
			joins = append(joins, b)
		}
	}
	for _, b := range slices.Backward(joins) { // later ones first, so no jump is redirected twice
		if len(b.Preds)*(len(b.Term.Args)-len(b.Params)) <= maxAddedArguments {
			bypass(b)
			changed = true
		}
	}
	if changed {
		f.Tidy()
	}
	return changed
}

func onlyPassesParams(b *ssa.Block, uses []int32) bool {
	elsewhere := int32(0)
	for _, param := range b.Params {
		elsewhere += uses[param.ID]
	}
	for _, arg := range b.Term.Args {
		if arg.Block == b {
			elsewhere--
		}
	}
	return elsewhere == 0
}

func bypass(b *ssa.Block) {
	index := make(map[*ssa.Value]int, len(b.Params))
	for i, param := range b.Params {
		index[param] = i
	}
	for _, pred := range b.Preds {
		args := slices.Clone(b.Term.Args)
		for i, arg := range args {
			if arg.Block == b {
				args[i] = pred.Term.Args[index[arg]]
			}
		}
		pred.Term.Args, pred.Succs[0] = args, b.Succs[0]
	}
}
