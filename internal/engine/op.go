package engine

import (
	"github.com/buspak/sdk/decimal"
	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/internal/zoned"
	"github.com/buspak/sdk/pdp7"
)

// An action executes an op, and returns the way on.
type action func(*Engine, *op) *link

// An op is a decoded instruction. What most executions need comes first.
type op struct {
	run action // the meaning, or something that leads to it

	// next follows in the ordinary way, or if the instruction is a conditional that
	// holds. skip follows a conditional that fails.
	next link

	ac       *decimal.Value
	weights  *zoned.Weights
	value    pdp7.Word
	n        uint16
	register uint8
	jumpsIf  isa.Relation
	fields   [3]field // of the address operands, in order
	memo     *editMemo
	meaning  action
	row      *row
	word     pdp7.Word // the op-code
	at       pdp7.Addr
	soft     operandSet // to be decoded at each execution

	skip link
	lookup
	steppers [2]stepper // for next and skip
	here     link       // to this op, for a jump that is worked out as it runs
}

// An operandSet has a bit for each operand, the first in the lowest.
type operandSet uint8

const allOperands operandSet = 1<<len(Operands{}) - 1

// A field is a decoded address operand.
type field struct {
	words *[lowerWords]pdp7.Word // core from addr on, of which only n words are the field's
	span
	writes bool
	window
}

func (e *Engine) wordsAt(at uint32) *[lowerWords]pdp7.Word {
	return (*[lowerWords]pdp7.Word)(e.core[at%lowerWords:])
}

// A span is an Extent, kept small.
type span struct{ addr, n uint16 }

// Extent returns s.
func (s span) Extent() Extent { return Extent{int(s.addr), int(s.n)} }

func (f *field) slice() []pdp7.Word { return f.words[:int(f.n)%lowerWords] }

// rest returns all of lower memory from the field on.
func (f *field) rest() []pdp7.Word { return f.words[:lowerWords-int(f.addr)] }

// only is the field of an instruction that has just one.
func (in *op) only() *field { return &in.fields[0] }
func (in *op) from() *field { return &in.fields[0] }
func (in *op) to() *field   { return &in.fields[1] }
func (in *op) by() *field   { return &in.fields[2] }

// end returns the address after the operands.
func (in *op) end() pdp7.Addr { return in.at + pdp7.Addr(in.row.Size()) }

// reg returns the register operand in a form that needs no bounds check.
func (in *op) reg() uint8 { return in.register & lastRegister }

// branch ends a conditional.
func (in *op) branch(holds bool) *link {
	if holds {
		return &in.next
	}
	return &in.skip
}

// op returns the op for an address. Without a cache, only its at means anything.
func (e *Engine) op(at pdp7.Addr) *op {
	if c := e.cache; c != nil && at < lowerWords && c.at[at] != nil {
		return c.at[at]
	}
	return e.newOp(at)
}

func (e *Engine) newOp(at pdp7.Addr) *op {
	if e.cache != nil && int(at) < len(e.cache.at) {
		return e.cache.add(at)
	}
	e.nextSpare = (e.nextSpare + 1) % len(e.spares)
	spare := &e.spares[e.nextSpare]
	spare.init(at, leave)
	return spare
}

func (in *op) init(at pdp7.Addr, run action) {
	in.at, in.run, in.here = at, run, link{to: in, cost: step, at: at}
}

// leave ends a run before an instruction.
func leave(e *Engine, in *op) *link {
	e.Yield()
	e.settled -= step // which finish will take
	return &in.here
}

// A row is what the engine keeps of a row of the instruction table.
type row struct {
	*isa.Instruction
	meaning  action
	roles    [len(Operands{})]role
	number   int  // the operand that is read as a number, or -1
	sized    bool // by an OPEN
	collates bool // two fields
	loads    bool // code in bulk, which is found out afterward and not guarded against
}

// A role is how an operand is decoded.
type role uint8

const (
	asNothing role = iota // the System decodes it
	asRegister
	asLength
	asCount
	asValue
	asField // and one more for each further field
)

var roleOf = map[isa.Kind]role{
	isa.AC: asRegister, isa.IDX: asRegister, isa.CTR: asRegister, isa.SW: asRegister,
	isa.N: asLength, isa.T: asCount, isa.V: asValue, isa.Char: asValue,
}

// rows is indexed by op-code, from isa.FirstCAL.
var rows [isa.LastCAL - isa.FirstCAL + 1]row

func init() {
	meanings := map[isa.Op]action{
		isa.CLRSTR: clrstr, isa.MV: mv, isa.MVZ: mvz, isa.MVN: mvn, isa.MVS: mvs, isa.MVX: mvx,
		isa.SETX: setx, isa.SETY: sety, isa.CLZ: clz, isa.EDIT: editInPlace, isa.MVEDIT: mvedit,

		isa.TCE: tce, isa.SEARCH: search, isa.TSS: tss, isa.IFX: ifx, isa.IFY: ify,
		isa.LDCTR: ldctr, isa.TSTCTR: tstctr, isa.SET: setSwitch, isa.CLEAR: clearSwitch, isa.TPS: tps, isa.TAO: tao,
		isa.LDIDX: ldidx, isa.ADDIDX: addidx, isa.DEPIDX: depidx, isa.LDIDEC: ldidec, isa.LDBLIDX: ldblidx,

		isa.CLRAC: clrac, isa.LOADAC: loadac, isa.DEPAC: depac,
		isa.ADDAC: addac, isa.SUBAC: subac, isa.MULAC: mulac, isa.DIVAC: divac,
		isa.ADDMEM: addmem, isa.SUBMEM: submem, isa.MULMEM: mulmem, isa.DIVMEM: divmem,
		isa.SHFTL: shftl, isa.SHFTR: shftr, isa.SHFTRR: shftrr,

		isa.CMPEQU: collate, isa.CMPUEQ: collate, isa.CMPGRT: collate, isa.CMPLES: collate, isa.CMPGEQ: collate, isa.CMPLEQ: collate,
		isa.EQUAL: compare, isa.UNEQUAL: compare, isa.GREATER: compare, isa.LESS: compare, isa.GRTEQU: compare, isa.LESEQU: compare,
	}
	for i := range isa.Table {
		in := &isa.Table[i]
		if in.Op > isa.LastCAL {
			continue
		}
		r := &rows[in.Op-isa.FirstCAL]
		*r = row{Instruction: in, meaning: meanings[in.Op], number: -1, loads: in.Writes&isa.Core != 0}
		r.collates = in.JumpsIf != 0 && in.Index(isa.From) >= 0
		if in.Device != "" {
			r.meaning = perform
		}
		nextField := asField
		for i, operand := range in.Operands {
			if r.roles[i] = roleOf[operand.Kind]; operand.IsAddress() && operand.Access != 0 {
				r.roles[i] = nextField
				nextField++
			}
			switch {
			case operand.Kind == isa.V && in.Operands[0].Kind == isa.CTR:
				r.roles[i] = asCount
			case operand.Length == isa.Record:
				r.sized = true
			case operand.Length == isa.Through:
				r.loads = operand.Access&isa.Write != 0
			case operand.Length == isa.Edited, operand.Content == isa.Number && operand.Access&isa.Read != 0:
				r.number = i
			}
		}
	}
}
