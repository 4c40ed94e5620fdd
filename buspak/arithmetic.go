package buspak

import (
	"fmt"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/decimal"
)

// CLRAC AC
func (m *Machine) clrac(w *operands) {
	first, last := m.registerRange(w[0])
	for ac := first; ac <= last; ac++ {
		m.checkOverflowTested(ac)
		m.regs.Accumulator[ac], m.regs.Overflow[ac] = decimal.Value{}, false
	}
}

// LOADAC AC N FROM
func (m *Machine) loadac(w *operands) {
	ac, from := m.register(w[0]), m.field(w[2], w[1])
	value, tooBig := decimal.Load(from)
	m.regs.Accumulator[ac] = value
	if tooBig {
		m.notify(fmt.Errorf("%w: %q loaded as %v", ErrTooBig, charset.Text(from), value))
	}
}

// DEPAC AC N TO
func (m *Machine) depac(w *operands) {
	ac, to := m.register(w[0]), m.field(w[2], w[1])
	if decimal.Store(to, m.regs.Accumulator[ac]) {
		m.checkDropped(to, m.regs.Accumulator[ac])
	}
}

// ADDAC AC N FROM
func (m *Machine) addac(w *operands) {
	ac, from := m.register(w[0]), m.field(w[2], w[1])
	sum, overflow := decimal.AddField(m.regs.Accumulator[ac], from)
	m.regs.Accumulator[ac] = sum
	m.noteOverflow(ac, overflow)
}

// SUBAC AC N FROM
func (m *Machine) subac(w *operands) {
	ac, from := m.register(w[0]), m.field(w[2], w[1])
	difference, overflow := decimal.SubField(m.regs.Accumulator[ac], from)
	m.regs.Accumulator[ac] = difference
	m.noteOverflow(ac, overflow)
}

// MULAC AC N FROM
func (m *Machine) mulac(w *operands) {
	ac, from := m.register(w[0]), m.field(w[2], w[1])
	product, overflow := decimal.MulField(m.regs.Accumulator[ac], from)
	m.regs.Accumulator[ac] = product
	m.noteOverflow(ac, overflow)
}

// DIVAC AC N FROM
func (m *Machine) divac(w *operands) {
	ac, from := m.register(w[0]), m.field(w[2], w[1])
	quotient, err := decimal.DivField(m.regs.Accumulator[ac], from)
	m.must(err)
	m.regs.Accumulator[ac] = quotient
}

// ADDMEM AC N TO
func (m *Machine) addmem(w *operands) {
	ac, to := m.register(w[0]), m.field(w[2], w[1])
	sum, overflow := decimal.AddField(m.regs.Accumulator[ac], to)
	m.store(to, sum)
	m.noteOverflow(ac, overflow)
}

// SUBMEM AC N TO
func (m *Machine) submem(w *operands) {
	ac, to := m.register(w[0]), m.field(w[2], w[1])
	difference, overflow := decimal.AddField(m.regs.Accumulator[ac].Neg(), to)
	m.store(to, difference)
	m.noteOverflow(ac, overflow)
}

// MULMEM AC N TO
func (m *Machine) mulmem(w *operands) {
	ac, to := m.register(w[0]), m.field(w[2], w[1])
	product, overflow := decimal.MulField(m.regs.Accumulator[ac], to)
	m.store(to, product)
	m.noteOverflow(ac, overflow)
}

// DIVMEM AC N TO
func (m *Machine) divmem(w *operands) {
	ac, to := m.register(w[0]), m.field(w[2], w[1])
	m.must(decimal.DivInto(to, m.regs.Accumulator[ac]))
}

// SHFTL AC T
func (m *Machine) shftl(w *operands) {
	ac, places := m.register(w[0]), uint(m.count(w[1]))
	shifted, overflow := m.regs.Accumulator[ac].ShiftLeft(places)
	m.regs.Accumulator[ac] = shifted
	m.noteOverflow(ac, overflow)
}

// SHFTR AC T
func (m *Machine) shftr(w *operands) {
	ac, places := m.register(w[0]), uint(m.count(w[1]))
	m.regs.Accumulator[ac] = m.regs.Accumulator[ac].ShiftRight(places)
}

// SHFTRR AC T
func (m *Machine) shftrr(w *operands) {
	ac, places := m.register(w[0]), uint(m.count(w[1]))
	m.regs.Accumulator[ac] = m.regs.Accumulator[ac].ShiftRightRound(places)
}

func (m *Machine) store(to field, value decimal.Value) {
	if decimal.Store(to, value) {
		m.checkDropped(to, value)
	}
}

func (m *Machine) checkDropped(to field, value decimal.Value) {
	if m.config.Checks {
		m.notify(fmt.Errorf("%w: %v stored as %q", ErrDigitsDropped, value, charset.Text(to)))
	}
}

func (m *Machine) noteOverflow(ac int, overflow bool) {
	if overflow && !m.regs.Overflow[ac] {
		m.regs.Overflow[ac], m.overflowAt[ac] = true, m.at
	}
}
