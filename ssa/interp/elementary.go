package interp

import (
	"math"
	"math/big"
	"sync"
)

// The language lets sin, cos, exp, log and pow differ between platforms in the last digit only. Those of
// package math can be off by several, as in sin(π) and pow(1.0001, 10000), and on amd64 its exp overflows
// early and its log misreads subnormals. So these work in twice the precision, and round once.

// π/2 and ln 2, in parts that are each a float64.
const (
	halfPi1 = 0x1.921fb54442d18p0
	halfPi2 = 0x1.1a62633145c07p-54
	halfPi3 = math.Pi/2 - halfPi1 - halfPi2
	ln2High = 0x1.62e42fefa39efp-1
	ln2Low  = math.Ln2 - ln2High
)

// wide is the unrounded sum of two floats, of which low is below the last digit of high.
type wide struct{ high, low float64 }

func exactSum(a, b float64) wide {
	sum := a + b
	ofB := sum - a
	return wide{sum, (a - (sum - ofB)) + (b - ofB)}
}

func exactProduct(a, b float64) wide {
	product := float64(a * b) // the conversion forbids fusing
	return wide{product, math.FMA(a, b, -product)}
}

func (a wide) plus(b wide) wide {
	sum := exactSum(a.high, b.high)
	return exactSum(sum.high, sum.low+(a.low+b.low))
}

func (a wide) times(b wide) wide {
	product := exactProduct(a.high, b.high)
	return exactSum(product.high, product.low+(a.high*b.low+a.low*b.high))
}

func (a wide) over(b wide) wide {
	quotient := a.high / b.high
	return exactSum(quotient, a.plus(b.times(wide{high: -quotient})).high/b.high)
}

func exp(x wide) float64 {
	const beyondRange, terms = 800, 18
	if !(math.Abs(x.high) < beyondRange) {
		return math.Exp(x.high)
	}
	twos := math.Round(x.high / math.Ln2)
	rest, sum := x.plus(wide{ln2High, ln2Low}.times(wide{high: -twos})), wide{high: 1}
	for n := float64(terms); n > 0; n-- {
		sum = sum.times(rest).over(wide{high: n}).plus(wide{high: 1})
	}
	return math.Ldexp(sum.high, int(twos))
}

// log sums the series of 2 atanh((f-1)/(f+1)), for the fraction f of x that is nearest to 1.
func log(x float64) wide {
	const lastPower = 31
	if !(x > 0) || math.IsInf(x, 1) {
		return wide{high: math.Log(x)}
	}
	fraction, twos := math.Frexp(x)
	if fraction < math.Sqrt2/2 {
		fraction, twos = 2*fraction, twos-1
	}
	ratio := exactSum(fraction, -1).over(exactSum(fraction, 1))
	square, sum := ratio.times(ratio), wide{}
	for n := float64(lastPower); n > 0; n -= 2 {
		sum = sum.times(square).plus(wide{high: 2}.over(wide{high: n}))
	}
	return sum.times(ratio).plus(wide{ln2High, ln2Low}.times(wide{high: float64(twos)}))
}

func pow(x, y float64) float64 {
	exponent := log(math.Abs(x)).times(wide{high: y})
	if exponent.high == 0 || math.IsNaN(exponent.high) || math.IsInf(exponent.high, 0) || x < 0 && y != math.Floor(y) {
		return math.Pow(x, y) // the special cases, which are exact
	}
	if x < 0 && math.Mod(y, 2) != 0 {
		return -exp(exponent)
	}
	return exp(exponent)
}

func sin(x float64) float64 {
	if x == 0 {
		return x // with its sign
	}
	return turnedSine(x, 0)
}

func cos(x float64) float64 { return turnedSine(x, 1) }

// turnedSine returns the sine of x and some quarter turns.
func turnedSine(x float64, quarters int64) float64 {
	const lastPower = 22
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return math.NaN()
	}
	turns, rest := inQuarterTurns(x)
	quarters += turns
	square, sum := rest.times(rest), wide{high: 1}
	for n := float64(lastPower + 1 - quarters&1); n > 1; n -= 2 { // odd powers give a sine, even ones a cosine
		sum = sum.times(square).over(wide{high: n * (1 - n)}).plus(wide{high: 1})
	}
	if quarters&1 == 0 {
		sum = sum.times(rest)
	}
	if quarters&2 != 0 {
		return -sum.high
	}
	return sum.high
}

// inQuarterTurns splits x into a multiple of π/2, of which only the last two bits are right, and a small rest.
func inQuarterTurns(x float64) (turns int64, rest wide) {
	const largest = 1 << 45 // that the three parts of π/2 are enough for
	if math.Abs(x) < largest {
		whole, rest := math.Round(x/halfPi1), wide{high: x}
		for _, part := range [...]float64{halfPi1, halfPi2, halfPi3} {
			product := exactProduct(-whole, part)
			rest = rest.plus(wide{high: product.high}).plus(wide{high: product.low})
		}
		return int64(whole), rest
	}
	ratio := long(x).Quo(long(x), longHalfPi())
	whole, _ := long(0).Add(ratio, long(math.Copysign(0.5, x))).Int(nil)
	left := ratio.Mul(ratio.Sub(ratio, long(0).SetInt(whole)), longHalfPi())
	rest.high, _ = left.Float64()
	rest.low, _ = left.Sub(left, long(rest.high)).Float64()
	return whole.Mod(whole, big.NewInt(4)).Int64(), rest
}

// longBits leaves a rest of twice a float's precision, even of the largest float.
const longBits = 1280

func long(x float64) *big.Float { return big.NewFloat(x).SetPrec(longBits) }

// longHalfPi sums Euler's series 1 + 1/3 + (1·2)/(3·5) + …, which gains a bit with each term.
var longHalfPi = sync.OnceValue(func() *big.Float {
	sum, term := long(1), long(1)
	for n := 1.0; n <= longBits; n++ {
		sum.Add(sum, term.Quo(term.Mul(term, long(n)), long(2*n+1)))
	}
	return sum
})
