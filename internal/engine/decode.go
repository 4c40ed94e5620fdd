package engine

import (
	"fmt"
	"math/bits"

	"github.com/buspak/sdk/internal/fault"
	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/internal/zoned"
	"github.com/buspak/sdk/pdp7"
)

const maxIndirection = 64

// once executes word as the instruction at an address, and keeps nothing.
func (e *Engine) once(in *op, at pdp7.Addr, word pdp7.Word) *link {
	e.decode(in, at, word)
	in.soft = allOperands
	return e.carefully(in)
}

// decode finds the meaning and the successors of an instruction, but not its operands.
func (e *Engine) decode(in *op, at pdp7.Addr, word pdp7.Word) {
	e.At = at
	in.from().index, in.to().index = &e.noIndex, &e.noIndex
	in.only().words, in.only().n = e.wordsAt(0), 0
	in.at, in.word, in.row, in.memo, in.next = at, word, nil, nil, link{}
	// The transfers are the processor's own, but are done here because programs are
	// full of them, and so that calls can be kept track of.
	switch target := pdp7.Addr(word & addressField); {
	case word-isa.FirstCAL < pdp7.Word(len(rows)) && rows[word-isa.FirstCAL].meaning != nil:
		in.row = &rows[word-isa.FirstCAL]
		end := at + pdp7.Addr(in.row.Size())
		if end > isa.UpperMemory {
			fault.Raisef(fault.ErrAddress, "the operands of %s run into upper memory", in.row.Mnemonic)
		}
		in.meaning, in.jumpsIf, in.next, in.skip = in.row.meaning, in.row.JumpsIf, e.op(end).here, e.op(end+1).here
	case isa.IsCall(word):
		in.meaning, in.next = call, e.op(target).here
	case word < 2*isa.Indirect:
		fault.Raise(fault.Report("BOC", fmt.Errorf("%v is not an op-code; has control run into data?", word)))
	case word&^addressField == isa.GOTO && target < isa.UpperMemory:
		in.meaning, in.next = onward, e.linkTo(target, 1)
	case word&^addressField == isa.GOTO:
		in.meaning = jumpUp
	case word&^addressField == isa.GOTOSV:
		in.meaning, in.next = gotosv, e.linkTo(target+1, 2)
	case word&^addressField == isa.RETFROM && target >= isa.FirstAddr:
		in.meaning = retfrom
	case word == isa.NOP:
		in.meaning, in.next = nop, e.linkTo(at+1, 0)
	default:
		in.meaning = machineCode
	}
}

// operands returns the words after the op-code at an address.
func (e *Engine) operands(at pdp7.Addr) *Operands {
	return (*Operands)(e.core[int(at)%lowerWords+1:])
}

// bind decodes some of an instruction's operands, and checks them. It is done for all
// before the meaning changes anything, so that a fault leaves the machine as it was.
func (e *Engine) bind(in *op, which operandSet) {
	words := e.operands(in.at)
	for ; which != 0; which &= which - 1 {
		i := bits.TrailingZeros8(uint8(which)) % len(words)
		switch w, role := words[i], in.row.roles[i]; role {
		case asNothing:
		case asRegister:
			in.register = register(w, in.row.Operands[i].Length != isa.One)
			in.ac = &e.Accumulator[in.reg()]
		case asLength:
			in.n = uint16(min(count(w), lowerWords)) // which is too long for any field
			in.weights = zoned.WeightsOf(int(in.n))
		case asCount:
			in.value = pdp7.Word(count(w))
		case asValue:
			in.value = Normalized(w)
		default:
			e.bindField(in, i, &in.fields[role-asField], words)
		}
	}
}

func register(w pdp7.Word, zeroHasMeaning bool) uint8 {
	n := w.Int()
	if n < 0 || n > lastRegister || n == 0 && !zeroHasMeaning {
		fault.Raisef(fault.ErrOperand, "register or switch number %d is not from 1 to 15", n)
	}
	return uint8(n)
}

func count(w pdp7.Word) int {
	n := w.Int()
	if n < 0 {
		fault.Raisef(fault.ErrOperand, "the count %d is negative", n)
	}
	return n
}

// Normalized returns an operand word with minus zero made plus.
func Normalized(w pdp7.Word) pdp7.Word {
	if w &= pdp7.WordMask; w == pdp7.WordMask {
		return 0
	}
	return w
}

func (e *Engine) bindField(in *op, i int, f *field, words *Operands) {
	operand, n := &in.row.Operands[i], int(in.n)
	if operand.Length != isa.Counted || n == lowerWords {
		n = e.length(in, i, words)
	}
	first := 0
	if n > 0 || operand.Length == isa.Counted {
		var err error
		if first, err = e.effectiveAddress(words[i]); err == nil && !fits(first, n) {
			_, err = e.Span(first, n)
			first = 0
		}
		fault.Must(err)
	}
	f.addr, f.words = uint16(first), e.wordsAt(uint32(first))
	f.n = uint16(n)
	f.open(Extent{first, n}, &e.noIndex)
	if f.writes = operand.Access&isa.Write != 0 && !in.row.loads; f.writes {
		e.Touch(first, n)
	}
}

// length returns how much of a field has to be checked before its instruction runs.
func (e *Engine) length(in *op, i int, words *Operands) int {
	switch in.row.Operands[i].Length {
	case isa.One, isa.Terminated: // the meaning finds the end of text, and of digits
		return 1
	case isa.Edited:
		return min(int(in.n), 1)
	case isa.Through:
		from, to := Normalized(words[i]), Normalized(words[i+1])
		if (from|to)&^isa.AddressMask != 0 {
			fault.Raisef(fault.ErrOperand, "DUMP and RETRIEVE take plain addresses, with no indexing or indirection")
		} else if to < from {
			fault.Raisef(fault.ErrOperand, "the area ends at %o, before it starts at %o", uint32(to), uint32(from))
		}
	}
	n, _ := in.row.Extent(i, words[:], e) // the System reports a unit that is not open
	return n
}

func fits(first, n int) bool { return first >= int(isa.FirstAddr) && n >= 0 && n <= lowerWords-first }

// Span returns the n words from first, if they are all the program's.
func (e *Engine) Span(first, n int) ([]pdp7.Word, error) {
	switch {
	case n == 0:
		return nil, nil
	case !fits(first, n):
		return nil, fmt.Errorf("%w: the field of %d at %o is not within 22-7777", fault.ErrAddress, n, first)
	}
	return e.core[first : first+n], nil
}

// effectiveAddress applies indexing and indirection, as on page 14 of the manual.
func (e *Engine) effectiveAddress(w pdp7.Word) (int, error) {
	for range maxIndirection + 1 {
		w = Normalized(w)
		address := w & isa.AddressMask
		if x := w >> isa.IndexShift & lastRegister; x != 0 {
			address = address.Add(e.Index[x])
		}
		if x := e.DoubleIndex & lastRegister; x != 0 && w&isa.DoubleIndex != 0 {
			address = address.Add(e.Index[x])
		}
		first := address.Int()
		if w&isa.Indirect == 0 {
			return first, nil
		}
		if !fits(first, 1) {
			_, err := e.Span(first, 1)
			return 0, err
		}
		w = e.core[first]
	}
	return 0, errEndlessIndirection
}

var errEndlessIndirection = fmt.Errorf("%w: more than %d levels of indirection", fault.ErrAddress, maxIndirection)

// RecordLength implements [isa.Context].
func (e *Engine) RecordLength(device isa.Device, unit pdp7.Word) (int, bool) {
	return e.system.RecordLength(device, unit)
}

// WordsAt implements [isa.Context].
func (e *Engine) WordsAt(address pdp7.Word) []pdp7.Word {
	if first, err := e.effectiveAddress(address); err == nil && fits(first, 1) {
		return e.core[first:lowerWords]
	}
	return nil
}

// An Extent is N words of core.
type Extent struct{ First, N int }

// Field returns what address operand i of the instruction at an address names now. It
// is the zero Extent where the instruction would fault.
func (e *Engine) Field(row *isa.Instruction, at pdp7.Addr, i int) Extent {
	words := e.operands(at)
	first, err := e.effectiveAddress(words[i])
	n, _ := row.Extent(i, words[:], e)
	if err != nil || n < 0 || !fits(first, max(n, 1)) {
		return Extent{}
	}
	return Extent{first, n}
}

// Footprint returns an extent that holds every word which the instruction at an address
// would change now, apart from the units' buffers.
func (e *Engine) Footprint(at pdp7.Addr) Extent {
	word := e.core[at&addressField]
	row := isa.Decode(word)
	switch {
	case isa.IsCall(word):
		return Extent{}
	case row == nil, word == isa.NOP, row.Writes&isa.Core != 0, row.Reads&isa.ReturnWord != 0 && word&addressField < pdp7.Word(isa.FirstAddr):
		return Extent{0, CoreWords} // machine code, during which the processor's devices act too
	case row.Writes&isa.ReturnWord != 0:
		return Extent{int(word & addressField), 1}
	}
	for i, operand := range row.Operands {
		if operand.IsAddress() && operand.Access&isa.Write != 0 {
			return e.Field(row, at, i)
		}
	}
	return Extent{}
}
