package ssa_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"toyc/lang/types"
	"toyc/ssa"
	"toyc/ssa/text"
	"toyc/ssa/verify"
)

// randomProgram returns functions that call each other, some with handlers, and of which some throw.
func randomProgram(random *rand.Rand) *ssa.Program {
	u := types.NewUniverse()
	p := ssa.NewProgram(u)
	for i := range 1 + random.IntN(15) {
		p.NewFunc(fmt.Sprint("f", i), nil)
	}
	p.Main = p.Funcs[0]
	for _, f := range p.Funcs {
		b, handler := ssa.NewBuilder(f.Entry()), f.NewBlock()
		handler.AddParam(u.Any, "")
		handler.AddParam(u.Str, "")
		ssa.NewBuilder(handler).Return()
		for range random.IntN(3) {
			if b.Call(p.Funcs[random.IntN(len(p.Funcs))]); random.IntN(3) == 0 {
				b.CatchInto(handler)
			}
		}
		if random.IntN(6) == 0 {
			b.Check(u.NilError, f.Bool(false))
		}
		b.Return()
		f.Tidy()
	}
	return p
}

func calleesOf(f *ssa.Func, wanted func(*ssa.Value) bool) (callees []*ssa.Func) {
	for v := range f.Statements() {
		if v.Op == ssa.OpCall && wanted(v) {
			callees = append(callees, v.Callee)
		}
	}
	return callees
}

func callees(f *ssa.Func) []*ssa.Func { return calleesOf(f, func(*ssa.Value) bool { return true }) }

func throws(f *ssa.Func) bool {
	unguarded := func(f *ssa.Func) []*ssa.Func {
		return calleesOf(f, func(v *ssa.Value) bool { return !v.HasHandler() })
	}
	for g := range reaches(f, nil, unguarded) {
		if slices.ContainsFunc(slices.Collect(g.Statements()), func(v *ssa.Value) bool { return v.Op == ssa.OpCheck }) {
			return true
		}
	}
	return false
}

func TestCallGraph(t *testing.T) {
	for seed := range uint64(300) {
		p := randomProgram(rand.New(rand.NewPCG(seed, 1)))
		graph := ssa.Calls(p)
		order := slices.Concat(graph.Components...)
		leads := func(from, to *ssa.Func) bool { return reaches(from, nil, callees)[to] }
		for _, f := range p.Funcs {
			recursive := slices.ContainsFunc(callees(f), func(g *ssa.Func) bool { return leads(g, f) })
			right := len(order) == len(p.Funcs) && graph.IsRecursive(f) == recursive && graph.Throws(f) == throws(f)
			for _, g := range p.Funcs {
				right = right && graph.InOneComponent(f, g) == (leads(f, g) && leads(g, f))
				if leads(f, g) && !leads(g, f) {
					right = right && graph.Height(f) > graph.Height(g) && slices.Index(order, f) > slices.Index(order, g)
				}
			}
			if !right {
				t.Fatalf("seed %d: wrong about %s in\n%s", seed, f.Name, text.Print(p))
			}
		}
	}
}

func TestPrune(t *testing.T) {
	for seed := range uint64(100) {
		p := randomProgram(rand.New(rand.NewPCG(seed, 2)))
		reached, before := reaches(p.Main, nil, callees), len(p.Funcs)
		if pruned := p.Prune(); pruned != (len(reached) < before) || len(p.Funcs) != len(reached) || verify.Program(p) != nil {
			t.Fatalf("seed %d: %d of %d functions are reached, and this is left:\n%s", seed, len(reached), before, text.Print(p))
		}
	}
}

func TestCloneIsEqualAndIndependent(t *testing.T) {
	src, err := os.ReadFile("text/testdata/everything.ssa")
	if err != nil {
		t.Fatal(err)
	}
	everything, err := text.Parse("everything.ssa", src)
	if err != nil {
		t.Fatal(err)
	}
	programs := []*ssa.Program{everything}
	for seed := range uint64(50) {
		f := randomFunc(rand.New(rand.NewPCG(seed, 3)))
		f.Tidy()
		programs = append(programs, f.Program, randomProgram(rand.New(rand.NewPCG(seed, 4))))
	}
	for _, p := range programs {
		want, clone := text.Print(p), p.Clone()
		clear(p.Flat)
		for _, f := range p.Funcs {
			for v := range f.Statements() {
				clear(v.Args)
				clear(v.Block.Succs)
			}
		}
		if err := verify.Program(clone); err != nil || text.Print(clone) != want {
			t.Fatalf("%v: got\n%s\nwant\n%s", err, text.Print(clone), want)
		}
	}
}

func TestSubstituteAndRenumber(t *testing.T) {
	p, err := text.Parse("t.ssa", []byte("fn f(%a: int) {\n%b = neg %a\n%c = add %b, 1\nprint %c, %b, 2\nreturn\n}"))
	if err != nil {
		t.Fatal(err)
	}
	f, values := p.Funcs[0], p.Funcs[0].Entry().Values
	f.Substitute(map[*ssa.Value]*ssa.Value{values[1]: values[0], values[0]: f.Params()[0]})
	f.Entry().Values = values[2:]
	f.Renumber()
	const want = "fn f(%a: int) {\n  print %a, %a, 2\n  return\n}\n"
	if err := verify.Program(p); err != nil || text.PrintFunc(f) != want || f.NumValues() != 4 {
		t.Errorf("%v: %d values in\n%s", err, f.NumValues(), text.PrintFunc(f))
	}
}

func TestForEachReportsTheFirstFailure(t *testing.T) {
	p := ssa.NewProgram(types.NewUniverse())
	for i := range 100 {
		p.NewFunc(fmt.Sprint("f", i), nil)
	}
	defer func() {
		if failure, ok := recover().(*ssa.Failure); !ok || failure.Error() != "in function f10: long name" {
			t.Errorf("got %v", failure)
		}
	}()
	ssa.ForEach(p.Funcs, func(f *ssa.Func) bool {
		if len(f.Name) > 2 {
			panic("long name")
		}
		return false
	})
}
