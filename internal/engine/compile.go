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
	} else if in.word&^addressField == isa.GOTOSV && !e.watching {
		e.claim(in.target())
		e.cache.mark(Extent{int(in.target()), 1}, 0, data)
		in.meaning = gotosvClaimed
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
	case in.soft == 0 && in.row != nil && in.row.collates:
		in.run = e.comparer(in)
	case in.soft == 0:
		in.run = in.meaning
	case !indexed:
		in.run = rebind
	default:
		in.run = e.follow(in)
	}
	if !e.tallying && e.cache.uses[in.at]&code != 0 {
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
