package differential

import (
	"context"
	"errors"
	"os"
	"testing"

	"toyc/internal/toolchain"
	"toyc/passes"
)

func runClean(t testing.TB, c Campaign) Summary {
	t.Helper()
	c.MaxFailures = 3
	c.Found = func(f Finding) { t.Errorf("go run ./cmd/toyfuzz -seeds %d: %v", f.Seed, f.Failure) }
	summary, err := c.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if want := int(c.Last - c.First + 1); summary.Passed != want {
		t.Errorf("%d programs passed, want %d", summary.Passed, want)
	}
	return summary
}

func TestInterpretedSeeds(t *testing.T) {
	summary := runClean(t, Campaign{First: 1, Last: 150})
	for _, name := range passes.Names() {
		if name != "escape" && summary.Changed[name] == 0 {
			t.Errorf("no program gives %s anything to do", name)
		}
	}
	if summary.ObjectsAfter >= summary.ObjectsBefore {
		t.Errorf("-O2 makes %d heap objects, and -O0 %d", summary.ObjectsAfter, summary.ObjectsBefore)
	}
}

func TestStepwiseSeeds(t *testing.T) {
	runClean(t, Campaign{First: 151, Last: 170, Stepwise: true})
}

func TestNativeSeeds(t *testing.T) {
	c := Campaign{First: 171, Last: 174, Native: true, Stress: true}
	tools, err := toolchain.Find()
	if err == nil {
		err = buildEmptyProgram(t, tools)
	}
	if _, missing := errors.AsType[*toolchain.MissingError](err); missing && os.Getenv("TOYC_REQUIRE_NATIVE") == "" {
		t.Skip(err)
	}
	runClean(t, c)
}

func buildEmptyProgram(t *testing.T, tools *toolchain.Toolchain) error {
	return tools.Build(t.Context(), toolchain.Job{IR: emptyProgramIR(t), Output: t.TempDir() + "/empty"})
}

func TestCancelledCampaign(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	summary, err := Campaign{First: 1, Last: 1 << 40}.Run(ctx)
	if !errors.Is(err, context.Canceled) || summary.Passed+summary.Failed != 0 {
		t.Errorf("got %+v and %v, want nothing and a cancellation", summary, err)
	}
}

func BenchmarkSeed(b *testing.B) {
	runClean(b, Campaign{First: 1, Last: uint64(b.N)})
}
