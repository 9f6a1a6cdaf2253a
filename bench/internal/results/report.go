package results

import (
	"fmt"
	"slices"
	"strings"
)

const megabyte = 1 << 20

// Text renders the results for a terminal.
func (r *Results) Text() string { return r.render("", (*table).text) }

// Markdown renders the same tables for a document.
func (r *Results) Markdown() string { return r.render("- ", (*table).markdown) }

func (r *Results) render(bullet string, format func(*table) string) string {
	var out strings.Builder
	fmt.Fprintf(&out, "%smachine: %s\n", bullet, r.Machine)
	for _, tool := range r.Tools {
		fmt.Fprintf(&out, "%s%s\n", bullet, tool)
	}
	for _, skipped := range r.Skipped {
		fmt.Fprintf(&out, "%sskipped %s\n", bullet, skipped)
	}
	tables := []*table{r.times(), r.memory(), r.targets()}
	if r.has(Ablated) {
		tables = append(tables, r.ablation())
	}
	for _, t := range tables {
		out.WriteString("\n" + format(t))
	}
	return out.String()
}

func timeCell(v Variant) string {
	if !v.ran() {
		return absent
	}
	return strings.TrimSpace(fmt.Sprintf("%s %.0f ±%.0f%%", v.Detail, v.time()/1e6, 100*spread(v.Nanoseconds)))
}

func (r *Results) times() *table {
	t := newTable(fmt.Sprintf("Time in ms (median of %d ± half the range), and Toy's as a ratio", r.Runs),
		"program", "Toy", "Toy -O0", "Go", "Java", "C", "to -O0", "to best peer", "to C")
	rivals := [][]Kind{{Unoptimized}, {Go, Java}, {C}}
	for _, p := range r.Programs {
		row := []string{p.Name}
		for _, kind := range []Kind{Toy, Unoptimized, Go, Java, C} {
			row = append(row, timeCell(p.best(kind)))
		}
		for _, kinds := range rivals {
			row = append(row, ratio(p.against(kinds...)))
		}
		t.add(row...)
	}
	means := []string{"geometric mean", "", "", "", "", ""}
	for _, kinds := range rivals {
		means = append(means, ratio(geometricMean(r.against(kinds...))))
	}
	t.add(means...)
	return t
}

func (r *Results) against(kinds ...Kind) []float64 {
	return r.each(func(p Program) float64 { return p.against(kinds...) })
}

func (r *Results) memory() *table {
	t := newTable("Heap objects, and peak memory in MB",
		"program", "objects at -O0", "objects", "removed", "Toy", "Go", "Java", "C")
	for _, p := range r.Programs {
		toy := p.best(Toy)
		row := []string{p.Name, cell("%.0f", p.best(Unoptimized).objects()), cell("%.0f", toy.objects()), percent(p.removed(toy))}
		if p.ObjectsLiveOn {
			row[0] += " (objects live on)"
		}
		for _, kind := range []Kind{Toy, Go, Java, C} {
			row = append(row, cell("%.1f", p.best(kind).peak()/megabyte))
		}
		t.add(row...)
	}
	return t
}

func (r *Results) ablation() *table {
	t := newTable("Each pass switched off alone: time as a ratio to the whole pipeline",
		"pass off", "geometric mean", "worst", "objects removed")
	t.add("none", ratio(1), absent, percent(r.meanRemoved(func(p Program) Variant { return p.best(Toy) })))
	for i, v := range r.Programs[0].Variants {
		if v.Kind != Ablated {
			continue
		}
		slowdowns := r.each(func(p Program) float64 { return p.Variants[i].time() / p.best(Toy).time() })
		removed := r.meanRemoved(func(p Program) Variant { return p.Variants[i] })
		_, worst := r.worst(slowdowns)
		t.add(v.Detail, ratio(geometricMean(slowdowns)), worst, percent(removed))
	}
	return t
}

// worst returns the largest of the programs' ratios, and a cell that names its program.
func (r *Results) worst(ratios []float64) (float64, string) {
	largest := slices.Max(ratios)
	i := slices.Index(ratios, largest)
	if i < 0 {
		return missing(), absent
	}
	return largest, r.Programs[i].Name + " " + ratio(largest)
}
