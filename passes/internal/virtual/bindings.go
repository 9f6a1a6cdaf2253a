package virtual

import (
	"slices"

	"toyc/ssa"
)

// bindings says what names refer to. It is sorted by their IDs, which is mostly the order in which they come.
type bindings []binding

type binding struct {
	name *ssa.Value
	ref
}

func (list bindings) search(name *ssa.Value) (index int, found bool) {
	if len(list) == 0 || list[len(list)-1].name.ID < name.ID {
		return len(list), false
	}
	return slices.BinarySearchFunc(list, name.ID, func(b binding, id int32) int { return int(b.name.ID - id) })
}

func (list bindings) with(name *ssa.Value, r ref) bindings {
	i, found := list.search(name)
	if !found {
		return slices.Insert(list, i, binding{name, r})
	}
	list[i].ref = r
	return list
}
