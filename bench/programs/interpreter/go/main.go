// Command interpreter is the Go twin of interpreter.toy.
package main

import (
	"fmt"

	"toyc/bench/internal/harness"
)

type operator int

const (
	add operator = iota
	sub
	mul
	div
	rem
	less
)

type (
	complexValue struct{ re, im float64 }

	constant struct{ value any }
	local    struct{ slot int }
	binary   struct {
		op          operator
		left, right any
	}
	norm struct{ operand any }
	call struct {
		function int
		argument any
	}

	assign struct {
		slot  int
		value any
	}
	branch struct {
		condition       any
		then, otherwise []any
	}
	loop struct {
		condition any
		body      []any
	}
	ret struct{ value any }

	function struct {
		slots int
		body  []any
	}
	machine struct{ script []function }
)

func onInts(op operator, a, b int) any {
	switch op {
	case add:
		return a + b
	case sub:
		return a - b
	case mul:
		return a * b
	case div:
		return a / b
	case rem:
		return a % b
	default:
		return a < b
	}
}

func apply(op operator, left, right any) any {
	switch a := left.(type) {
	case int:
		return onInts(op, a, right.(int))
	case complexValue:
		b := right.(complexValue)
		if op == add {
			return complexValue{a.re + b.re, a.im + b.im}
		}
		if op == mul {
			return complexValue{a.re*b.re - a.im*b.im, a.re*b.im + a.im*b.re}
		}
	case float64:
		if op == less {
			return a < right.(float64)
		}
	}
	panic("type error")
}

func (m *machine) evaluate(node any, frame []any) any {
	switch n := node.(type) {
	case *local:
		return frame[n.slot]
	case *constant:
		return n.value
	case *binary:
		return apply(n.op, m.evaluate(n.left, frame), m.evaluate(n.right, frame))
	case *norm:
		z := m.evaluate(n.operand, frame).(complexValue)
		return z.re*z.re + z.im*z.im
	case *call:
		return m.call(n.function, m.evaluate(n.argument, frame))
	}
	panic("not an expression")
}

func (m *machine) execute(block, frame []any) (any, bool) {
	for _, node := range block {
		switch n := node.(type) {
		case *assign:
			frame[n.slot] = m.evaluate(n.value, frame)
		case *branch:
			taken := n.otherwise
			if m.evaluate(n.condition, frame).(bool) {
				taken = n.then
			}
			if result, returned := m.execute(taken, frame); returned {
				return result, true
			}
		case *loop:
			for m.evaluate(n.condition, frame).(bool) {
				if result, returned := m.execute(n.body, frame); returned {
					return result, true
				}
			}
		case *ret:
			return m.evaluate(n.value, frame), true
		}
	}
	return nil, false
}

func (m *machine) call(index int, argument any) any {
	f := &m.script[index]
	frame := make([]any, f.slots)
	frame[0] = argument
	result, _ := m.execute(f.body, frame)
	return result
}

func fibonacci() function {
	n := &local{0}
	return function{1, []any{
		&branch{&binary{less, n, &constant{2}}, []any{&ret{n}}, nil},
		&ret{&binary{add, &call{0, &binary{sub, n, &constant{1}}}, &call{0, &binary{sub, n, &constant{2}}}}},
	}}
}

func collatz() function {
	n, steps := &local{0}, &local{1}
	return function{2, []any{
		&assign{1, &constant{0}},
		&loop{&binary{less, &constant{1}, n}, []any{
			&branch{
				&binary{less, &binary{rem, n, &constant{2}}, &constant{1}},
				[]any{&assign{0, &binary{div, n, &constant{2}}}},
				[]any{&assign{0, &binary{add, &binary{mul, n, &constant{3}}, &constant{1}}}},
			},
			&assign{1, &binary{add, steps, &constant{1}}},
		}},
		&ret{steps},
	}}
}

func orbit() function {
	c, z, steps := &local{0}, &local{1}, &local{2}
	return function{3, []any{
		&assign{1, c},
		&assign{2, &constant{0}},
		&loop{&binary{less, steps, &constant{200}}, []any{
			&branch{&binary{less, &constant{4.0}, &norm{z}}, []any{&ret{steps}}, nil},
			&assign{1, &binary{add, &binary{mul, z, z}, c}},
			&assign{2, &binary{add, steps, &constant{1}}},
		}},
		&ret{steps},
	}}
}

func run(rounds int) {
	m := &machine{[]function{fibonacci(), collatz(), orbit()}}
	var totals [3]int
	for round := range rounds {
		point := complexValue{float64(round%50)*0.04 - 1.5, float64(round%37) * 0.025}
		totals[0] += m.call(0, 8+round%4).(int)
		totals[1] += m.call(1, 27+round).(int)
		totals[2] += m.call(2, point).(int)
	}
	fmt.Println("fibonacci", totals[0])
	fmt.Println("collatz", totals[1])
	fmt.Println("orbit", totals[2])
}

func main() { harness.Main(run) }
