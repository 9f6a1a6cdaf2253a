package ssa

// MayLeave reports whether v, which is no terminator, may throw out of its function.
func (g *CallGraph) MayLeave(v *Value) bool { return v.Op == OpCheck || v.IsCall() && g.CallThrows(v) }

// DivertExceptions makes the checks and calls among b's values jump to handler when they throw, as
// if they stood in a try. That cuts b into pieces, and it returns the last, which has b's terminator.
// The parameters of handler are the exception and its position. Call Func.Tidy afterwards.
func (b *Block) DivertExceptions(handler *Block, graph *CallGraph) *Block {
	values, term, succs := b.Values, b.Term, b.Succs
	b.Values = nil
	out := NewBuilder(b)
	for _, v := range values {
		out.Pos = v.Pos
		switch {
		case !graph.MayLeave(v):
			out.Append(v)
		case v.Op == OpCheck:
			out.CheckInto(handler, v.Subject, v.Args[0], v.Args[1:]...)
		default:
			out.Append(v)
			out.CatchInto(handler)
		}
	}
	term.Block, out.Block.Term, out.Block.Succs = out.Block, term, succs
	return out.Block
}
