package diag_test

import (
	"regexp"
	"strings"
	"testing"

	"toyc/lang/diag"
	"toyc/lang/source"
)

func at(line, column int32) source.Pos { return source.Pos{File: "p.toy", Line: line, Column: column} }

func report(text string, diagnostics ...diag.Diagnostic) *diag.Report {
	return &diag.Report{Diagnostics: diagnostics, Sources: source.Set{"p.toy": source.Decode("p.toy", []byte(text))}}
}

func TestRender(t *testing.T) {
	r := report("let n = 1\nn = 2",
		diag.Diagnostic{Pos: at(2, 1), Message: "cannot assign", Suggestion: "use `var`", Notes: []diag.Note{{Pos: at(1, 5), Message: "declared here"}}},
		diag.Diagnostic{Severity: diag.Remark, Pos: at(1, 10), Message: "at the end"},
		diag.Errorf(source.Pos{File: "other.toy"}, "about a %s", "file"),
		diag.Errorf(source.Pos{}, "about nothing"))
	diag.Sort(r.Diagnostics)
	want := `error: about nothing
other.toy: error: about a file
p.toy:1:10: remark: at the end
    1 | let n = 1
      |          ^
p.toy:2:1: error: cannot assign
    2 | n = 2
      | ^
p.toy:1:5: note: declared here
    1 | let n = 1
      |     ^
      = help: use ` + "`var`\n"
	if got := r.Render(false); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	colored := r.Render(true)
	if plain := regexp.MustCompile("\x1b\\[[0-9;]*m").ReplaceAllString(colored, ""); colored == want || plain != want {
		t.Errorf("with colour, got %q", colored)
	}
}

func TestCaretStandsUnderItsCharacter(t *testing.T) {
	long := strings.Repeat("a", 5000)
	for _, test := range []struct {
		line   string
		column int32
		shown  string
		indent int
	}{
		{"\tx", 2, "    x", 4},
		{"名前 x", 4, "名前 x", 5},
		{"e\u0301 x", 4, "e\u0301 x", 2},
		{"\x1b\xE9\u202Ex", 4, "\uFFFD\uFFFD\uFFFDx", 3},
		{"x" + long, 1, "x" + long[:159] + "…", 0},
		{long + "x" + long, 5001, "…" + long[:60] + "x" + long[:99] + "…", 61},
		{long, 5001, "…" + long[:60], 61},
	} {
		want := "    1 | " + test.shown + "\n      | " + strings.Repeat(" ", test.indent) + "^"
		if _, got, _ := strings.Cut(report(test.line, diag.Errorf(at(1, test.column), "here")).Error(), "\n"); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}
