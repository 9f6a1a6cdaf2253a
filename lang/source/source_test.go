package source_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"toyc/lang/source"
)

func TestDecode(t *testing.T) {
	for data, want := range map[string]string{
		"\xEF\xBB\xBFa\r\nb\rc\n\r":         "a\nb\nc\n\n",
		"\xFF\xFEa\x00\x3D\xD8\x00\xDE":     "a😀",
		"\xFE\xFF\x00a\x00\r\x00\n\x00\xE9": "a\né",
		"\xFF\xFE\x3D\xD8a\x00b":            "\xFFa\xFF",
		"caf\xE9":                           "caf\xE9",
	} {
		if got := source.Decode("p.toy", []byte(data)).Text; got != want {
			t.Errorf("%q: got %q, want %q", data, got, want)
		}
	}
}

func TestLines(t *testing.T) {
	var want []string
	for i := range 480 {
		want = append(want, strconv.Itoa(i))
	}
	set := source.Set{"p.toy": source.Decode("p.toy", []byte(strings.Join(want, "\r\n")))}
	if got := set["p.toy"].Lines(); !slices.Equal(got, want) {
		t.Errorf("got the lines %q", got)
	}
	for number := range 490 {
		line, ok := set.Line(source.Pos{File: "p.toy", Line: int32(number)})
		if ok != (1 <= number && number <= len(want)) || ok && line != want[number-1] {
			t.Errorf("line %d: got %q, %v", number, line, ok)
		}
	}
	if _, ok := set.Line(source.Pos{File: "other.toy", Line: 1}); ok {
		t.Error("found a line of a file that is not in the set")
	}
}

func TestPositionsSortByFileLineAndColumn(t *testing.T) {
	want := []source.Pos{{}, {File: "a", Line: 2, Column: 9}, {File: "a", Line: 10, Column: 1}, {File: "a", Line: 10, Column: 2}, {File: "b", Line: 1}}
	got := slices.Clone(want)
	slices.Reverse(got)
	if slices.SortFunc(got, source.Pos.Compare); !slices.Equal(got, want) || got[0].IsValid() || got[1].String() != "a:2:9" {
		t.Errorf("got %v, want %v", got, want)
	}
}
