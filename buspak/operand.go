package buspak

import (
	"fmt"

	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

const maxIndirection = 64

// A field is a run of words in core.
type field = []pdp7.Word

// Each decoder below has a plain case that is small enough to be inlined, and
// leaves all else to a second function.

// register decodes the number of an accumulator, index register, counter or switch.
func (m *Machine) register(w pdp7.Word) int {
	if w-1 >= lastRegister {
		w = m.unusualRegister(w)
	}
	return int(w & lastRegister)
}

func (m *Machine) unusualRegister(w pdp7.Word) pdp7.Word {
	if n := w.Int(); n < 1 || n > lastRegister {
		m.failf(ErrOperand, "register or switch number %d is not from 1 to 15", n)
	}
	return w
}

// registerOrZero is register for the instructions that give 0 a meaning.
func (m *Machine) registerOrZero(w pdp7.Word) int {
	if w.Int() == 0 {
		return 0
	}
	return m.register(w)
}

// count decodes a length, a number of times or a counter's value.
func (m *Machine) count(w pdp7.Word) int {
	if w > pdp7.WordMask>>1 {
		return m.unusualCount(w)
	}
	return int(w)
}

func (m *Machine) unusualCount(w pdp7.Word) int {
	n := w.Int()
	if n < 0 {
		m.failf(ErrOperand, "the count %d is negative", n)
	}
	return n
}

// normalized returns an operand word with minus zero made plus.
func normalized(w pdp7.Word) pdp7.Word { return pdp7.FromInt(w.Int()) }

// field decodes an address word and a length.
func (m *Machine) field(address, length pdp7.Word) field {
	return m.plainFieldOr((*Machine).modifiedField, uint64(address), uint64(length))
}

// plainFieldOr takes the other case as a parameter only because the compiler would
// not inline it otherwise, and nearly every instruction comes through here.
func (m *Machine) plainFieldOr(modified func(*Machine, pdp7.Word, pdp7.Word) field, first, n uint64) field {
	if first >= uint64(isa.FirstAddr) && first+n <= uint64(isa.UpperMemory) {
		return m.core[first : first+n]
	}
	return modified(m, pdp7.Word(first), pdp7.Word(n))
}

func (m *Machine) modifiedField(address, length pdp7.Word) field {
	n := m.count(length)
	first, err := m.effectiveAddress(address)
	m.must(err)
	f, err := m.span(first, n)
	m.must(err)
	return f
}

// cell decodes the address of a single word.
func (m *Machine) cell(address pdp7.Word) *pdp7.Word { return &m.field(address, 1)[0] }

// rest decodes an address, and returns all of lower memory from there on.
func (m *Machine) rest(address pdp7.Word) field {
	first := m.field(address, 1)
	return first[:cap(first)-(coreWords-int(isa.UpperMemory))]
}

// span returns the n words from first, if they are all the program's.
func (m *Machine) span(first, n int) (field, error) {
	switch {
	case n == 0:
		return nil, nil
	case first < int(isa.FirstAddr) || n < 0 || n > int(isa.UpperMemory)-first:
		return nil, fmt.Errorf("%w: the field of %d at %o is not within 22-7777", ErrAddress, n, first)
	}
	return m.core[first : first+n], nil
}

// effectiveAddress applies indexing and indirection, as on page 14 of the manual.
func (m *Machine) effectiveAddress(w pdp7.Word) (int, error) {
	for range maxIndirection + 1 {
		w = normalized(w)
		address := w & isa.AddressMask
		if x := w >> isa.IndexShift; x != 0 {
			address = address.Add(m.regs.Index[x])
		}
		if x := m.regs.DoubleIndex & lastRegister; x != 0 && w&isa.DoubleIndex != 0 {
			address = address.Add(m.regs.Index[x])
		}
		if w&isa.Indirect == 0 {
			return address.Int(), nil
		}
		pointer, err := m.span(address.Int(), 1)
		if err != nil {
			return 0, err
		}
		w = pointer[0]
	}
	return 0, errEndlessIndirection
}

var errEndlessIndirection = fmt.Errorf("%w: more than %d levels of indirection", ErrAddress, maxIndirection)
