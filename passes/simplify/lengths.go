package simplify

import "toyc/ssa"

// lengths tells when two reads of a vector's length agree. It cuts the function into
// eras, in each of which no length changes, and knows the vectors whose length never does
// once their own block is over.
type lengths struct {
	era, eras int64
	leaving   []int64 // by block: the era at its end, or 0 before it is visited
	writers   []int32 // by block: how many blocks before it may change a length
	exposed   []bool  // by ID: the value may be resized, or get another name
}

func surveyLengths(f *ssa.Func) lengths {
	l := lengths{
		leaving: make([]int64, len(f.Blocks)), writers: make([]int32, len(f.Blocks)+1), exposed: make([]bool, f.NumValues()),
	}
	for _, b := range f.Blocks {
		l.writers[b.ID+1] = l.writers[b.ID]
		for v := range b.Statements() {
			if v.Writes()&ssa.Lengths != 0 {
				l.writers[b.ID+1] = l.writers[b.ID] + 1
			}
			for _, arg := range exposedArgs(v) {
				l.exposed[arg.ID] = true
			}
		}
	}
	return l
}

func exposedArgs(v *ssa.Value) []*ssa.Value {
	switch v.Op {
	case ssa.OpLen, ssa.OpGet, ssa.OpCopy, ssa.OpSlice, ssa.OpPrint, ssa.OpFormat, ssa.OpEq, ssa.OpReturn:
		return nil
	case ssa.OpSet:
		return v.Args[2:]
	case ssa.OpPush:
		if extendsLiteral(v) {
			return v.Args[1:]
		}
	}
	return v.Args
}

// extendsLiteral reports whether a push stands in the block that makes its vector, so that it can be counted.
func extendsLiteral(push *ssa.Value) bool {
	return push.Args[0].Op == ssa.OpVec && push.Args[0].Block == push.Block
}

func (l *lengths) beginEra() {
	l.eras++
	l.era = l.eras
}

// enter carries an era into b if all edges agree on it, and b heads no loop that changes a length.
func (l *lengths) enter(b *ssa.Block) {
	l.era = 0
	agreed := !b.IsLoopHeader() || l.writers[b.Loop.Last.ID+1] == l.writers[b.ID]
	for _, pred := range b.Preds {
		if era := l.leaving[pred.ID]; era != 0 {
			agreed = agreed && (l.era == 0 || l.era == era)
			l.era = era
		}
	}
	if !agreed || l.era == 0 {
		l.beginEra()
	}
}

func (l *lengths) pass(v *ssa.Value) {
	if v.Writes()&ssa.Lengths != 0 {
		l.beginEra()
	}
}

func (l *lengths) leave(b *ssa.Block) { l.leaving[b.ID] = l.era }

// expression returns the key of the vector's present length.
func (l *lengths) expression(vector *ssa.Value) expression {
	key := expression{op: int32(ssa.OpLen), args: [3]int32{vector.ID}, detail: l.era}
	if vector.Op.Info().Allocates && !l.exposed[vector.ID] {
		key.detail = 0
	}
	return key
}
