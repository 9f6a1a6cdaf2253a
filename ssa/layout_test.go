package ssa_test

import (
	"testing"

	"toyc/ssa"
)

func TestMovedCapacityIsWhatPushesWouldGive(t *testing.T) {
	for least := range int64(40) {
		capacity := least
		for length := range int64(100) {
			if got := ssa.MovedCapacity(length, least); got != capacity {
				t.Fatalf("length %d, least %d: got %d, want %d", length, least, got, capacity)
			}
			if length == capacity {
				capacity = ssa.GrownCapacity(length)
			}
		}
	}
}
