package ssa

// Interns reports whether v is f's own value for its constant. Unlike Import, it changes nothing.
func (f *Func) Interns(v *Value) bool { return f.constants[keyOf(v)] == v }
