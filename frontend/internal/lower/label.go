package lower

import (
	"slices"

	"toyc/lang/ast"
	"toyc/ssa"
)

// label is a place ahead where paths will meet.
type label struct {
	block *ssa.Block
	// variables are those whose values may differ between the paths.
	variables []*ast.Variable
	// jumps pass some values of their own, and then those of the variables.
	jumps []*ssa.Value
}

// changing returns the variables that a region assigns, other than those in cells.
func changing(region *ast.Region) []*ast.Variable {
	return slices.DeleteFunc(slices.Clone(region.Assigned), func(v *ast.Variable) bool { return v.Shared })
}

func (l *function) newLabel(variables []*ast.Variable) *label {
	return &label{block: l.f.NewBlock(), variables: variables}
}

// values appends the present values of the variables to others.
func (l *function) values(others []*ssa.Value, variables []*ast.Variable) []*ssa.Value {
	others = slices.Grow(others, len(variables))
	for _, variable := range variables {
		others = append(others, l.locals[variable])
	}
	return others
}

func (l *function) restore(variables []*ast.Variable, values []*ssa.Value) {
	for i, variable := range variables {
		l.locals[variable] = values[i]
	}
}

// jump ends the present path, if there is one, at target.
func (l *function) jump(target *label, carried ...*ssa.Value) {
	if l.Block != nil {
		l.Jump(target.block, carried...)
		l.adopt(target, l.Block.Term)
		l.Block = nil
	}
}

// adopt makes a jump to target's block pass the variables too.
func (l *function) adopt(target *label, jump *ssa.Value) {
	jump.Args = l.values(slices.Clip(jump.Args), target.variables)
	target.jumps = append(target.jumps, jump)
}

// land goes on at target, once all jumps to it are made, and returns the values that they carry.
// A value that all the jumps agree on needs no parameter.
func (l *function) land(target *label) (carried []*ssa.Value) {
	if l.Block = nil; len(target.jumps) == 0 {
		return nil
	}
	l.Block = target.block
	merged := slices.Clone(target.jumps[0].Args)
	firstVariable, kept := len(merged)-len(target.variables), 0
	for i, first := range merged {
		if !slices.ContainsFunc(target.jumps, func(jump *ssa.Value) bool { return jump.Args[i] != first }) {
			continue
		}
		merged[i] = l.param(first, "")
		if i >= firstVariable {
			merged[i].Name = target.variables[i-firstVariable].Name
		}
		for _, jump := range target.jumps {
			jump.Args[kept] = jump.Args[i]
		}
		kept++
	}
	for _, jump := range target.jumps {
		jump.Args = jump.Args[:kept]
	}
	l.restore(target.variables, merged[firstVariable:])
	return merged[:firstVariable]
}

// param adds to the present block a parameter for values like example.
func (l *function) param(example *ssa.Value, name string) *ssa.Value {
	param := l.Block.AddParam(example.Type, name)
	param.Pos = l.Pos
	return param
}

// split branches on a condition, goes on where it holds, and returns the block for when it does not.
func (l *function) split(condition *ssa.Value) *ssa.Block {
	yes, no := l.f.NewBlock(), l.f.NewBlock()
	l.If(condition, yes, no)
	l.Block = yes
	return no
}
