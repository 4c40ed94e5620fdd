package engine

import (
	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// From lastRoomy on, an instruction may be the last in lower memory.
const lastRoomy = isa.UpperMemory - 2 - pdp7.Addr(len(Operands{}))

// compile is the action of an op that has yet to be decoded. It chooses the shortest
// way from run to the meaning that is safe, and takes it.
func compile(e *Engine, in *op) *link {
	if in.at >= isa.UpperMemory || e.system.Intercepts(in.at) {
		in.run = leave
		return leave(e, in)
	}
	e.decode(in, in.at, e.core[in.at])
	in.soft = 0
	// The last instructions have to keep At, in case control runs off the end.
	careful := e.observing(in) || in.at >= lastRoomy
	indexed := false
	if in.row != nil {
		e.bind(in, allOperands)
		indexed = e.settleOperands(in, careful)
	}
	switch {
	case !e.bake(Extent{int(in.at), 1}):
		in.run, in.soft = checkOpCode, allOperands
	case careful:
		in.run = (*Engine).carefully
	case in.soft == 0 && in.row != nil && in.row.sized:
		in.run = checkLength
	case in.soft == 0 && in.memo != nil && in.editsApart():
		in.run = editByMemo
	case in.soft == 0:
		in.run = in.meaning
	case !indexed:
		in.run = rebind
	default:
		e.widenFields(in)
	}
	if !e.tallying && in.soft != allOperands {
		if e.lengthen(&in.next, &in.steppers[0]); in.row != nil && in.row.Flow == isa.Conditional {
			e.lengthen(&in.skip, &in.steppers[1])
		}
	}
	return in.run(e, in)
}

// settleOperands finds those that can never be other than they are now. The rest are
// soft, and it reports whether that is only because FROM or TO is indexed
// or has a pointer.
func (e *Engine) settleOperands(in *op, careful bool) (indexed bool) {
	words, lengthIsSoft, indexed := e.operands(in.at), false, true
	// Where it writes is data. That may take in its own words, so it comes first.
	for i, role := range in.row.roles {
		if role >= asField && isPlain(words[i]) && in.fields[role-asField].writes {
			e.cache.mark(in.fields[role-asField].Extent(), 0, data)
		}
	}
	for i, operand := range in.row.Operands {
		soft, role := !e.bake(Extent{int(in.at) + 1 + i, 1}), in.row.roles[i]
		if role == asLength {
			lengthIsSoft = soft
		} else if role >= asField {
			f := &in.fields[role-asField]
			soft = soft || lengthIsSoft || in.row.sized && (careful || in.soft != 0 || !isPlain(words[i])) || operand.Length == isa.Through ||
				f.writes && e.watching && (!isPlain(words[i]) || e.cache.has(f.Extent(), watched))
			if !soft && operand.Kind != isa.By && f.n > 0 && (isIndexed(words[i]) || isPointer(words[i])) {
				in.soft |= 1 << i
				continue
			}
			soft = soft || !isPlain(words[i])
		}
		if soft {
			in.soft, indexed = in.soft|1<<i, false
		}
	}
	if in.word == isa.MVEDIT && in.soft&(1<<in.row.Index(isa.By)) == 0 {
		in.memo = e.editMemo(in)
	}
	return indexed
}

func isPlain(address pdp7.Word) bool { return address <= isa.AddressMask }

// isIndexed reports whether an address word has an index register, and no other modifier.
func isIndexed(address pdp7.Word) bool {
	return !isPlain(address) && address < pdp7.WordMask && address&(isa.Indirect|isa.DoubleIndex) == 0
}

// isPointer reports whether an address word is indirect, and has no other modifier.
func isPointer(address pdp7.Word) bool { return address&^isa.AddressMask == isa.Indirect }

// widenFields lets the indexed fields of an op that has just been bound move with their
// registers, as far as they safely can.
func (e *Engine) widenFields(in *op) {
	if !e.hasPlainPointers(in) {
		in.run = rebind
		return
	}
	for i, role := range in.row.roles {
		if in.soft&(1<<i) == 0 {
			continue
		}
		f, safe := &in.fields[role-asField], Extent{int(isa.FirstAddr), lowerWords - int(isa.FirstAddr)}
		if f.writes {
			safe = e.cache.lend(f)
			e.written.add(safe.First, safe.N)
		}
		// A pointer serves as an index from address 0. One with modifiers is out of any window.
		word := e.operands(in.at)[i]
		index := &e.Index[word>>isa.IndexShift&lastRegister]
		if isPointer(word) {
			index = &e.core[word&isa.AddressMask]
		}
		f.open(safe, index)
	}
	key, probe := in.from(), in.to()
	if probe.index == &e.noIndex {
		key, probe = probe, key
	}
	switch {
	case (in.word == isa.CMPEQU || in.word == isa.CMPUEQ) && in.n > 1 && key.index == &e.noIndex:
		if in.jumpsIf != isa.Equal {
			in.next, in.skip, in.jumpsIf = in.skip, in.next, isa.Equal
		}
		in.run, in.lookup = match, lookup{key.words, (*[CoreWords - isa.FirstAddr]pdp7.Word)(e.core[isa.FirstAddr:]), *probe, 1<<(32*min(in.n-2, 2)) - 1}
	case in.row.indexed != nil:
		in.run = in.row.indexed
	case in.row.JumpsIf != 255 && key == in.to() && key.index == &e.noIndex:
		in.run = indexFirst
	default:
		in.run = index
	}
}

// hasPlainPointers reports whether each pointer of a bound op is an address and no more.
func (e *Engine) hasPlainPointers(in *op) bool {
	for i, word := range e.operands(in.at) {
		if in.soft&(1<<i) != 0 && isPointer(word) && !isPlain(e.core[word&isa.AddressMask]) {
			return false
		}
	}
	return true
}

// index is the action of an op with indexed fields that its meaning does not locate.
func index(e *Engine, in *op) *link {
	if e.move(in.from()) && (in.to().index == &e.noIndex || e.move(in.to())) {
		return in.meaning(e, in)
	}
	return e.miss(in)
}

func indexFirst(e *Engine, in *op) *link {
	f := in.only()
	place, ok := f.locate()
	if !ok {
		return e.miss(in)
	}
	f.addr, f.words = uint16(f.first+place), e.wordsAt(f.first+place)
	return in.meaning(e, in)
}

func (e *Engine) move(f *field) bool {
	place, ok := f.locate()
	if !ok {
		return false
	}
	f.addr, f.words = uint16(f.first+place), e.wordsAt(f.first+place)
	return true
}

// miss ends an action that could not locate a field, and leads to reindex. A call of that
// would cost every execution a stack frame.
func (e *Engine) miss(in *op) *link {
	e.At = in.at
	return &e.lost
}

func reindex(e *Engine, _ *op) *link {
	in := e.op(e.At)
	e.left += e.lost.cost
	in.run = compile // in case binding faults, or lands on code and so yields
	if e.bind(in, in.soft); e.left > 0 {
		e.widenFields(in)
	}
	return in.meaning(e, in)
}

func rebind(e *Engine, in *op) *link {
	e.At = in.at
	e.bind(in, in.soft)
	return in.meaning(e, in)
}

// checkOpCode is for an op whose first word is data, such as a GOTO that is a switch.
func checkOpCode(e *Engine, in *op) *link {
	if e.core[in.at] != in.word {
		in.run = compile // in case that faults
		return compile(e, in)
	}
	return e.carefully(in)
}
