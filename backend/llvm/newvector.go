package llvm

import (
	"slices"

	"github.com/llir/llvm/ir"
	"github.com/llir/llvm/ir/constant"
	"github.com/llir/llvm/ir/enum"
	lltypes "github.com/llir/llvm/ir/types"
	"github.com/llir/llvm/ir/value"

	"toyc/ssa"
)

// newVector translates the operations that make a vector.
func (b *body) newVector(v *ssa.Value) value.Value {
	switch v.Op {
	case ssa.OpVec:
		return b.vectorLiteral(v)
	case ssa.OpFill:
		made := b.vectorOfLength(v, b.arg(v, 0))
		buffer := made.buffer()
		b.repeat(b.arg(v, 0), func(i value.Value) { b.write(made.itemIn(buffer, i), 0, b.of(v.Args[1])...) })
		return made.reference
	case ssa.OpCopy:
		return b.copyVector(v, b.arg(v, 0))
	default:
		from, to := b.arg(v, 1), b.arg(v, 2)
		return b.copyRange(v, b.vector(v.Type, b.arg(v, 0)), from, b.let(ir.NewSub(to, from)))
	}
}

// emptyVector makes the header of what v makes. On the stack it has its buffer; on the heap, one of that capacity.
func (b *body) emptyVector(v *ssa.Value, capacity int64) vector {
	element, buffer := b.elementShape(v.Type), value.Value(null)
	if v.Place == ssa.Stack {
		capacity = v.Int
	}
	switch bytes := capacity * b.program.ElementBytes(v.Type.Elem); {
	case capacity == 0:
	case v.Place == ssa.Stack:
		buffer = b.frameSlot(v, lltypes.NewArray(uint64(capacity), element.typ), bytes)
	default:
		buffer = b.allocate(incidental, bytes, element.holdsPointers())
	}
	made := b.vector(v.Type, b.room(v, b.vectorType, ssa.VectorBytes, true))
	b.write(made.header, capacityWord, integer(capacity), buffer)
	return made
}

// vectorOfLength makes a vector whose elements are yet to be written.
func (b *body) vectorOfLength(v *ssa.Value, length value.Value) vector {
	made, room, weights := b.emptyVector(v, 0), int64(0), b.notes.likely
	if v.Place == ssa.Stack {
		room, weights = v.Int, nil
	}
	made.setLength(length)
	b.when(b.compare(enum.IPredSGT, length, integer(room)), weights, "reserve", func() { made.renew("toyrt_reserve", length) })
	return made
}

// shortestTable is the length from which a literal of constants is copied from static data.
const shortestTable = 8

func (b *body) vectorLiteral(v *ssa.Value) value.Value {
	length := int64(len(v.Args))
	made := b.emptyVector(v, v.Int)
	made.setLength(integer(length))
	if length == 0 {
		return made.reference
	}
	buffer := made.buffer()
	if length < shortestTable || slices.ContainsFunc(b.all(v.Args...), func(w value.Value) bool { return !isConstant(w) }) {
		for i, element := range v.Args {
			b.write(made.itemIn(buffer, integer(int64(i))), 0, b.of(element)...)
		}
		return made.reference
	}
	table := make([]constant.Constant, length)
	for i, element := range v.Args {
		table[i] = made.element.image(b.of(element))
	}
	b.transfer(buffer, b.data("literal.elements", array(table)), integer(length*made.stride), false)
	return made.reference
}

func (b *body) copyVector(v *ssa.Value, reference value.Value) value.Value {
	original := b.vector(v.Type, reference)
	return b.copyRange(v, original, integer(0), original.length())
}

// copyRange allows for an original that is in the very slot that the copy takes.
func (b *body) copyRange(v *ssa.Value, original vector, from, length value.Value) value.Value {
	buffer := original.buffer()
	made := b.vectorOfLength(v, length)
	b.transfer(made.buffer(), original.itemIn(buffer, from).address, made.bytes(length), v.Place == ssa.Stack)
	return made.reference
}
