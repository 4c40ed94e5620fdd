package buspaktest

import (
	"github.com/buspak/sdk/decimal"
)

// Text returns the n characters at label, which may be an expression like "line+7".
func (m *Machine) Text(label string, n int) string {
	m.tb.Helper()
	text, err := m.Machine.Text(label, n)
	m.must(err)
	return text
}

// SetText stores text in the n characters at label, filled out with blanks.
func (m *Machine) SetText(label string, n int, text string) {
	m.tb.Helper()
	m.must(m.Machine.SetText(label, n, text))
}

// Number returns the value of the n-digit field at label.
func (m *Machine) Number(label string, n int) int64 {
	m.tb.Helper()
	value, err := m.Machine.Number(label, n)
	m.must(err)
	return value
}

// SetNumber stores value in the n digits at label.
func (m *Machine) SetNumber(label string, n int, value int64) {
	m.tb.Helper()
	m.must(m.Machine.SetNumber(label, n, value))
}

// Accumulator returns accumulator n. The other registers are plain fields of
// Registers, such as m.Registers().ProgramSwitch[3].
func (m *Machine) Accumulator(n int) int64 {
	m.tb.Helper()
	return m.accumulator(n).Int64()
}

// SetAccumulator sets accumulator n.
func (m *Machine) SetAccumulator(n int, value int64) {
	m.tb.Helper()
	v, overflow := decimal.New(value)
	if overflow {
		m.tb.Fatalf("%d does not fit in an accumulator", value)
	}
	*m.accumulator(n) = v
}

func (m *Machine) accumulator(n int) *decimal.Value {
	m.tb.Helper()
	accumulators := &m.Registers().Accumulator
	if n < 1 || n >= len(accumulators) {
		m.tb.Fatalf("there is no accumulator %d; they are 1 to 15", n)
	}
	return &accumulators[n]
}
