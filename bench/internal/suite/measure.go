package suite

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"toyc/bench/internal/results"
)

// Measure builds and runs the programs. It stops at the first that fails or prints the wrong thing.
func (s *Suite) Measure(ctx context.Context, programs []Program) (*results.Results, error) {
	all := &results.Results{Machine: describeMachine(), Tools: slices.Clone(s.tools), Skipped: s.skipped, Runs: s.options.Runs}
	if flags := s.options.ToycFlags; len(flags) > 0 {
		all.Tools = append(all.Tools, "toyc flags: "+strings.Join(flags, " "))
	}
	for i, p := range programs {
		s.options.Progress(fmt.Sprintf("%s (%d of %d)", p.Name, i+1, len(programs)))
		variants, err := s.measure(ctx, p)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", p.Name, err)
		}
		measured := results.Program{Name: p.Name, Size: p.Size, ObjectsLiveOn: p.objectsLiveOn}
		for _, v := range variants {
			measured.Variants = append(measured.Variants, v.Variant)
		}
		all.Programs = append(all.Programs, measured)
	}
	return all, nil
}

func (s *Suite) measure(ctx context.Context, p Program) ([]*variant, error) {
	variants, err := s.build(ctx, p)
	if err != nil {
		return nil, err
	}
	want, err := referenceFor(p)
	if err != nil {
		return nil, err
	}
	for round := range s.options.Runs {
		// Each round starts one variant later, so that none always runs first.
		for i := range variants {
			v := variants[(round+i)%len(variants)]
			if err := s.sample(ctx, v, want); err != nil {
				return nil, fmt.Errorf("%s: %w", v.Name(), err)
			}
		}
	}
	for _, v := range variants {
		if err := s.countObjects(ctx, v, want); err != nil {
			return nil, fmt.Errorf("%s with -count-allocs: %w", v.Name(), err)
		}
	}
	return variants, nil
}

func (s *Suite) sample(ctx context.Context, v *variant, want *reference) error {
	got, err := s.execute(ctx, v.timed)
	if err != nil {
		return err
	}
	v.Nanoseconds = append(v.Nanoseconds, got.nanoseconds)
	v.PeakBytes = append(v.PeakBytes, got.peakBytes)
	return want.check(v.Name(), got.output)
}

func (s *Suite) countObjects(ctx context.Context, v *variant, want *reference) error {
	if v.counting == nil {
		return nil
	}
	got, err := s.execute(ctx, v.counting)
	if err != nil {
		return err
	}
	if v.HeapObjects, err = figure(got.stderr, "heap_objects="); err != nil {
		return err
	}
	return want.check(v.Name(), got.output)
}

// reference is the output that every run must match: tiny.out, or at other sizes the first run's.
type reference struct{ source, output string }

func referenceFor(p Program) (*reference, error) {
	if p.Size != TinySize {
		return &reference{}, nil
	}
	output, err := os.ReadFile(filepath.Join(p.dir, "tiny.out"))
	return &reference{"tiny.out", string(output)}, err
}

func (r *reference) check(source, output string) error {
	if r.source == "" {
		*r = reference{source, output}
	}
	if output != r.output {
		return fmt.Errorf("printed\n%sbut %s has\n%s", output, r.source, r.output)
	}
	return nil
}
