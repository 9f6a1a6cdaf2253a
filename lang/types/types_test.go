package types_test

import (
	"testing"

	"toyc/lang/types"
)

func TestTypesAreInterned(t *testing.T) {
	u := types.NewUniverse()
	build := func() map[string]*types.Type {
		return map[string]*types.Type{
			"int?":             u.Optional(u.Optional(u.Int)),
			"any":              u.Optional(u.Any),
			"Vec[int]":         u.Vec(u.Int),
			"Ref[int]":         u.Instance(u.Ref, u.Int),
			"(int, str)":       u.Tuple(u.Int, u.Str),
			"{int, str}":       u.Record(u.Int, u.Str),
			"fn(int, str)":     u.Func([]*types.Type{u.Int, u.Str}, nil),
			"fn(int) -> str":   u.Func([]*types.Type{u.Int}, u.Str),
			"fn() -> int?":     u.Func(nil, u.Optional(u.Int)),
			"(fn() -> int)?":   u.Optional(u.Func(nil, u.Int)),
			"Vec[BoundsError]": u.Vec(u.BoundsError),
		}
	}
	again := build()
	for want, got := range build() {
		if got.String() != want || got != again[want] {
			t.Errorf("got %s and %s, want one %s", got, again[want], want)
		}
	}
	if first, second := (&types.Decl{Name: "S"}), (&types.Decl{Name: "S"}); u.Instance(first) == u.Instance(second) {
		t.Error("two structs of one name are the same type")
	}
}

func TestSubstitute(t *testing.T) {
	u := types.NewUniverse()
	a, b := u.NewParam("A"), u.NewParam("B")
	params := []*types.Type{a, b}
	generic := u.Func([]*types.Type{u.Optional(a)}, u.Instance(u.Ref, b))
	for want, args := range map[string][]*types.Type{
		"fn(B?) -> Ref[A]":      {b, a},
		"fn(int?) -> Ref[str?]": {u.Optional(u.Int), u.Optional(u.Str)},
		"fn(any) -> Ref[any]":   {u.Any, u.Any},
	} {
		got := u.Substitute(generic, params, args)
		if got.String() != want || got.IsGeneric() != args[0].IsGeneric() || got.Result.Fields()[0].Type != args[1] {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestDoublingTypesStayCheap(t *testing.T) {
	u := types.NewUniverse()
	param := u.NewParam("T")
	generic, want := param, u.Int
	for range 100 {
		generic, want = u.Tuple(generic, generic), u.Tuple(want, want)
	}
	got := u.Substitute(generic, []*types.Type{param}, []*types.Type{u.Int})
	if got != want || got.Depth() != 100 || len(got.String()) > 1<<17 {
		t.Errorf("got a type %d deep, with %d bytes of text", got.Depth(), len(got.String()))
	}
}
