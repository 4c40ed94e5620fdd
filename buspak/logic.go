package buspak

import (
	"slices"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/pdp7"
)

// resultIndex is the index register in which SEARCH and TYPEIN leave a count, and
// from which DUMP and RETRIEVE take a block number.
const resultIndex = 15

func charOperand(w pdp7.Word) charset.Char { return charset.AnelexCode(normalized(w)).Char() }

// TCE CHAR TO
func (m *Machine) tce(w *operands) {
	m.branchIf(charset.Of(*m.cell(w[1])) == charOperand(w[0]))
}

// SEARCH N CHAR FROM
func (m *Machine) search(w *operands) {
	f, wanted := m.field(w[2], w[0]), charOperand(w[1])
	passed := slices.IndexFunc(f, func(cell pdp7.Word) bool { return charset.Of(cell) == wanted })
	m.branchIf(passed < 0)
	if passed < 0 {
		passed = len(f)
	}
	m.regs.Index[resultIndex] = pdp7.Word(passed)
}

// TSS SW
func (m *Machine) tss(w *operands) { m.branchIf(m.isUp(Sense(m.register(w[0])))) }

// IFX FROM and IFY FROM
func (m *Machine) ifx(w *operands) { m.branchIf(charset.Of(*m.cell(w[0])).Zone() == charset.PlusZone) }
func (m *Machine) ify(w *operands) { m.branchIf(charset.Of(*m.cell(w[0])).Zone() == charset.MinusZone) }

// LDCTR CTR V
func (m *Machine) ldctr(w *operands) {
	ctr, value := m.register(w[0]), m.count(w[1])
	m.regs.Counter[ctr] = pdp7.Word(value)
}

// TSTCTR CTR
func (m *Machine) tstctr(w *operands) {
	counter := &m.regs.Counter[m.register(w[0])]
	*counter = (*counter - 1) & pdp7.WordMask
	m.branchIf(*counter != 0)
}

// SET SW and CLEAR SW
func (m *Machine) setSwitch(w *operands)   { m.throwSwitch(w[0], true) }
func (m *Machine) clearSwitch(w *operands) { m.throwSwitch(w[0], false) }

func (m *Machine) throwSwitch(w pdp7.Word, on bool) {
	first, last := m.registerRange(w)
	for sw := first; sw <= last; sw++ {
		m.regs.ProgramSwitch[sw] = on
	}
}

// registerRange decodes a register number for which 0 means all fifteen.
func (m *Machine) registerRange(w pdp7.Word) (first, last int) {
	if n := m.registerOrZero(w); n != 0 {
		return n, n
	}
	return 1, lastRegister
}

// TPS SW
func (m *Machine) tps(w *operands) { m.branchIf(m.regs.ProgramSwitch[m.register(w[0])]) }

// TAO AC
func (m *Machine) tao(w *operands) {
	ac := m.register(w[0])
	m.branchIf(m.regs.Overflow[ac])
	m.regs.Overflow[ac], m.overflowAt[ac] = false, 0
}
