package parse_test

import (
	"fmt"
	"strings"
	"testing"

	"toyc/frontend/internal/parse"
	"toyc/lang/ast"
	"toyc/lang/source"
)

// shape writes an expression with all its parentheses.
func shape(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.Name:
		return e.Name
	case *ast.IntLit:
		return fmt.Sprint(e.Value)
	case *ast.Unary:
		return fmt.Sprintf("(%s%s)", e.Op, shape(e.X))
	case *ast.Binary:
		return fmt.Sprintf("(%s %s %s)", shape(e.X), e.Op, shape(e.Y))
	case *ast.TypeTest:
		return fmt.Sprintf("(%s %s %s)", shape(e.X), e.Op, e.Written.Name)
	case *ast.Select:
		return fmt.Sprintf("(%s.%s)", shape(e.X), e.Name)
	case *ast.Unwrap:
		return fmt.Sprintf("(%s!)", shape(e.X))
	}
	return fmt.Sprintf("%T", e)
}

func TestExpressionShapes(t *testing.T) {
	for text, want := range map[string]string{
		"a || b && c == d + e * f":     "(a || (b && (c == (d + (e * f)))))",
		"a - b - c | d ^ e":            "((((a - b) - c) | d) ^ e)",
		"a + b << c & d % e":           "(a + (((b << c) & d) % e))",
		"-a! as int * b":               "(((-(a!)) as int) * b)",
		"a * b as int":                 "(a * (b as int))",
		"a + b is int && c":            "(((a + b) is int) && c)",
		"a! == b":                      "((a!) == b)",
		"a!=b":                         "(a != b)",
		"a<-1":                         "(a < -1)",
		"t.1.0.02":                     "(((t.1).0).2)",
		"-9223372036854775808":         "-9223372036854775808",
		"0xFFFF_FFFF_FFFF_FFFF+010":    "(-1 + 10)",
		"0x1e-0b11":                    "(30 - 3)",
		"a is\nint ||\nb\n.c":          "((a is int) || (b.c))",
		"(a\n- b)":                     "(a - b)",
		"a /* one line */ - b":         "(a - b)",
		"a /* two\nlines */ let b = c": "a",
	} {
		tree, faults := parse.File(source.Decode("p.toy", []byte("let x = "+text)), 10)
		if len(faults) > 0 {
			t.Errorf("%q: %v", text, faults)
		} else if got := strings.ReplaceAll(shape(tree.Decls[0].(*ast.Let).Value), "`", ""); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte("@inline fn f[T](a: (T, fn() -> int?)) { for i in 0..2 { try { v[i].0! += 1e3 } catch e: T { } finally { } } }"))
	f.Add([]byte("mutable struct S { a: int; b: Vec[S] }\nlet s = if a { \"\\u{41}\" } else { [fn() { return }] } /* c */"))
	f.Add([]byte("fn f() {\n  if (a {\n    let (b, c) = \"\n  }\nfn g() { while let"))
	f.Add([]byte("\xFF\xFEf\x00n\x00"))
	f.Fuzz(func(t *testing.T, data []byte) {
		const maxErrors = 20
		tree, faults := parse.File(source.Decode("p.toy", data), maxErrors)
		if tree == nil && len(faults) == 0 || len(faults) > maxErrors {
			t.Fatalf("got the tree %v with %d errors", tree, len(faults))
		}
	})
}
