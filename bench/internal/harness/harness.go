// Package harness is what the Go twins share: the command line, the clock and
// the random numbers that every language draws alike.
//
// A twin's main is harness.Main(run). Only run is timed, so the start of the
// process counts for no language.
package harness

import (
	"fmt"
	"log"
	"os"
	"strconv"
	"time"
)

// Main calls run with the size on the command line, or 1, and then prints how long it took.
func Main(run func(size int)) {
	size := 1
	if len(os.Args) > 1 {
		var err error
		if size, err = strconv.Atoi(os.Args[1]); err != nil {
			log.Fatal(err)
		}
	}
	start := time.Now()
	run(size)
	fmt.Println("nanoseconds", time.Since(start).Nanoseconds())
}

// Rng is a linear congruential generator; its value is its state.
type Rng uint64

// Below returns a number from 0 to n-1.
func (r *Rng) Below(n int) int {
	*r = *r*6364136223846793005 + 1442695040888963407
	return int(*r>>33) % n
}
