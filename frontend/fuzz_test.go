package frontend_test

import (
	"errors"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"toyc/frontend"
	"toyc/lang/diag"
	"toyc/ssa/verify"
)

// checkOutcome checks that source gives SSA that verifies, or errors that stand in the file.
func checkOutcome(t *testing.T, source string) {
	t.Helper()
	program, err := frontend.Compile(file(source))
	if err == nil {
		if err := verify.Program(program); err != nil {
			t.Fatalf("%v\nfor\n%s", err, source)
		}
		return
	}
	var report *diag.Report
	if !errors.As(err, &report) || len(report.Diagnostics) == 0 {
		t.Fatalf("got the error %v, want a report", err)
	}
	for _, d := range report.Diagnostics {
		line, ok := report.Sources.Line(d.Pos)
		garbled := strings.Contains(d.Message+d.Suggestion, "%!") && !strings.Contains(source, "%")
		leaked := strings.Contains(d.Message, "invalid`") && !strings.Contains(source, "invalid")
		if !ok || d.Pos.Column < 1 || int(d.Pos.Column) > utf8.RuneCountInString(line)+1 || garbled || leaked {
			t.Fatalf("bad diagnostic %+v\nfor\n%s", d, source)
		}
	}
	if text := report.Error(); !utf8.ValidString(text) || strings.ContainsAny(text, "\x00\x1b\r") {
		t.Fatalf("the report is not printable: %q", text)
	}
}

func FuzzCompile(f *testing.F) {
	for _, program := range programs(f, errorPrograms, casePrograms) {
		f.Add(string(program.Data))
	}
	f.Fuzz(checkOutcome)
}

// FuzzCheck replaces words of a program by others of the same program, so most of what it tries gets past the parser.
func FuzzCheck(f *testing.F) {
	comment, word := regexp.MustCompile(`//.*`), regexp.MustCompile(`"[^"\n]*"|\[\]|\d+\.\d+|\w+`)
	keyword := regexp.MustCompile(`^(as|catch|else|extern|finally|fn|for|if|in|is|let|mutable|return|struct|throw|try|var|while)$`)
	var sources []string
	for i, program := range programs(f, errorPrograms, casePrograms) {
		sources = append(sources, comment.ReplaceAllString(string(program.Data), ""))
		f.Add(uint16(i), []byte{byte(i), byte(7 * i)})
	}
	f.Fuzz(func(t *testing.T, choice uint16, swaps []byte) {
		source := sources[int(choice)%len(sources)]
		var words []string
		for _, w := range word.FindAllString(source, -1) {
			if !keyword.MatchString(w) {
				words = append(words, w)
			}
		}
		for ; len(swaps) >= 2 && len(words) > 0; swaps = swaps[2:] {
			words[int(swaps[0])*len(words)/256] = words[int(swaps[1])*len(words)/256]
		}
		checkOutcome(t, word.ReplaceAllStringFunc(source, func(w string) string {
			if !keyword.MatchString(w) {
				w, words = words[0], words[1:]
			}
			return w
		}))
	})
}
