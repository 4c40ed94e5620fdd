package buspak

import (
	"fmt"

	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// units is how many tape drives there are, and how many DECtape drives.
const units = 8

// unit decodes a unit number, in which 0 is 8, or ends the job with msg.
func (m *Machine) unit(w pdp7.Word, msg Message) int {
	n := w.Int()
	if n == 0 {
		return units
	}
	if err := checkUnit(n); err != nil {
		m.reportFinal(msg, err)
	}
	return n
}

func checkUnit(n int) error {
	if n < 1 || n > units {
		return fmt.Errorf("there is no unit %d; units are 1 to 8", n)
	}
	return nil
}

// recordLength decodes L, and returns the words that a record takes in a buffer.
func (m *Machine) recordLength(w pdp7.Word) int {
	length := w.Int()
	if length < 3 || length%3 != 0 {
		m.failf(ErrOperand, "the record length %d is not a positive multiple of 3", length)
	}
	return length / 3
}

// allocateBuffer takes words from the top of lower memory.
func (m *Machine) allocateBuffer(words int64) pdp7.Addr {
	top := isa.UpperMemory - m.bufferWords
	if free := int64(top) - int64(max(m.programEnd, isa.FirstAddr)); words > free {
		m.reportFinal(TNI, fmt.Errorf("the buffer needs %d words, but only %d are free above the program", words, max(free, 0)))
	}
	m.bufferWords += pdp7.Addr(words)
	return top - pdp7.Addr(words)
}
