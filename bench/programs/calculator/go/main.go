// Command calculator is the Go twin of calculator.toy.
package main

import (
	"errors"
	"fmt"
	"strconv"

	"toyc/bench/internal/harness"
)

// The kind of an operator or a bracket is its character.
const (
	endOfText = iota
	number
	name
)

type (
	token       struct{ kind, start, end, value int }
	syntaxError struct {
		message  string
		position int
	}
	unknownNameError struct{ position int }
	variable         struct {
		name  string
		value int
	}
	parser struct {
		text      string
		token     token
		variables []variable
	}
)

func (e *syntaxError) Error() string    { return e.message }
func (*unknownNameError) Error() string { return "unknown name" }

var errDivide = errors.New("division by zero")

func isDigit(c byte) bool  { return c >= '0' && c <= '9' }
func isLetter(c byte) bool { return c >= 'a' && c <= 'z' }

func scan(text string, i int) (token, error) {
	for i < len(text) && text[i] == ' ' {
		i++
	}
	start := i
	if i == len(text) {
		return token{endOfText, i, i, 0}, nil
	}
	switch c := text[i]; {
	case isDigit(c):
		value := 0
		for ; i < len(text) && isDigit(text[i]); i++ {
			value = value*10 + int(text[i]-'0')
		}
		return token{number, start, i, value}, nil
	case isLetter(c):
		for i < len(text) && isLetter(text[i]) {
			i++
		}
		return token{name, start, i, 0}, nil
	case c >= '(' && c <= '+', c == '-', c == '/':
		return token{int(c), start, i + 1, 0}, nil
	}
	return token{}, &syntaxError{"stray character", start}
}

func (p *parser) advance() (err error) {
	p.token, err = scan(p.text, p.token.end)
	return err
}

func (p *parser) lookUp(t token) (int, error) {
	word := p.text[t.start:t.end]
	for _, v := range p.variables {
		if v.name == word {
			return v.value, nil
		}
	}
	return 0, &unknownNameError{t.start}
}

func (p *parser) factor() (int, error) {
	t := p.token
	if err := p.advance(); err != nil {
		return 0, err
	}
	switch t.kind {
	case number:
		return t.value, nil
	case name:
		return p.lookUp(t)
	case '-':
		value, err := p.factor()
		return -value, err
	case '(':
		value, err := p.sum()
		if err != nil {
			return 0, err
		}
		if p.token.kind != ')' {
			return 0, &syntaxError{"expected a closing bracket", p.token.start}
		}
		return value, p.advance()
	}
	return 0, &syntaxError{"expected a value", t.start}
}

func (p *parser) product() (int, error) {
	value, err := p.factor()
	if err != nil {
		return 0, err
	}
	for op := p.token.kind; op == '*' || op == '/'; op = p.token.kind {
		if err := p.advance(); err != nil {
			return 0, err
		}
		switch right, err := p.factor(); {
		case err != nil:
			return 0, err
		case op == '*':
			value *= right
		case right == 0:
			return 0, errDivide
		default:
			value /= right
		}
	}
	return value, nil
}

func (p *parser) sum() (int, error) {
	value, err := p.product()
	if err != nil {
		return 0, err
	}
	for op := p.token.kind; op == '+' || op == '-'; op = p.token.kind {
		if err := p.advance(); err != nil {
			return 0, err
		}
		right, err := p.product()
		if err != nil {
			return 0, err
		}
		if op == '+' {
			value += right
		} else {
			value -= right
		}
	}
	return value, nil
}

func evaluate(text string, variables []variable) (int, error) {
	p := parser{text: text, variables: variables}
	if err := p.advance(); err != nil {
		return 0, err
	}
	value, err := p.sum()
	if err == nil && p.token.kind != endOfText {
		return 0, &syntaxError{"expected an operator", p.token.start}
	}
	return value, err
}

var (
	names     = []string{"rate", "hours", "tax", "bonus"}
	operators = []string{" + ", " - ", " * ", " / "}
	mistakes  = []string{"?", "rat", "(", "1 2", ")"}
)

func formula(rng *harness.Rng, depth int) string {
	if depth == 0 {
		switch pick := rng.Below(100); {
		case pick < 2:
			return mistakes[rng.Below(5)]
		case pick < 25:
			return names[rng.Below(4)]
		}
		return strconv.Itoa(rng.Below(200) - 20)
	}
	text := formula(rng, depth-1) + operators[rng.Below(4)] + formula(rng, rng.Below(depth))
	if rng.Below(2) == 0 {
		return "(" + text + ")"
	}
	return text
}

func run(rounds int) {
	rng := harness.Rng(5)
	sheet := make([]string, 300)
	for i := range sheet {
		sheet[i] = formula(&rng, 4)
	}
	var total, syntax, unknown, divisions int
	for range rounds {
		variables := make([]variable, 0, len(names))
		for _, word := range names {
			variables = append(variables, variable{word, rng.Below(50)})
		}
		for _, text := range sheet {
			if value, err := evaluate(text, variables); err == nil {
				total += value
			} else if e, ok := errors.AsType[*syntaxError](err); ok {
				syntax += e.position + len(e.message)
			} else if e, ok := errors.AsType[*unknownNameError](err); ok {
				unknown += e.position
			} else {
				divisions++
			}
		}
	}
	fmt.Println("total", total)
	fmt.Println("faults", syntax, unknown, divisions)
}

func main() { harness.Main(run) }
