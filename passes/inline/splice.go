package inline

import (
	"slices"

	"toyc/ssa"
)

// spliceChosen inlines the chosen calls. Going backwards, each split moves only the statements up to the next call.
func (in *inliner) spliceChosen(f *ssa.Func, sites []*site) {
	replaced := map[*ssa.Value]*ssa.Value{}
	for _, s := range slices.Backward(sites) {
		if s.chosen {
			in.splice(s, replaced)
		}
	}
	f.Tidy()
	f.Substitute(replaced)
}

func (in *inliner) splice(s *site, replaced map[*ssa.Value]*ssa.Value) {
	call, block := s.call, s.call.Block
	f := block.Func
	var after, handler *ssa.Block
	if call.HasHandler() {
		after, handler = block.Succs[0], block.Succs[1]
		receiveByParams(handler, replaced)
	} else {
		after = block.SplitAt(s.index + 1)
		block.Values = block.Values[:s.index]
	}
	if call.Type != nil {
		replaced[call] = after.AddParam(call.Type, call.Name)
	}
	body := f.CopyBlocks(call.Callee.Blocks, make(map[*ssa.Value]*ssa.Value, call.Callee.NumValues()))
	entering := ssa.Builder{Block: block, Pos: call.Pos}
	entering.Jump(body[0], call.Args...)
	for _, b := range body {
		for _, v := range b.Values {
			if v.Origin != nil {
				v.Origin = v.Origin.Through(call.Pos, f.Source)
			}
		}
		if b.Term.Op == ssa.OpReturn {
			b.Term.Op, b.Succs = ssa.OpJump, []*ssa.Block{after}
		}
		if handler != nil {
			in.divertExceptions(b, handler, call)
		}
	}
}

// receiveByParams makes a call's handler take the exception and its position from jumps.
func receiveByParams(handler *ssa.Block, replaced map[*ssa.Value]*ssa.Value) {
	universe := handler.Func.Program.Types
	exception, position := handler.AddParam(universe.Any, ""), handler.AddParam(universe.Str, "")
	handler.Values = slices.DeleteFunc(handler.Values, func(v *ssa.Value) bool {
		switch v.Op {
		case ssa.OpCaught:
			replaced[v], exception.Name = exception, v.Name
		case ssa.OpCaughtAt:
			replaced[v] = position
		}
		return replaced[v] == exception || replaced[v] == position
	})
}

// divertExceptions sends to handler every exception that would leave the function from b.
func (in *inliner) divertExceptions(b, handler *ssa.Block, call *ssa.Value) {
	values, term, succs := b.Values, b.Term, b.Succs
	b.Values = nil
	out := ssa.NewBuilder(b)
	for _, v := range values {
		out.Pos = v.Pos
		if v.Op == ssa.OpCheck {
			divertCheck(out, v, handler, call)
			continue
		}
		out.Append(v)
		if v.IsCall() && in.graph.CallThrows(v) {
			out.CatchInto(handler)
		}
	}
	if term.Op == ssa.OpThrow {
		term.Op, succs = ssa.OpJump, []*ssa.Block{handler}
	}
	term.Block, out.Block.Term, out.Block.Succs = out.Block, term, succs
}

func divertCheck(out *ssa.Builder, check *ssa.Value, handler *ssa.Block, call *ssa.Value) {
	testing := out.Block
	out.CheckInto(handler, check.Subject, check.Args[0], check.Args[1:]...)
	for _, v := range testing.Succs[1].Values {
		if v.Origin != nil {
			v.Origin = v.Origin.Through(call.Pos, testing.Func.Source)
			v.Origin.Func = call.Callee.Source
		}
	}
}
