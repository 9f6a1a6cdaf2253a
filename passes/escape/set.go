package escape

import "strings"

// Set says in which ways an object may outlive the call of a function. The join of two is their |.
type Set uint8

// The ways to escape.
const (
	// None is for an object that nothing can reach after the call.
	None Set = 0
	// Return is for one that the result may reach.
	Return Set = 1
	// Thrown is for one that an exception may reach as it leaves the function.
	Thrown Set = 2
	// Arg is for one that is left reachable from a parameter other than itself.
	// Where it goes from there is up to the caller, whose arguments may be aliases or globals.
	Arg Set = 4
	// All is for one that a global or unknown code may reach. It includes the others.
	All Set = 8 | Return | Thrown | Arg
)

// Has reports whether s includes all of other.
func (s Set) Has(other Set) bool { return s&other == other }

// Names returns just "all", or those of "return", "thrown" and "arg" that apply. It is never nil.
func (s Set) Names() []string {
	if s == All {
		return []string{"all"}
	}
	names := []string{}
	for i, name := range []string{"return", "thrown", "arg"} {
		if s.Has(1 << i) {
			names = append(names, name)
		}
	}
	return names
}

// String returns the names joined by "+", or "none".
func (s Set) String() string {
	if s == None {
		return "none"
	}
	return strings.Join(s.Names(), "+")
}

// marks is the lattice that the solver works on: independent properties, a bit each.
type marks uint32

const (
	returned marks = 1 << iota
	thrown
	leaked

	// These three only flow backward.
	finalized // given to a finalizer, and so leaked
	spilled   // its contents are leaked
	inspected // written, or on the way to something that a summary has to mention

	// These two only flow forward.
	reloaded // came from memory that other code can write
	passedIn // is an argument itself

	// The remaining bits stand for the parameters; the last one for all that are left.
	firstParam
	paramBits = 24

	inParams = ^(firstParam - 1)
	shared   = leaked | inParams
	kept     = returned | thrown | shared
	foreign  = reloaded | passedIn
)

func inParam(i int) marks { return firstParam << min(i, paramBits-1) }

// exposure returns what the escapes of an object mean for its contents.
func (m marks) exposure() marks {
	if m&(finalized|spilled) != 0 {
		m |= leaked
	}
	return m & kept
}

func (m marks) verdict() Set {
	if m&(leaked|finalized) != 0 {
		return All
	}
	s := None
	if m&returned != 0 {
		s |= Return
	}
	if m&thrown != 0 {
		s |= Thrown
	}
	if m&inParams != 0 {
		s |= Arg
	}
	return s
}

// paramVerdict is the verdict of parameter i, which does not escape by being stored in itself.
func (m marks) paramVerdict(i int) Set {
	if i < paramBits-1 {
		m &^= inParam(i)
	}
	return m.verdict()
}
