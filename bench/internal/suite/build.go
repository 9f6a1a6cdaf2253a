package suite

import (
	"context"
	"path/filepath"
	"slices"
	"strconv"

	"toyc/bench/internal/results"
)

// variant is a way to build and run a program, and the samples taken so far.
type variant struct {
	results.Variant
	builds   [][]string
	timed    []string
	counting []string // Toy only: a second executable, so that counting is never timed
}

func (s *Suite) build(ctx context.Context, p Program) ([]*variant, error) {
	variants := s.plan(p)
	for _, v := range variants {
		for _, command := range v.builds {
			if err := s.tool(ctx, command...); err != nil {
				return nil, err
			}
		}
	}
	return variants, nil
}

func (s *Suite) plan(p Program) []*variant {
	var variants []*variant
	for _, kind := range s.kinds {
		switch kind {
		case results.Go:
			variants = append(variants, s.goTwin(p))
		case results.C:
			variants = append(variants, s.cTwin(p))
		case results.Java:
			variants = append(variants, s.javaTwins(p)...)
		case results.Unoptimized:
			variants = append(variants, s.toy(p, kind, "", "-O0"))
		default:
			variants = append(variants, s.toy(p, kind, ""))
		}
	}
	for _, pass := range s.options.Ablate {
		variants = append(variants, s.toy(p, results.Ablated, pass, "-disable="+pass))
	}
	return variants
}

// native starts a variant that is an executable, and returns its path too.
func (s *Suite) native(p Program, kind results.Kind, detail string) (*variant, string) {
	path := filepath.Join(s.options.Scratch, p.Name+"-"+string(kind)+detail)
	return &variant{
		Variant: results.Variant{Kind: kind, Detail: detail},
		timed:   []string{path, strconv.Itoa(p.Size)},
	}, path
}

func (s *Suite) toy(p Program, kind results.Kind, detail string, flags ...string) *variant {
	v, path := s.native(p, kind, detail)
	v.counting = []string{path + "-counting", strconv.Itoa(p.Size)}
	build := slices.Concat([]string{s.options.Toyc, "build"}, s.options.ToycFlags, flags)
	v.builds = [][]string{
		slices.Concat(build, []string{"-o", path, p.source(".toy")}),
		slices.Concat(build, []string{"-count-allocs", "-o", v.counting[0], p.source(".toy")}),
	}
	return v
}

// Toy never fuses a multiplication and an addition. Go would on arm64, and print other digits.
func (s *Suite) goTwin(p Program) *variant {
	v, path := s.native(p, results.Go, "")
	v.builds = [][]string{{"go", "build", "-buildvcs=false", "-gcflags=-d=fmahash=n", "-o", path, filepath.Join(p.dir, "go")}}
	return v
}

// No other language here sets errno in sqrt, so C is spared that too.
func (s *Suite) cTwin(p Program) *variant {
	v, path := s.native(p, results.C, "")
	v.builds = [][]string{{s.cc, "-O2", "-ffp-contract=off", "-fno-math-errno", "-I", s.support(""), "-o", path, p.source(".c"), "-lm"}}
	return v
}

// javaTwins has a variant for each collector; the first one builds the classes for all.
func (s *Suite) javaTwins(p Program) []*variant {
	classes := filepath.Join(s.options.Scratch, p.Name+"-classes")
	builds := [][]string{{"javac", "-d", classes, "-sourcepath", s.support(""), filepath.Join(p.dir, p.javaClass()+".java")}}
	var variants []*variant
	for _, collector := range s.options.Collectors {
		variants = append(variants, &variant{
			Variant: results.Variant{Kind: results.Java, Detail: collector},
			builds:  builds,
			timed: []string{"java", "-XX:+Use" + collector + "GC", "-cp", classes, p.javaClass(),
				strconv.Itoa(p.Size), strconv.Itoa(s.options.Warmups)},
		})
		builds = nil
	}
	return variants
}
