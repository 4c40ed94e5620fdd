package buspak

import (
	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/decimal"
	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// warmUpSteps are run before any shortcut is made, so that a short job pays for none.
const warmUpSteps = 1000

// sprint executes instructions to the end of the slice, as calls of execute would,
// but by shortcuts where there are any. An observed machine uses execute alone, and
// tests compare the two.
func (m *Machine) sprint() {
	table := &m.shortcuts
	if m.steps >= warmUpSteps {
		table.cover(m.programEnd)
	}
	table.era++
	for m.steps < m.until {
		s := table.find(m.cpu.PC)
		if s != nil && (s.kind != noShortcut || s.op != m.core[s.at]) && m.takeShortcuts(s) {
			continue
		}
		if !isMethod2(m.core[m.cpu.PC&addressField]) {
			table.era++
		}
		m.execute()
		m.steps++
	}
}

// isMethod2 tells the calls and exits, which write nothing to core.
func isMethod2(word pdp7.Word) bool { return isa.IsCall(word) || isa.IsExit(word) }

// takeShortcuts runs from s, and returns false if it stops at an instruction that
// must go the general way.
//
// A business program is mostly arithmetic on short fields. That is done in the loop
// itself, since a call would double its cost.
func (m *Machine) takeShortcuts(s *shortcut) bool {
	worth := digitWorth
	_ = worth[0][0] // nil check, once
	for ; m.steps < m.until; m.steps++ {
		if s.era != m.shortcuts.era {
			m.renew(s)
		}
		if s.kind-1 < shortField {
			digits := s.digits
			number := worth[0][digits[7]&0o17]
			switch s.kind {
			case 8:
				number += worth[7][digits[0]&0o17]
				fallthrough
			case 7:
				number += worth[6][digits[1]&0o17]
				fallthrough
			case 6:
				number += worth[5][digits[2]&0o17]
				fallthrough
			case 5:
				number += worth[4][digits[3]&0o17]
				fallthrough
			case 4:
				number += worth[3][digits[4]&0o17]
				fallthrough
			case 3:
				number += worth[2][digits[5]&0o17]
				fallthrough
			case 2:
				number += worth[1][digits[6]&0o17]
			case 1:
			}
			if charset.Char(digits[7]).Zone() == charset.MinusZone {
				if number = -number; number == 0 { // minus zero
					goto operate
				}
			}
			switch held := s.accumulator.Int64(); s.op {
			case isa.LOADAC:
			case isa.ADDAC:
				number += held
			case isa.SUBAC:
				number = held - number
			case isa.MULAC:
				number *= held
			default:
				if !holds(s.op, held, number) {
					s = s.skip
					continue
				}
				s = s.next
				continue
			}
			if number < -decimal.Max || number > decimal.Max {
				goto operate
			}
			*s.accumulator, _ = decimal.New(number)
			s = s.next
			continue
		}

		switch s.kind {
		case jumps:
			m.cpu.Cycles++
		case calls:
			m.gotosv(s.next.at-1, s.at+1)
			m.cpu.Cycles += 2
		case returns:
			caller := m.shortcuts.find(pdp7.Addr(s.from[0] & addressField))
			if caller == nil {
				m.cpu.PC = s.at
				return false
			}
			m.calls.leave(pdp7.Addr(s.op & addressField))
			m.cpu.Cycles += 2
			s = caller
			continue
		case deposits:
			decimal.Store(s.to, *s.accumulator)
		case rounds:
			*s.accumulator = s.accumulator.ShiftRightRound(uint(s.operands[1]))
		case moves:
			copy(s.to, s.from)
		case edits:
			s.memo.apply()
		case testsChar:
			if charset.Of(s.from[0]) != s.char {
				s = s.skip
				continue
			}
		case harmless, usesDevice:
			goto operate
		default:
			m.cpu.PC = s.at
			return false
		}
		s = s.next
		continue

	operate: // with operands that are decoded afresh
		m.at, m.cpu.PC = s.at, s.next.at
		operations[s.op-isa.FirstCAL].execute(m, &s.operands)
		if m.cpuShared && s.kind == usesDevice {
			m.shortcuts.era++
		}
		switch m.cpu.PC {
		case s.next.at:
			s = s.next
		case s.skip.at:
			s = s.skip
		default: // the host has moved it
			m.steps++
			return true
		}
	}
	m.cpu.PC = s.at
	return true
}

func holds(op isa.Op, a, b int64) bool {
	switch op {
	case isa.EQUAL:
		return a == b
	case isa.UNEQUAL:
		return a != b
	case isa.GREATER:
		return a > b
	case isa.LESS:
		return a < b
	case isa.GRTEQU:
		return a >= b
	}
	return a <= b
}

// digitWorth gives, for each place from the right, what a numeric part adds to a number.
var digitWorth = func() *[shortField][16]int64 {
	worth := new([shortField][16]int64)
	for place, scale := 0, int64(1); place < shortField; place, scale = place+1, scale*10 {
		for numeric := range charset.Char(16) {
			worth[place][numeric] = scale * int64(numeric.Digit())
		}
	}
	return worth
}()
