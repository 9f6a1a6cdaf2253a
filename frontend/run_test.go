package frontend_test

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"toyc/ssa"
	"toyc/ssa/interp"
)

// output returns what a program prints.
func output(t *testing.T, program *ssa.Program) string {
	t.Helper()
	var printed strings.Builder
	if _, err := interp.Run(program, interp.Options{Stdout: &printed}); err != nil {
		t.Fatal(err)
	}
	return printed.String()
}

// The end-to-end suite runs these too. Here a failure points at lowering, since no pass has run.
func TestLoweredCasesPrintWhatTheyExpect(t *testing.T) {
	expected := regexp.MustCompile(`(?m)^// out: ?(.*?)\r?$`)
	skipped := regexp.MustCompile(`(?m)^// (args|stdin):|^// exit: 2|^extern`)
	for _, program := range programs(t, "../tests/cases/language/*.toy", "../tests/cases/functions/*.toy") {
		if errorMark.Match(program.Data) || skipped.Match(program.Data) {
			continue
		}
		t.Run(filepath.Base(program.Name), func(t *testing.T) {
			var want strings.Builder
			for _, line := range expected.FindAllStringSubmatch(string(program.Data), -1) {
				want.WriteString(line[1] + "\n")
			}
			if got := output(t, compile(t, program)); got != want.String() {
				t.Errorf("got\n%s\nwant\n%s", got, &want)
			}
		})
	}
}
