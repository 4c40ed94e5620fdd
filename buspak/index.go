package buspak

import (
	"fmt"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/decimal"
	"github.com/buspak/sdk/pdp7"
)

// LDIDX IDX V
func (m *Machine) ldidx(w *operands) { m.regs.Index[m.register(w[0])] = normalized(w[1]) }

// ADDIDX IDX V
func (m *Machine) addidx(w *operands) {
	index := &m.regs.Index[m.register(w[0])]
	*index = index.Add(normalized(w[1]))
}

// DEPIDX IDX TO
func (m *Machine) depidx(w *operands) {
	x, to := m.register(w[0]), m.cell(w[1])
	*to = m.regs.Index[x] & pdp7.WordMask
}

// LDIDEC IDX N FROM
func (m *Machine) ldidec(w *operands) {
	x, from := m.register(w[0]), m.field(w[2], w[1])
	value, tooBig := decimal.Load(from)
	index := pdp7.FromInt(int(value.Int64() % (1 << 18)))
	m.regs.Index[x] = index
	if tooBig || int64(index.Int()) != value.Int64() {
		m.notify(fmt.Errorf("%w: %q loaded as %d", ErrTooBig, charset.Text(from), index.Int()))
	}
}

// LDBLIDX IDX
func (m *Machine) ldblidx(w *operands) { m.regs.DoubleIndex = m.registerOrZero(w[0]) }
