package stack_test

import (
	"testing"

	"toyc/internal/passtest"
	"toyc/passes/escape"
	"toyc/passes/stack"
	"toyc/ssa"
)

func TestGolden(t *testing.T) {
	passtest.Run(t, "testdata", func(p *ssa.Program) bool { return stack.Run(p, escape.Analyze(p)) })
}
