package ssa

import (
	"iter"
	"slices"

	"toyc/lang/types"
)

// Block is a run of values that only an exception leaves early.
type Block struct {
	// ID is the block's index in Func.Blocks.
	ID     int32
	Func   *Func
	Params []*Value
	Values []*Value
	Term   *Value
	Succs  []*Block
	// Preds, in the order of Func.Blocks, and Loop, the innermost one or nil, are set by Func.Tidy.
	Preds []*Block
	Loop  *Loop
}

// AddParam appends a parameter; every jump to b must then pass one more argument.
func (b *Block) AddParam(t *types.Type, name string) *Value {
	v := b.Func.NewValue(OpParam, t)
	v.Block, v.Name = b, name
	b.Params = append(b.Params, v)
	return v
}

// Statements yields the values of b and then its terminator.
func (b *Block) Statements() iter.Seq[*Value] {
	return func(yield func(*Value) bool) {
		for _, v := range b.Values {
			if !yield(v) {
				return
			}
		}
		yield(b.Term)
	}
}

// IsLoopHeader reports whether a back edge leads to b.
func (b *Block) IsLoopHeader() bool { return b.Loop != nil && b.Loop.Header == b }

// IsHandler reports whether b is where a call continues when it throws.
func (b *Block) IsHandler() bool {
	return len(b.Preds) == 1 && b.Preds[0].Term.IsCall() && b.Preds[0].Succs[1] == b
}

// SplitAt moves the values from index i on, and the terminator, to a new block, which it returns.
// It leaves b without a terminator.
func (b *Block) SplitAt(i int) *Block {
	rest := b.Func.NewBlock()
	rest.Values, rest.Term, rest.Succs = slices.Clone(b.Values[i:]), b.Term, b.Succs
	b.Values, b.Term, b.Succs = b.Values[:i], nil, nil
	for v := range rest.Statements() {
		v.Block = rest
	}
	return rest
}

// RemoveParams drops the parameters that dead picks, and their arguments in b's predecessors.
func (b *Block) RemoveParams(dead func(*Value) bool) {
	if !slices.ContainsFunc(b.Params, dead) {
		return
	}
	for _, pred := range b.Preds {
		var kept []*Value
		for i, arg := range pred.Term.Args {
			if !dead(b.Params[i]) {
				kept = append(kept, arg)
			}
		}
		pred.Term.Args = kept
	}
	b.Params = slices.DeleteFunc(b.Params, dead)
}
