package generate

import "fmt"

// detour sends an object a long way round to a second name, and then lets that
// name change it or leak it. An analysis that loses track on the way is found out.
func (g *generator) detour() string {
	t := g.objectWhere((*typ).hasIdentity)
	if escaping := g.escapingType(); escaping.isConcrete() && g.percent(50) {
		t = escaping
	}
	sent, declaration := g.declare(t, false, g.fresh(t, 1))
	arrived, blank := g.declare(t, true, g.fresh(t, 0))
	way := g.scoped(func() string {
		return g.choose(
			option{when(g.has.exceptions, 5), func() string { return g.viaException(sent, arrived) }},
			option{when(g.has.vectors, 6), func() string { return g.viaVector(sent, arrived) }},
			option{2, func() string { return g.viaHolders(sent, arrived) }},
		)
	})
	leak := g.sometimes(60, func() string { return g.escape(arrived) })
	return lines(declaration, blank, way, leak, g.tellApart(sent, arrived))
}

func (g *generator) viaException(sent, arrived variable) string {
	e := g.name("e")
	thrown, caught, content := sent.name, sent.typ, e
	if g.percent(25) {
		thrown, caught, content = "Ref("+sent.name+")", g.refTo(sent.typ), e+".value"
	}
	raise := g.libraryCall("hurl", g.counter(), thrown)
	if g.percent(30) {
		raise = braced("try", raise) + braced(oneOf(g, " finally", " catch"), g.mutate(sent), g.sometimes(50, g.currentException))
	}
	if g.percent(25) {
		content = fmt.Sprintf("(%s as %s)%s", g.libraryCall(oneOf(g, "peek", "steal")), caught.text, content[len(e):])
	}
	return braced("try", raise) + braced(fmt.Sprintf(" catch %s: %s", e, caught.text), arrived.name+" = "+content)
}

// viaVector moves an object about in a vector, whose length is known all along.
func (g *generator) viaVector(sent, arrived variable) string {
	element := func() string { return oneOf(g, sent.name, arrived.name, arrived.name, g.fresh(sent.typ, -1)) }
	elements := []string{sent.name, arrived.name}
	g.random.Shuffle(len(elements), func(i, j int) { elements[i], elements[j] = elements[j], elements[i] })
	v, length := g.name("w"), len(elements)
	steps := []string{fmt.Sprintf("var %s = [%s]", v, commas(elements))}
	index := func(limit int) string {
		if g.percent(20) {
			return fmt.Sprintf("(%s & 7) %% %d", g.counter(), limit)
		}
		return fmt.Sprint(g.random.IntN(limit))
	}
	resize := func(by int, text string) string {
		length += by
		return text
	}
	for range g.between(1, 3) {
		shrinks := when(length > 1, 2)
		steps = append(steps, g.choose(
			option{2, func() string { return resize(1, fmt.Sprintf("push(%s, %s)", v, element())) }},
			option{3, func() string { return resize(1, fmt.Sprintf("insert(%s, %s, %s)", v, index(length), element())) }},
			option{shrinks, func() string { return resize(-1, fmt.Sprintf("remove(%s, %s)", v, index(length))) }},
			option{shrinks, func() string { return resize(-1, fmt.Sprintf("%s = pop(%s)", arrived.name, v)) }},
			option{shrinks, func() string { return resize(-1, fmt.Sprintf("%[1]s = slice(%[1]s, 1, %d)", v, length)) }},
			option{2, func() string { return fmt.Sprintf("%s[%s] = %s", v, index(length), element()) }},
			option{1, func() string { return fmt.Sprintf("%[1]s = copy(%[1]s)", v) }},
			option{1, func() string { return fmt.Sprintf("%[1]s = fill(%d, %[1]s[0])", v, length) }},
			option{1, func() string { return g.libraryCall("reverse", v) }},
			option{1, func() string { return g.libraryCall("borrow", v) }},
		))
	}
	return lines(lines(steps...), fmt.Sprintf("%s = %s[%s]", arrived.name, v, index(length)))
}

// viaHolders has a callee move an object from one holder to another.
func (g *generator) viaHolders(sent, arrived variable) string {
	from, to := g.name("w"), g.name("w")
	return lines(
		fmt.Sprintf("let %s = Ref(%s)", from, sent.name),
		fmt.Sprintf("let %s = Ref(%s)", to, arrived.name),
		g.libraryCall(oneOf(g, "transfer", "exchange"), from, oneOf(g, to, to, from)),
		fmt.Sprintf("%s = %s.value", arrived.name, oneOf(g, to, to, from)),
	)
}

// interleaved changes an object through two names that may or may not be one.
func (g *generator) interleaved(a variable) string {
	b := oneWhere(g, g.visible(), func(b variable) bool { return b != a && (b.typ.holds(a.typ) || a.typ.holds(b.typ)) })
	if b.typ == nil {
		return ""
	}
	return lines(g.mutate(a), g.mutate(b), g.sometimes(40, func() string { return g.mutate(a) }), g.observe(oneOf(g, a, b)))
}
