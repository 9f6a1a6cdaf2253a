// Package escape finds out where each object can go. It changes no IR.
//
// Two things hold of every verdict. An object that does not escape cannot be
// reached once its function is left. And whatever an escaping object can reach,
// before or after the escape, escapes at least as far.
//
// Each function becomes a graph whose nodes hold references. Escapes flow
// backward along its edges, from use to definition, so a merge does not pass
// the escape of one input to the other. Values that may be one object form an
// equi-alias set, which has a cell for each field, and cells lead from stores
// to loads. In
//
//	fn second(s: str, t: str) -> str {
//		let two = Two(s, t)
//		return two.second
//	}
//
// the return reaches t through the cell of the second field, and neither s nor
// two. A call replays the callee's Summary, a small graph of the same kind, in
// the caller's. Callees are solved first, and recursive ones together.
//
// The analysis gives up the order of statements: a value that is overwritten
// still counts as stored. It also merges the contents of objects that meet in
// one variable, and the targets of function values that meet anywhere.
package escape
