package buspak

import (
	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/decimal"
)

// CMPEQU N FROM TO, and the other alphanumeric comparisons
func (m *Machine) cmpequ(w *operands) { m.branchIf(m.collate(w) == 0) }
func (m *Machine) cmpueq(w *operands) { m.branchIf(m.collate(w) != 0) }
func (m *Machine) cmpgrt(w *operands) { m.branchIf(m.collate(w) > 0) }
func (m *Machine) cmples(w *operands) { m.branchIf(m.collate(w) < 0) }
func (m *Machine) cmpgeq(w *operands) { m.branchIf(m.collate(w) >= 0) }
func (m *Machine) cmpleq(w *operands) { m.branchIf(m.collate(w) <= 0) }

func (m *Machine) collate(w *operands) int { return charset.Compare(m.transfer(w)) }

// EQUAL AC N TO, and the other numeric comparisons
func (m *Machine) equal(w *operands)   { m.branchIf(m.compare(w) == 0) }
func (m *Machine) unequal(w *operands) { m.branchIf(m.compare(w) != 0) }
func (m *Machine) greater(w *operands) { m.branchIf(m.compare(w) > 0) }
func (m *Machine) less(w *operands)    { m.branchIf(m.compare(w) < 0) }
func (m *Machine) grtequ(w *operands)  { m.branchIf(m.compare(w) >= 0) }
func (m *Machine) lesequ(w *operands)  { m.branchIf(m.compare(w) <= 0) }

func (m *Machine) compare(w *operands) int {
	ac, to := m.register(w[0]), m.field(w[2], w[1])
	return decimal.CmpField(m.regs.Accumulator[ac], to)
}
