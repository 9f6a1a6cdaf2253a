package text_test

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"toyc/lang/diag"
	"toyc/lang/types"
	"toyc/ssa"
	"toyc/ssa/text"
	"toyc/ssa/verify"
)

func parse(t testing.TB, src string) *ssa.Program {
	t.Helper()
	p, err := text.Parse("t.ssa", []byte(src))
	if err == nil {
		err = verify.Program(p)
	}
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func everything(t testing.TB) string {
	t.Helper()
	src, err := os.ReadFile("testdata/everything.ssa")
	if err != nil {
		t.Fatal(err)
	}
	return string(src)
}

func wantText(t testing.TB, want, got string) {
	t.Helper()
	if diff := cmp.Diff(strings.Split(want, "\n"), strings.Split(got, "\n")); diff != "" {
		t.Errorf("text differs (-want +got):\n%s", diff)
	}
}

func TestEveryFormRoundTrips(t *testing.T) {
	src := everything(t)
	for name, saved := range map[string]string{
		"plain":        src,
		"BOM and CRLF": "\uFEFF" + strings.ReplaceAll(src, "\n", "\r\n"),
		"no version":   strings.TrimPrefix(src, "ssa 1"),
		"no last LF":   "// a comment\n\n" + strings.TrimSpace(src),
	} {
		t.Run(name, func(t *testing.T) { wantText(t, src, text.Print(parse(t, saved))) })
	}
}

func TestParsedDetails(t *testing.T) {
	p := parse(t, everything(t))
	values := p.Main.Entry().Values
	origin := values[2].Origin
	got := []any{p.Init.Name, p.Funcs[2].Source, p.Funcs[1].Entry().Values[2].Name, origin.Func, origin.Via.Inner.Pos.String(),
		origin.Merged[0].Implicit, values[0].Origin.Pos.String(), values[5].Int, values[10].Type.Decl == p.Types.Ref}
	want := []any{"$init", "swap[int, str]", "x", "make", "other.toy:3:4", true, "p.toy:6:3", int64(8), false}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestShortForms(t *testing.T) {
	p := parse(t, `
fn start() {
entry:
  %v = vec 1, 2
  %x = get %v, 0
  call other(%x)
  if true, done, done
done:
  return
}
fn other(%n: int) -> int {
  return %n
}
main start`)
	wantText(t, `ssa 1

main start

fn start() {
  %v: Vec[int] = vec 1, 2
  %x: int = get %v, 0
  %0: int = call other(%x)
  if true, b1, b2
b1:
  jump b3
b2:
  jump b3
b3:
  return
}

fn other(%n: int) -> int {
  return %n
}
`, text.Print(p))
}

func TestLinesAndAnnotations(t *testing.T) {
	f := parse(t, everything(t)).Func("main$1")
	names := text.NamesOf(f)
	options := text.Options{Bare: true, Annotate: func(line text.Line) string {
		if line.Value == nil || line.Value.Op != ssa.OpAdd {
			return ""
		}
		return "makes\n" + names.Of(line.Value)
	}}
	lines := options.Lines(f)
	if len(lines) != 6 || lines[0].Block != f.Entry() || lines[1].Value != f.Entry().Values[0] {
		t.Fatalf("lines show the wrong things: %v", lines)
	}
	wantText(t, "  %k: int = load %0, k", lines[1].Text)
	wantText(t, "  %x#2: int = add %x, %k                            // makes %x#2", lines[3].Text)
}

func TestDoublingTypesStaySmall(t *testing.T) {
	u := types.NewUniverse()
	p, huge := ssa.NewProgram(u), u.Int
	for range 3000 {
		huge = u.Tuple(huge, huge)
	}
	p.Globals = []*ssa.Global{{Name: "g", Type: huge}}
	printed := text.Print(p)
	back := parse(t, printed)
	if len(printed) > 1<<20 || back.Globals[0].Type.Depth() != 3000 {
		t.Errorf("%d bytes for a type of depth %d", len(printed), back.Globals[0].Type.Depth())
	}
	wantText(t, printed, text.Print(back))
}

func TestErrors(t *testing.T) {
	body := func(lines string) string { return "fn f() {\n" + lines + "\n}" }
	for _, test := range []struct{ src, want string }{
		{"ssa 2\n§", "1:5: error: this text has format version 2"},
		{"ssa 0", "1:5: error: format versions start at 1"},
		{"let x = 1", "1:1: error: expected a declaration"},
		{"\x00\x01", "1:1: error: these bytes are not UTF-8 text"},
		{"\xFF\xFE\x00\x00", "1:1: error: this file is UTF-32"},
		{"global “g”: int", "1:8: error: unexpected character U+201C"},
		{"global \"é\": Foo", "1:13: error: unknown type `Foo`"},
		{"global g: Ref", "1:11: error: `Ref` takes 1 type arguments, not 0"},
		{"global g: int\nglobal g: int", "2:8: error: `g` is declared twice"},
		{"global g: " + strings.Repeat("(", 100_000), "nested more than 2500 deep"},
		{"struct int { }", "1:8: error: `int` is predeclared"},
		{"struct S { a: int, a: int }", "1:20: error: `a` is declared twice"},
		{"struct S { a: 'T }", "1:16: error: unknown type parameter `T`"},
		{"type a = Vec[a]", "1:14: error: unknown type `a`"},
		{"fn f() {\n  return", "1:1: error: this function does not end"},
		{"@fast " + body("return"), "1:2: error: expected `inline`"},
		{"@code " + body("return"), "1:10: error: a `@code` function must"},
		{body("print 1"), "3:1: error: expected a terminator"},
		{body("return\nreturn"), "3:1: error: expected a label or `}`"},
		{body("jump away"), "2:6: error: unknown block `away`"},
		{body("%x = add %x, 1"), "2:10: error: `%x` is not defined above"},
		{body("%x = new 1"), "2:1: error: `new` implies no type"},
		{body("%é = clock"), "2:1: error: expected a name after `%`"},
		{body("frob 1"), "2:1: error: expected an operation, found `frob`"},
		{body("call g()"), "2:6: error: unknown function `g`"},
		{body("load 1, x"), "2:9: error: `int` has no field `x`"},
		{body("print nil"), "2:10: error: expected the constant's type"},
		{body("print \"a"), "2:7: error: this string is not closed"},
		{body("print \"\xFF\""), "2:7: error: this string is not UTF-8"},
		{body("print 9223372036854775808"), "2:7: error: expected an integer"},
		{body("print 1e999"), "2:7: error: expected a float"},
		{body("print nan(1)"), "2:11: error: expected the bits of a NaN"},
		{body("print 1 2"), "2:9: error: expected the end of the line, found `2`"},
	} {
		_, err := text.Parse("t.ssa", []byte(test.src))
		if _, ok := errors.AsType[*diag.Report](err); !ok || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%.60q: got %v, want %q", test.src, err, test.want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(everything(f))
	f.Add("fn main() {\n jump a\na:\n if true, a, b\nb:\n exit 3\n}")
	f.Add("type t = (int,)\nflat t\nmain -\nstruct S['T] { s: S[S['T]] }\nflat S[t]")
	f.Fuzz(func(t *testing.T, src string) {
		p, err := text.Parse("t.ssa", []byte(src))
		if err != nil || verify.Program(p) != nil {
			return
		}
		printed := text.Print(p)
		wantText(t, printed, text.Print(parse(t, printed)))
	})
}
