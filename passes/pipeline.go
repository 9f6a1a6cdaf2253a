package passes

import (
	"fmt"
	"slices"
	"strings"
)

// Pipeline is an order of passes. The zero Pipeline has none, which is -O0.
type Pipeline struct {
	stages   []stage
	disabled []string
}

// stage is a list of passes that repeats while it changes the program, for at most so many rounds.
type stage struct {
	passes []string
	rounds int
}

// Default returns the pipeline of -O2.
func Default() Pipeline { return Pipeline{stages: defaultStages} }

// Parse returns the pipeline that runs a comma-separated list of passes once each.
func Parse(list string) (Pipeline, error) {
	names, err := parseNames(list)
	if len(names) == 0 {
		return Pipeline{}, err
	}
	return Pipeline{stages: []stage{{names, 1}}}, nil
}

// Without returns the pipeline with a comma-separated list of passes switched off.
// Switching off the escape analysis also switches off the passes that need it.
func (p Pipeline) Without(list string) (Pipeline, error) {
	names, err := parseNames(list)
	return Pipeline{p.stages, slices.Concat(p.disabled, names)}, err
}

func (p Pipeline) skips(row pass) bool {
	return slices.Contains(p.disabled, row.name) || row.analyzed != nil && slices.Contains(p.disabled, analysisPass)
}

func parseNames(list string) ([]string, error) {
	var names []string
	for name := range strings.SplitSeq(list, ",") {
		if name = strings.TrimSpace(name); name == "" {
			continue
		}
		if lookUp(name).name == "" {
			return nil, fmt.Errorf("unknown pass %q; the passes are %s", name, strings.Join(Names(), ", "))
		}
		names = append(names, name)
	}
	return names, nil
}
