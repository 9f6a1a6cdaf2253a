package suite

import (
	"cmp"
	"context"
	"fmt"
	"os/exec"
	"strings"
	"syscall"
	"time"
)

// runLimit is far above any honest run, and ends one that a miscompile made endless.
const runLimit = 5 * time.Minute

const timeLabel = "nanoseconds "

// outcome is what one run printed and cost.
type outcome struct {
	output      string // without the line that gives the time
	stderr      string
	nanoseconds int64
	peakBytes   int64
}

func (s *Suite) execute(ctx context.Context, command []string) (outcome, error) {
	ctx, cancel := context.WithTimeout(ctx, runLimit)
	defer cancel()
	var stdout, stderr strings.Builder
	cmd := exec.CommandContext(ctx, s.launcher, command...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	// Killing the launcher outright would leave the program running.
	cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGTERM) }
	if err := cmd.Run(); err != nil {
		return outcome{}, fmt.Errorf("%w\n%s", cmp.Or(ctx.Err(), err), stderr.String())
	}
	return parseOutcome(stdout.String(), stderr.String())
}

func parseOutcome(stdout, stderr string) (outcome, error) {
	nanoseconds, err := figure(stdout, timeLabel)
	if err != nil {
		return outcome{}, err
	}
	peak, err := figure(stderr, "peak_bytes=")
	// A coarse clock can time a tiny run as 0, which no ratio could divide by.
	return outcome{stdout[:strings.LastIndex(stdout, timeLabel)], stderr, max(nanoseconds, 1), peak}, err
}

// figure returns the number after the last occurrence of a label.
func figure(text, label string) (int64, error) {
	var n int64
	if i := strings.LastIndex(text, label); i >= 0 {
		if _, err := fmt.Sscanf(text[i+len(label):], "%d", &n); err == nil {
			return n, nil
		}
	}
	return 0, fmt.Errorf("expected %q and a number in %q", label, text)
}
