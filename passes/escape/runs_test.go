package escape_test

import (
	"testing"

	"toyc/internal/generate"
	"toyc/internal/passtest"
	"toyc/internal/predict"
	"toyc/passes/inline"
	"toyc/passes/simplify"
	"toyc/ssa/interp"
)

func TestVerdictsHoldAtRunTime(t *testing.T) {
	for seed := range uint64(300) {
		p := passtest.Load(t, "generated.toy", generate.Program(seed))
		if seed%2 == 0 {
			inline.Run(p, simplify.Func)
		}
		if _, err := interp.Run(p, interp.Options{Escapes: predict.Escapes(p), Fuel: 10_000_000}); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}
