package ssa_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"toyc/lang/types"
	"toyc/ssa"
	"toyc/ssa/text"
	"toyc/ssa/verify"
)

// reaches returns what can be reached from start without passing avoided.
func reaches[T comparable](start, avoided T, next func(T) []T) map[T]bool {
	reached := map[T]bool{}
	for pending := []T{start}; len(pending) > 0; pending = pending[1:] {
		if node := pending[0]; node != avoided && !reached[node] {
			reached[node] = true
			pending = append(pending, next(node)...)
		}
	}
	return reached
}

func succs(b *ssa.Block) []*ssa.Block { return b.Succs }

func preds(b *ssa.Block) []*ssa.Block { return b.Preds }

func dominates(a, b *ssa.Block) bool { return !reaches(a.Func.Entry(), a, succs)[b] }

// randomFunc returns an untidy function with a reducible graph: forward edges, and then back edges to dominators.
func randomFunc(random *rand.Rand) *ssa.Func {
	f := ssa.NewProgram(types.NewUniverse()).NewFunc("f", nil)
	size, stride := 2+random.IntN(40), 1+random.IntN(6)
	for range size - 1 {
		f.NewBlock()
	}
	for i, b := range f.Blocks[:size-1] {
		for range 1 + random.IntN(2) {
			b.Succs = append(b.Succs, f.Blocks[min(size-1, i+1+random.IntN(stride))])
		}
	}
	for range 3 * size {
		from, to := f.Blocks[random.IntN(size)], f.Blocks[1+random.IntN(size-1)]
		if len(from.Succs) < 2 && dominates(to, from) {
			from.Succs = slices.Insert(from.Succs, random.IntN(len(from.Succs)+1), to)
		}
	}
	for _, b := range f.Blocks {
		switch builder := ssa.NewBuilder(b); len(b.Succs) {
		case 0:
			builder.Return()
		case 1:
			builder.Jump(b.Succs[0])
		default:
			builder.If(f.Bool(true), b.Succs[0], b.Succs[1])
		}
	}
	random.Shuffle(size-1, func(i, j int) { f.Blocks[i+1], f.Blocks[j+1] = f.Blocks[j+1], f.Blocks[i+1] })
	return f
}

func forRandomFuncs(t *testing.T, check func(f *ssa.Func, random *rand.Rand) string) {
	t.Helper()
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		f := randomFunc(random)
		f.Tidy()
		if fault := check(f, random); fault != "" {
			t.Fatalf("seed %d: %s\n%s", seed, fault, text.PrintFunc(f))
		}
	}
}

func TestTidy(t *testing.T) {
	forRandomFuncs(t, func(f *ssa.Func, _ *rand.Rand) string {
		if err := verify.Program(f.Program); err != nil {
			return err.Error()
		}
		before := slices.Clone(f.Blocks)
		if f.Tidy(); !slices.Equal(before, f.Blocks) {
			return "a second Tidy moved blocks"
		}
		return ""
	})
}

func TestDominators(t *testing.T) {
	forRandomFuncs(t, func(f *ssa.Func, random *rand.Rand) string {
		tree := ssa.Dominators(f)
		above := make([][]*ssa.Block, len(f.Blocks)) // outermost first
		for _, a := range f.Blocks {
			without := reaches(f.Entry(), a, succs)
			for _, b := range f.Blocks {
				if tree.Dominates(a, b) == without[b] {
					return "Dominates is wrong"
				} else if !without[b] {
					above[b.ID] = append(above[b.ID], a)
				}
			}
		}
		for _, b := range f.Blocks[1:] {
			if parent := above[b.ID][len(above[b.ID])-2]; tree.Parent(b) != parent || !slices.Contains(tree.Children(parent), b) {
				return "Parent or Children is wrong"
			}
			other := f.Blocks[random.IntN(len(f.Blocks))]
			shared := slices.DeleteFunc(slices.Clone(above[b.ID]), func(a *ssa.Block) bool { return !slices.Contains(above[other.ID], a) })
			if tree.Common(b, other) != shared[len(shared)-1] {
				return "Common is wrong"
			}
		}
		return ""
	})
}

// naturalLoop is empty for a block that no back edge leads to.
func naturalLoop(header *ssa.Block) map[*ssa.Block]bool {
	members := map[*ssa.Block]bool{}
	for _, latch := range header.Preds {
		if dominates(header, latch) {
			members[header] = true
			for b := range reaches(latch, header, preds) {
				members[b] = true
			}
		}
	}
	return members
}

func TestLoops(t *testing.T) {
	deepest := 0
	forRandomFuncs(t, func(f *ssa.Func, _ *rand.Rand) string {
		depths := make([]int, len(f.Blocks))
		for _, header := range f.Blocks {
			members := naturalLoop(header)
			if header.IsLoopHeader() != members[header] || members[header] && len(header.Loop.Blocks()) != len(members) {
				return "a loop is missing, or has the wrong size"
			}
			for b := range members {
				if depths[b.ID]++; !header.Loop.Contains(b) {
					return "a loop lacks a block"
				}
			}
			if deepest = max(deepest, depths[header.ID]); header.LoopDepth() != depths[header.ID] {
				return "LoopDepth is wrong"
			}
		}
		return ""
	})
	if deepest < 4 {
		t.Errorf("the random loops nest only %d deep", deepest)
	}
}

func TestUsesAndLiveness(t *testing.T) {
	forRandomFuncs(t, func(f *ssa.Func, random *rand.Rand) string {
		home := f.Blocks[random.IntN(len(f.Blocks))]
		v := ssa.NewBuilder(home).Emit(ssa.OpClock, f.Program.Types.Int)
		var users []*ssa.Value
		want := map[*ssa.Block]bool{}
		for _, b := range f.Blocks {
			if random.IntN(4) == 0 && dominates(home, b) {
				users = append(users, ssa.NewBuilder(b).Emit(ssa.OpPrint, nil, v))
				for before := range reaches(b, home, preds) {
					want[before] = true
				}
			}
		}
		uses := ssa.Uses(f)
		if !slices.Equal(uses.Of(v), users) {
			return "Uses is wrong"
		}
		live, ok := ssa.NewLiveFinder(f, uses).LiveIn(v, len(want))
		if !ok || len(live) != len(want) || slices.ContainsFunc(live, func(b *ssa.Block) bool { return !want[b] }) {
			return "LiveIn is wrong"
		}
		return ""
	})
}
