package buspak

import (
	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/decimal"
	"github.com/buspak/sdk/device"
	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// A shortcut is an instruction whose operands have been checked and looked up once,
// for sprint to use many times.
type shortcut struct {
	era        uint64 // in which core was last seen to hold op and operands
	kind       shortcutKind
	char       charset.Char
	at         pdp7.Addr
	next, skip *shortcut

	accumulator *decimal.Value
	digits      *[shortField]pdp7.Word // the words that end with a number's field
	from, to    field
	memo        *editMemo

	op       isa.Op
	operands operands
}

// A shortcutKind from 1 to shortField reads a number of so many digits.
type shortcutKind uint8

const (
	noShortcut shortcutKind = 0

	harmless   shortcutKind = shortField + iota // done the general way, but rewrites no instruction
	usesDevice                                  // harmless, unless the host's device writes to core
	jumps
	calls
	returns
	deposits
	rounds
	moves
	edits
	testsChar
)

// shortField is the most digits that a shortcut reads. Times any accumulator, so many
// still fit an int64.
const shortField = 8

// findShortcut fills in s from its op and operands, and returns its kind.
func (m *Machine) findShortcut(s *shortcut) shortcutKind {
	w := &s.operands
	var kind shortcutKind
	switch s.op {
	case isa.LOADAC, isa.ADDAC, isa.SUBAC, isa.MULAC,
		isa.EQUAL, isa.UNEQUAL, isa.GREATER, isa.LESS, isa.GRTEQU, isa.LESEQU:
		from := m.plainField(w[2], w[1])
		if !m.findAccumulator(s) || from == nil || len(from) > shortField {
			return harmless
		}
		s.digits = (*[shortField]pdp7.Word)(m.core[w[2]+w[1]-shortField:])
		return shortcutKind(len(from))
	case isa.SHFTRR:
		if !m.findAccumulator(s) || w[1] > isa.AddressMask {
			return harmless
		}
		return rounds
	case isa.TCE:
		if s.from, s.char = m.plainField(w[1], 1), charOperand(w[0]); s.from == nil {
			return harmless
		}
		return testsChar
	case isa.CLRAC, isa.SHFTL, isa.SHFTR, isa.DIVAC, isa.TAO,
		isa.CMPEQU, isa.CMPUEQ, isa.CMPGRT, isa.CMPLES, isa.CMPGEQ, isa.CMPLEQ,
		isa.SEARCH, isa.TSS, isa.IFX, isa.IFY, isa.LDCTR, isa.TSTCTR, isa.SET, isa.CLEAR, isa.TPS,
		isa.LDIDX, isa.ADDIDX, isa.LDIDEC, isa.LDBLIDX:
		return harmless
	case isa.PRNLIN, isa.SPACE, isa.PUNCRD:
		return usesDevice

	// The rest write to core.
	case isa.RDCRD:
		kind, s.to = usesDevice, m.plainField(w[0], device.CardColumns)
	case isa.SETX, isa.SETY, isa.CLZ:
		kind, s.to = harmless, m.plainField(w[0], 1)
	case isa.ADDMEM, isa.SUBMEM, isa.MULMEM, isa.DIVMEM:
		kind, s.to = harmless, m.plainField(w[2], w[1])
	case isa.MVZ, isa.MVN, isa.MVS, isa.MVX, isa.EDIT:
		kind, s.to = harmless, m.plainField(w[2], w[0])
	case isa.CLRSTR:
		if kind, s.to = harmless, m.plainField(w[1], w[0]); len(s.to) <= len(blanks) {
			kind, s.from = moves, blanks[:]
		}
	case isa.DEPAC:
		if kind, s.to = harmless, m.plainField(w[2], w[1]); m.findAccumulator(s) {
			kind = deposits
		}
	case isa.MV:
		s.from = m.plainField(w[1], w[0])
		if kind, s.to = harmless, m.plainField(w[2], w[0]); s.from != nil && apart(s.to, s.from) {
			kind = moves
		}
	case isa.MVEDIT:
		if kind, s.to = harmless, m.plainField(w[2], w[0]); m.findMemo(s) {
			kind = edits
		}
	default:
		return m.findTransfer(s)
	}
	if s.to == nil || !m.shortcuts.claim(s.to, asData) {
		return noShortcut
	}
	return kind
}

func (m *Machine) findTransfer(s *shortcut) shortcutKind {
	target, table := s.op&isa.AddressMask, &m.shortcuts
	if s.from = m.plainField(target, 1); s.from == nil || int(target)+1 >= len(table.at) {
		return noShortcut
	}
	switch op := s.op - target; {
	case op == isa.GOTO:
		s.next = &table.at[target]
		return jumps
	case op == isa.GOTOSV && table.claim(s.from, asData):
		s.next = &table.at[target+1]
		return calls
	case op == isa.RETFROM:
		return returns
	}
	return noShortcut
}

func (m *Machine) findAccumulator(s *shortcut) bool {
	ac := s.operands[0]
	s.accumulator = &m.regs.Accumulator[ac&lastRegister]
	return 1 <= ac && ac <= lastRegister
}

// findMemo makes none for an instruction that has been rewritten, since a memo is
// dear and the instruction may well change again.
func (m *Machine) findMemo(s *shortcut) bool {
	w := &s.operands
	data, packed := m.plainField(w[1], w[0]), m.plainField(w[3], packedLength(len(s.to)))
	if s.era != 0 || data == nil || packed == nil || len(s.to) > maxMemoChars || !apart(s.to, data) {
		return false
	}
	s.memo = newEditMemo(s.to, packed, data)
	return s.memo != nil && m.shortcuts.claim(packed, asCode)
}

// plainField returns the field at an address with no modifiers, or nil if there is
// none or it is empty.
func (m *Machine) plainField(address, length pdp7.Word) field {
	if length == 0 {
		return nil
	}
	none := func(*Machine, pdp7.Word, pdp7.Word) field { return nil }
	return m.plainFieldOr(none, uint64(address), uint64(length))
}
