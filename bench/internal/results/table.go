package results

import (
	"fmt"
	"math"
	"strings"
	"unicode/utf8"
)

// table is a grid of cells whose first row is the heading and whose first column names the rows.
type table struct {
	title string
	rows  [][]string
}

func newTable(title string, heading ...string) *table {
	return &table{title, [][]string{heading}}
}

func (t *table) add(cells ...string) { t.rows = append(t.rows, cells) }

// aligned pads the cells: names to the left, figures to the right.
func (t *table) aligned() [][]string {
	widths := make([]int, len(t.rows[0]))
	for _, row := range t.rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	widths[0] = -widths[0]
	padded := make([][]string, len(t.rows))
	for r, row := range t.rows {
		for i, cell := range row {
			padded[r] = append(padded[r], fmt.Sprintf("%*s", widths[i], cell))
		}
	}
	return padded
}

func (t *table) text() string {
	lines := []string{t.title}
	for _, row := range t.aligned() {
		lines = append(lines, "  "+strings.Join(row, "  "))
	}
	return strings.Join(lines, "\n") + "\n"
}

func (t *table) markdown() string {
	lines := []string{t.title + ":", ""}
	for i, row := range t.aligned() {
		lines = append(lines, "| "+strings.Join(row, " | ")+" |")
		if i == 0 {
			lines = append(lines, "| --- |"+strings.Repeat(" ---: |", len(row)-1))
		}
	}
	return strings.Join(lines, "\n") + "\n"
}

// absent fills the cell of a figure that was not measured.
const absent = "-"

func cell(format string, figure float64) string {
	if math.IsNaN(figure) {
		return absent
	}
	return fmt.Sprintf(format, figure)
}

func ratio(figure float64) string { return cell("%.2f", figure) }

// percent rounds down, so that 100% means all.
func percent(share float64) string { return cell("%.1f%%", math.Floor(share*1000+1e-9)/10) }
