// Package scratch builds short-lived objects in the frame of the function that outlasts them.
//
// A slot of its own cannot hold a string that a loop extends, the nodes of a list, or a tree that a
// recursion returns. So a function sets aside a room, which hands out bytes in order and is emptied as a
// whole on each turn of a loop or call. A callee that returns new objects gets a variant that takes its caller's room:
//
//	for item in items { total += len(label(item)) }
//
//	for item in items { room = …; total += len(label$scratch(item, room)) }
//
// To the escape analysis an object is a part of its room, and a room is kept only if it stays in
// its frame and its turn. An object that no longer fits goes to the heap, as it did before.
//
// It gives up on all the objects of a call when one of them escapes, and reuses no bytes until the room is emptied.
package scratch

import (
	"slices"

	"toyc/passes/escape"
	"toyc/ssa"
)

const (
	pass = "scratch"
	// maxCopied bounds the statements of a function that gets a variant.
	maxCopied = 3000
)

// Run moves the objects that it can, and reports whether there were any.
func Run(p *ssa.Program) bool {
	if !slices.ContainsFunc(p.Funcs, func(f *ssa.Func) bool { return f.Contains(isMovable) }) {
		return false
	}
	variants := makeVariants(p, escape.Analyze(p))
	offers := make(map[*ssa.Func][]offer, len(p.Funcs))
	for _, f := range p.Funcs {
		offers[f] = variants.makeOffers(f)
	}
	analysis := escape.Analyze(p)
	underRecursion := analysis.Calls().UnderRecursion()
	changed := ssa.ForEach(p.Funcs, func(f *ssa.Func) bool {
		return newRooms(f, variants.rooms[f], underRecursion[f]).settle(offers[f], analysis.Of(f))
	})
	p.Prune() // the variants that no call came to use
	return changed
}

func isMovable(v *ssa.Value) bool {
	return v.Place == ssa.Heap && v.IsAllocation() && !v.Op.Info().HeapOnly
}
