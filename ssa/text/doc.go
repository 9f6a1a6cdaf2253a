// Package text prints SSA and reads it back. docs/ssa.md describes the form.
//
// Printing what was parsed from the text of a tidy program gives the same
// text, and the two programs run alike.
//
//	ssa 1
//
//	fn first(%v: Vec[int]) -> int {
//	  %0: int = len %v
//	  %1: bool = below 0, %0
//	  check BoundsError %1, 0, %0
//	  %2: int = get %v, 0
//	  return %2
//	}
//
// The parser checks the form alone, and leaves the rest to package verify.
// The text gives up remarks, value IDs, block labels and comments.
package text

// version is the newest format that Parse reads, and the one that Print writes.
const version = 1

// The functions of these names are a program's entries, unless its text says otherwise.
const (
	mainName = "main"
	initName = "$init"
)
