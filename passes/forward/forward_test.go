package forward_test

import (
	"strconv"
	"testing"

	"toyc/internal/generate"
	"toyc/internal/passtest"
	"toyc/passes/escape"
	"toyc/passes/forward"
	"toyc/passes/inline"
	"toyc/passes/simplify"
	"toyc/ssa"
)

func run(p *ssa.Program) bool { return forward.Run(p, escape.Analyze(p)) }

func TestGeneratedProgramsBehaveAsBefore(t *testing.T) {
	changes := 0
	for seed := range uint64(300) {
		t.Run(strconv.FormatUint(seed, 10), func(t *testing.T) {
			p := passtest.Load(t, "generated.toy", generate.Program(seed))
			if seed%2 == 0 {
				inline.Run(p, simplify.Func)
			}
			if changed, _ := passtest.Apply(t, p, run); changed {
				changes++
			}
		})
	}
	if changes == 0 {
		t.Error("the pass changed no program")
	}
}
