// Command invoices is the Go twin of invoices.toy.
package main

import (
	"fmt"
	"strconv"
	"strings"

	"toyc/bench/internal/harness"
)

type (
	date     struct{ year, month, day int }
	customer struct{ first, last string }
	item     struct {
		product         string
		quantity, cents int
	}
	invoice struct {
		number   int
		date     date
		customer customer
		items    []item
	}
)

var (
	firstNames = []string{"ada", "grace", "alan", "edsger", "barbara", "niklaus"}
	lastNames  = []string{"stone", "rivers", "marsh", "underhill", "fields"}
	products   = []string{"bolt", "washer", "hinge", "copper pipe", "valve", "pressure gauge", "pump"}
)

func padLeft(text string, width int, filler string) string {
	return strings.Repeat(filler, max(0, width-len(text))) + text
}

func padRight(text string, width int) string {
	return text + strings.Repeat(" ", max(0, width-len(text)))
}

func capitalized(word string) string { return string(rune(word[0]-32)) + word[1:] }

func zeroPadded(n, width int) string { return padLeft(strconv.Itoa(n), width, "0") }

func grouped(n int) string {
	if n < 1000 {
		return strconv.Itoa(n)
	}
	return grouped(n/1000) + "," + zeroPadded(n%1000, 3)
}

func money(cents int) string { return "$" + grouped(cents/100) + "." + zeroPadded(cents%100, 2) }

func (d date) String() string {
	return strconv.Itoa(d.year) + "-" + zeroPadded(d.month, 2) + "-" + zeroPadded(d.day, 2)
}

func (c customer) String() string { return capitalized(c.last) + ", " + capitalized(c.first) }

func (i item) String() string {
	return padRight(capitalized(i.product), 15) + padLeft(strconv.Itoa(i.quantity), 3, " ") +
		" x " + padLeft(money(i.cents), 8, " ") +
		" = " + padLeft(money(i.quantity*i.cents), 11, " ")
}

func (v *invoice) String() string {
	var text strings.Builder
	text.WriteString("Invoice " + zeroPadded(v.number, 7) + " of " + v.date.String() + "\n")
	text.WriteString("For " + v.customer.String() + "\n")
	total := 0
	for _, i := range v.items {
		text.WriteString(i.String())
		text.WriteByte('\n')
		total += i.quantity * i.cents
	}
	text.WriteString("Total " + money(total) + "\n")
	return text.String()
}

func pick(rng *harness.Rng, words []string) string { return words[rng.Below(len(words))] }

func randomInvoice(rng *harness.Rng, number int) invoice {
	d := date{2000 + rng.Below(30), 1 + rng.Below(12), 1 + rng.Below(28)}
	c := customer{pick(rng, firstNames), pick(rng, lastNames)}
	items := make([]item, 1+rng.Below(6))
	for i := range items {
		items[i] = item{pick(rng, products), 1 + rng.Below(40), 5 + rng.Below(90000)}
	}
	return invoice{number, d, c, items}
}

func checksum(sum int, text string) int {
	for i := range len(text) {
		sum = sum*31 + int(text[i])
	}
	return sum
}

func run(count int) {
	rng := harness.Rng(8)
	bytes, sum := 0, 0
	for number := range count {
		v := randomInvoice(&rng, number)
		text := v.String()
		if number == 0 {
			fmt.Print(text)
		}
		bytes += len(text)
		sum = checksum(sum, text)
	}
	fmt.Println("bytes", bytes)
	fmt.Println("checksum", sum)
}

func main() { harness.Main(run) }
