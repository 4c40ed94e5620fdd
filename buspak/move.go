package buspak

import (
	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/pdp7"
)

// blanks is copied from, which is several times faster than a loop of stores.
var blanks = func() (words [256]pdp7.Word) {
	for i := range words {
		words[i] = pdp7.Word(charset.Blank)
	}
	return words
}()

// CLRSTR N FROM
func (m *Machine) clrstr(w *operands) { fillWithBlanks(m.field(w[1], w[0])) }

func fillWithBlanks(f field) {
	for len(f) > 0 {
		f = f[copy(f, blanks[:]):]
	}
}

// transfer decodes N FROM TO.
func (m *Machine) transfer(w *operands) (from, to field) {
	from, to = m.field(w[1], w[0]), m.field(w[2], w[0])
	return from, to[:len(from)]
}

// MV N FROM TO
func (m *Machine) mv(w *operands) {
	from, to := m.field(w[1], w[0]), m.field(w[2], w[0])
	// Fields are slices of one array, so their capacities tell how far apart they are.
	if ahead := cap(from) - cap(to); ahead <= 0 || ahead >= len(from) {
		copy(to, from)
		return
	}
	// Word by word from the left, an overlapping move repeats its start.
	for i := range from {
		word := from[i]
		to[i] = word
	}
}

// MVZ N FROM TO
func (m *Machine) mvz(w *operands) {
	from, to := m.transfer(w)
	for i := range from {
		setZone(&to[i], charset.Of(from[i]).Zone())
	}
}

// MVN N FROM TO
func (m *Machine) mvn(w *operands) {
	from, to := m.transfer(w)
	for i := range from {
		to[i] = pdp7.Word(charset.Of(from[i]).WithZone(charset.Of(to[i]).Zone()))
	}
}

// MVS N FROM TO
func (m *Machine) mvs(w *operands) {
	from, to := m.transfer(w)
	suppressing := true
	for i := range from {
		c := charset.Of(from[i]).Numeric()
		suppressing = suppressing && c.Digit() == 0
		if suppressing || c == 0 {
			c = charset.Blank
		}
		to[i] = pdp7.Word(c)
	}
}

// MVX N FROM TO
func (m *Machine) mvx(w *operands) {
	to := m.field(w[2], w[0])
	expand(to, m.field(w[1], packedLength(len(to))))
}

func packedLength(chars int) pdp7.Word { return pdp7.Word(chars+2) / 3 }

// expand converts Anelex text, three characters a word, to BCD, one a word.
func expand(to, packed field) {
	for _, word := range packed {
		if len(to) < 3 {
			for i := range to {
				to[i] = fromAnelex(word >> (12 - 6*i))
			}
			return
		}
		to[0], to[1], to[2] = fromAnelex(word>>12), fromAnelex(word>>6), fromAnelex(word)
		to = to[3:]
	}
}

func fromAnelex(w pdp7.Word) pdp7.Word { return pdp7.Word(charset.AnelexCode(w).Char()) }

// SETX TO, SETY TO and CLZ TO
func (m *Machine) setx(w *operands) { setZone(m.cell(w[0]), charset.PlusZone) }
func (m *Machine) sety(w *operands) { setZone(m.cell(w[0]), charset.MinusZone) }
func (m *Machine) clz(w *operands)  { setZone(m.cell(w[0]), charset.NoZone) }

func setZone(cell *pdp7.Word, zone charset.Zone) {
	*cell = pdp7.Word(charset.Of(*cell).WithZone(zone))
}
