package stack

import (
	"toyc/lang/types"
	"toyc/passes/escape"
	"toyc/ssa"
)

// The room for contents of unknown size.
const (
	bufferElements = 32
	bufferBytes    = 512
	textBytes      = 127 // with its NUL, a whole number of words
	numberBytes    = 31  // holds any int or float as print writes it
	largestFill    = 1 << 16
)

// rooms guesses how much the vectors and strings of a function will hold.
type rooms struct {
	program *ssa.Program
	pushed  map[*types.Type]bool
	callees map[*escape.Summary]bool
}

func newRooms(f *ssa.Func, analysis *escape.Analysis) *rooms {
	r := &rooms{program: f.Program, pushed: map[*types.Type]bool{}, callees: map[*escape.Summary]bool{}}
	for v := range f.Statements() {
		if v.Op == ssa.OpPush || v.Op == ssa.OpInsert {
			r.pushed[v.Args[0].Type] = true
		} else if v.IsCall() {
			r.callees[analysis.CallSummary(v)] = true
		}
	}
	return r
}

// wanted returns the elements or bytes that the slot of an allocation should have room for.
func (r *rooms) wanted(site *ssa.Value) int64 {
	switch site.Op {
	case ssa.OpNew, ssa.OpBox:
		return 0
	case ssa.OpVec:
		return r.withGrowth(site.Type, site.Int)
	case ssa.OpFill:
		if count := site.Args[0]; count.Op == ssa.OpConst && count.Int <= largestFill {
			return r.withGrowth(site.Type, count.Int)
		}
		return r.buffer(site.Type)
	case ssa.OpCopy, ssa.OpSlice:
		return r.buffer(site.Type)
	case ssa.OpFormat:
		if site.Args[0].Type.IsScalar() {
			return numberBytes
		}
	case ssa.OpConcat:
		return textBytes + constantBytes(site.Args)
	}
	return textBytes
}

func constantBytes(parts []*ssa.Value) (bytes int64) {
	for _, part := range parts {
		if part.Op == ssa.OpConst {
			bytes += int64(len(part.Text))
		}
	}
	return bytes
}

func (r *rooms) buffer(vector *types.Type) int64 {
	const fewest = 4
	return max(fewest, min(bufferElements, bufferBytes/max(1, r.program.ElementBytes(vector.Elem))))
}

func (r *rooms) withGrowth(vector *types.Type, length int64) int64 {
	if r.mayGrow(vector) {
		return max(length, r.buffer(vector))
	}
	return length
}

func (r *rooms) mayGrow(vector *types.Type) bool {
	grows, known := r.pushed[vector]
	if !known {
		for callee := range r.callees {
			grows = grows || callee.MayGrow(vector)
		}
		r.pushed[vector] = grows
	}
	return grows
}
