package escape_test

import (
	"fmt"

	"toyc/frontend"
	"toyc/passes/escape"
)

func Example() {
	program, err := frontend.Compile(frontend.File{Name: "keep.toy", Data: []byte(`
fn keep(slot: Ref[Ref[int]], item: Ref[int]) -> Ref[int] {
    slot.value = Ref(1)
    return item
}`)})
	if err != nil {
		panic(err)
	}
	analysis := escape.Analyze(program)
	keep := program.Func("keep")
	result, slot, item := analysis.Of(keep), keep.Params()[0], keep.Params()[1]

	fmt.Println("slot:", result.Escapes(slot), "- item:", result.Escapes(item))
	fmt.Println("aliases:", result.MayAlias(slot, item))
	fmt.Println("borrows slot:", analysis.Summary(keep).Borrows(0))
	for v := range keep.Statements() {
		if v.IsAllocation() {
			fmt.Println(v.Pos, "escapes by", result.Escapes(v), result.Trail(v))
		}
	}
	// Output:
	// slot: none - item: return
	// aliases: false
	// borrows slot: true
	// keep.toy:3:18 escapes by arg [{keep.toy:3:5 stored in `slot.value` here} {keep.toy:2:9 `slot` is a parameter, so the caller can reach it}]
}
