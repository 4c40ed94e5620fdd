package buspak

import "github.com/buspak/sdk/edit"

// EDIT N FROM TO
func (m *Machine) editInPlace(w *operands) {
	if control := m.field(w[2], w[0]); len(control) > 0 {
		m.applyControlWord(control, m.rest(w[1]))
	}
}

// MVEDIT N FROM TO BY
func (m *Machine) mvedit(w *operands) {
	to := m.field(w[2], w[0])
	if len(to) == 0 {
		return
	}
	packed, data := m.field(w[3], packedLength(len(to))), m.rest(w[1])
	if len(data) < len(to) {
		m.checkDigitsFit(to, packed, data)
	}
	expand(to, packed)
	m.applyControlWord(to, data)
}

func (m *Machine) applyControlWord(control, data field) {
	if edit.Apply(control, data) != nil {
		m.failShortData()
	}
}

// checkDigitsFit tries the expansion for data so near the top of lower memory that
// they may not fill the control word, so that a fault leaves nothing changed.
func (m *Machine) checkDigitsFit(to, packed, data field) {
	m.scratch.words = append(m.scratch.words[:0], to...)
	expand(to, packed)
	digits := edit.Digits(to)
	copy(to, m.scratch.words)
	if digits > len(data) {
		m.failShortData()
	}
}

func (m *Machine) failShortData() {
	m.failf(ErrAddress, "the digits that the control word needs run past 7777")
}

// apart reports whether to is clear of as many words at the start of from.
func apart(to, from field) bool {
	distance := cap(to) - cap(from)
	return distance >= len(to) || -distance >= len(to)
}
