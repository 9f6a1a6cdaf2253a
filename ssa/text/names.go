package text

import (
	"math"
	"strconv"
	"strings"

	"toyc/ssa"
)

// plainNaN is the one NaN that is written without its bits.
const plainNaN = 0x7FF8_0000_0000_0000

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isNameByte(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || isDigit(c) || c == '_' || c == '$' || c == '.'
}

// spell returns a name as it is written: bare if it can be, and else quoted.
func spell(name string) string {
	bare := name != "" && !isDigit(name[0])
	for i := 0; bare && i < len(name); i++ {
		bare = isNameByte(name[i])
	}
	if bare {
		return name
	}
	return strconv.Quote(name)
}

// namespace counts the bearers of each spelling.
type namespace map[string]int

// claim returns the spelling for its first bearer, and adds #2, #3 and so on for the others.
func (n namespace) claim(spelling string) string {
	if n[spelling]++; n[spelling] > 1 {
		return spelling + "#" + strconv.Itoa(n[spelling])
	}
	return spelling
}

// Names holds the names under which the values of a function are printed.
type Names struct {
	values map[*ssa.Value]string
	types  *typeSpeller
}

// NamesOf names the values of f as it is now.
func NamesOf(f *ssa.Func) *Names { return nameValues(f, newTypeSpeller(f.Program.Types)) }

func nameValues(f *ssa.Func, speller *typeSpeller) *Names {
	names := &Names{values: make(map[*ssa.Value]string, f.Size()), types: speller}
	taken, unnamed := namespace{}, 0
	name := func(v *ssa.Value) {
		switch {
		case v == nil || v.Type == nil:
		case v.Name == "":
			names.values[v] = "%" + strconv.Itoa(unnamed)
			unnamed++
		default:
			names.values[v] = "%" + taken.claim(spell(v.Name))
		}
	}
	for _, b := range f.Blocks {
		for _, param := range b.Params {
			name(param)
		}
		for v := range b.Statements() {
			name(v)
		}
	}
	return names
}

// Of returns v as an operand: a name such as %key, %key#2 or %7, or a constant.
// A value that has no result, or is not in the function, is %?.
func (n *Names) Of(v *ssa.Value) string {
	if name, ok := n.values[v]; ok {
		return name
	}
	if v == nil || !v.IsConstant() || v.Type == nil {
		return "%?"
	}
	u := n.types.universe
	switch {
	case v.Op != ssa.OpConst:
		return v.Op.String() + "(" + n.types.spell(v.Type) + ")"
	case v.Type == u.Str:
		return strconv.Quote(v.Text)
	case v.Type == u.Bool:
		return strconv.FormatBool(v.Int != 0)
	case v.Type == u.Float:
		return spellFloat(v.Float())
	}
	return strconv.FormatInt(v.Int, 10)
}

func spellFloat(x float64) string {
	switch bits := math.Float64bits(x); {
	case bits == plainNaN:
		return "nan"
	case math.IsNaN(x):
		return "nan(0x" + strconv.FormatUint(bits, 16) + ")"
	case math.IsInf(x, 1):
		return "inf"
	case math.IsInf(x, -1):
		return "-inf"
	}
	digits := strconv.FormatFloat(x, 'g', -1, 64)
	if !strings.ContainsAny(digits, ".e") {
		digits += ".0"
	}
	return digits
}
