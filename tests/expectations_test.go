package tests

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"toyc/lang/source"
)

var (
	wholeLineComment = regexp.MustCompile(`^// (out|exit|stderr|args|stdin|heap|passes|link): ?(.*)$`)
	errorMark        = regexp.MustCompile(`\S\s+// error$`)
	escapesMark      = regexp.MustCompile(`\S\s+// escapes: (.+)$`)
	functionStart    = regexp.MustCompile(`^(?:@\w+ )*fn ([\pL\pN_]+)`)
	allocationCounts = regexp.MustCompile(`toy: heap_objects=(\d+) heap_bytes=\d+\n\z`)
)

// testCase is a program with the expectations that its comments state.
type testCase struct {
	path       string
	values     map[string][]string // of whole-line comments, by key
	errorLines []int
	claims     []claim
	hasMain    bool
}

// claim is the verdict that a parameter, or else the allocations of a line, must get.
type claim struct {
	function, param, verdict string
	line                     int
}

func readCase(t *testing.T, path string) *testCase {
	t.Helper()
	c := &testCase{path: path, values: map[string][]string{}}
	function := ""
	for i, line := range source.Decode(path, readFile(t, path)).Lines() {
		if match := functionStart.FindStringSubmatch(line); match != nil {
			function = match[1]
			c.hasMain = c.hasMain || function == "main"
		}
		if match := wholeLineComment.FindStringSubmatch(line); match != nil {
			c.values[match[1]] = append(c.values[match[1]], match[2])
		} else if errorMark.MatchString(line) {
			c.errorLines = append(c.errorLines, i+1)
		} else if match := escapesMark.FindStringSubmatch(line); match != nil {
			for word := range strings.FieldsSeq(match[1]) {
				param, verdict, named := strings.Cut(word, "=")
				if !named {
					param, verdict = "", word
				}
				c.claims = append(c.claims, claim{function, param, verdictOf(strings.Split(verdict, "+")), i + 1})
			}
		}
	}
	return c
}

func verdictOf(ways []string) string {
	if len(ways) == 0 {
		return "none"
	}
	return strings.Join(slices.Sorted(slices.Values(ways)), "+")
}

func (c *testCase) words(key string) []string {
	return strings.Fields(strings.Join(c.values[key], " "))
}

func (c *testCase) text(key string) string {
	return strings.Join(append(slices.Clone(c.values[key]), ""), "\n")
}

// links returns what the program is linked with. Files are named from the program's directory.
func (c *testCase) links() []string {
	links := c.words("link")
	for i, link := range links {
		if !strings.HasPrefix(link, "-") {
			links[i] = filepath.Join(filepath.Dir(c.path), link)
		}
	}
	return links
}

// outcome is how one run of a program ended.
type outcome struct {
	stdout, stderr string
	status         int
}

// counts returns the line that -count-allocs adds.
func (o outcome) counts() string { return allocationCounts.FindString(o.stderr) }

func (o outcome) objects() (count int) {
	if match := allocationCounts.FindStringSubmatch(o.stderr); match != nil {
		count, _ = strconv.Atoi(match[1])
	}
	return count
}

// faults lists the expectations that a run fails.
func (c *testCase) faults(got outcome, optimized bool) []string {
	var faults []string
	fault := func(format string, args ...any) { faults = append(faults, fmt.Sprintf(format, args...)) }
	if want := append(c.words("exit"), "0")[0]; strconv.Itoa(got.status) != want {
		fault("status %d, want %s; standard error:\n%s", got.status, want, got.stderr)
	}
	if diff := cmp.Diff(c.text("out"), got.stdout); diff != "" {
		fault("output (-want +got):\n%s", diff)
	}
	for _, want := range c.values["stderr"] {
		if !strings.Contains(got.stderr, want) {
			fault("standard error lacks %q:\n%s", want, got.stderr)
		}
	}
	if got.counts() == "" {
		fault("standard error does not end in the allocation counts:\n%s", got.stderr)
		return faults
	}
	objects := got.objects()
	for _, bound := range c.values["heap"] {
		if optimized && !within(objects, bound) {
			fault("%d heap objects, want %s", objects, bound)
		}
	}
	return faults
}

// within is false for a bound that it cannot read.
func within(count int, bound string) bool {
	relation, number, _ := strings.Cut(bound, " ")
	limit, err := strconv.Atoi(number)
	return err == nil && (relation == "<=" && count <= limit || relation == ">=" && count >= limit)
}

func TestEachExpectationCanFail(t *testing.T) {
	path := filepath.Join(t.TempDir(), "case.toy")
	writeFile(t, path, "// out: hi\n// exit: 3\n// stderr: oh\n// heap: <= 5\n// heap: >= 4\nfn main() {}\n")
	counted := func(objects int) string { return fmt.Sprintf("toy: heap_objects=%d heap_bytes=0\n", objects) }
	for _, test := range []struct {
		got  outcome
		want string
	}{
		{outcome{"hi\n", "oh\n" + counted(5), 3}, ""},
		{outcome{"hi", "oh\n" + counted(5), 3}, "output"},
		{outcome{"hi\n", "oh\n" + counted(5), 0}, "status 0, want 3"},
		{outcome{"hi\n", counted(5), 3}, `standard error lacks "oh"`},
		{outcome{"hi\n", counted(5) + "oh\n", 3}, "standard error does not end"},
		{outcome{"hi\n", "oh\n" + counted(6), 3}, "6 heap objects, want <= 5"},
		{outcome{"hi\n", "oh\n" + counted(3), 3}, "3 heap objects, want >= 4"},
	} {
		got := strings.Join(readCase(t, path).faults(test.got, true), "\n")
		if !strings.HasPrefix(got, test.want) || test.want == "" && got != "" {
			t.Errorf("%+v has the faults %q, want %q", test.got, got, test.want)
		}
	}
}
