// Package ssa is toyc's intermediate representation, with the graph algorithms that passes share.
//
// A Program holds Funcs, a Func holds Blocks, and a Block holds Values and
// ends in one terminator. Block parameters take the place of phis.
//
// These invariants hold between passes. Func.Tidy restores those about blocks,
// and package verify checks them all:
//   - Every use is dominated by its definition. Constants belong to no block.
//   - Only a jump passes arguments. Each successor of an if, or of a call with
//     a handler, has no other predecessor, so there is always a place to put
//     code that must run on one edge alone.
//   - The graph is reducible, the entry has no predecessor, and Func.Blocks is
//     in reverse postorder with the blocks of each loop side by side.
//   - An operation that can fail is preceded by an explicit check.
//
// For example, `fn first(v: Vec[int]) -> int { return v[0] }` is built so:
//
//	b := ssa.NewBuilder(f.Entry())
//	length := b.Emit(ssa.OpLen, u.Int, v)
//	b.Check(u.BoundsError, b.Emit(ssa.OpBelow, u.Bool, f.Int(0), length), f.Int(0), length)
//	b.Return(b.Emit(ssa.OpGet, u.Int, v, f.Int(0)))
//
// Values keep no list of their uses, which makes edits cheap and simple: a pass
// that needs uses computes them once, and replaces values in one sweep.
package ssa
