package unbox

import (
	"slices"

	"toyc/ssa"
)

// sources returns the statements that may have produced the values, looking through
// conversions, selections and block parameters. It leaves out nil and undef.
func sources(values ...*ssa.Value) []*ssa.Value {
	var found []*ssa.Value
	seen := map[*ssa.Value]bool{}
	pending := slices.Clone(values)
	for i := 0; i < len(pending); i++ { // a value adds others only the first time
		v := pending[i]
		if seen[v] || v.Op == ssa.OpNil || v.Op == ssa.OpUndef {
			continue
		}
		seen[v] = true
		switch {
		case v.Op == ssa.OpWrap || v.Op == ssa.OpUnwrap:
			pending = append(pending, v.Args[0])
		case v.Op == ssa.OpSelect:
			pending = append(pending, v.Args[1:]...)
		case v.Op == ssa.OpParam && len(v.Block.Preds) > 0:
			index := slices.Index(v.Block.Params, v)
			for _, pred := range v.Block.Preds {
				pending = append(pending, pred.Term.Args[index])
			}
		default:
			found = append(found, v)
		}
	}
	return found
}

// results returns what f's return statements return.
func results(f *ssa.Func) []*ssa.Value {
	var values []*ssa.Value
	for _, b := range f.Blocks {
		if b.Term.Op == ssa.OpReturn {
			values = append(values, b.Term.Args...)
		}
	}
	return values
}
