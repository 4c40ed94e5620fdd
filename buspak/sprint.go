package buspak

import (
	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/decimal"
	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// shortField is the most digits that sprint reads. Times any accumulator, so many
// still fit an int64.
const shortField = 8

// sprint executes instructions to the end of the slice, as calls of execute would.
// An observed machine uses execute alone, and tests compare the two.
//
// A business program is mostly jumps, and arithmetic on short fields at plain
// addresses. Those are done in the loop itself, since a call would double their cost.
// Anything more, such as indexing, an overflow or a fault, goes the general way with
// nothing changed.
func (m *Machine) sprint() {
	core, worth := m.core, digitWorth
	_, _ = core[0], worth[0][0] // nil checks, once
	pc := uint(m.cpu.PC)
	for ; m.steps < m.until; m.steps++ {
		if pc >= uint(lastRoomyAddr) {
			pc = m.executeAt(pc)
			continue
		}
		op := core[pc]
		index := uint(op - isa.FirstCAL)
		if index >= uint(len(operations)) {
			if target := op - isa.GOTO; target < pdp7.Word(isa.UpperMemory) {
				pc = uint(target)
				m.cpu.Cycles++
			} else {
				pc = m.executeAt(pc)
			}
			continue
		}

		operation := &operations[index]
		if operation.readsNumber {
			ac, n, first := uint(core[pc+1]), uint(core[pc+2]), uint(core[pc+3])
			if ac-1 >= lastRegister || first-uint(isa.FirstAddr) > uint(isa.UpperMemory-isa.FirstAddr)-shortField {
				goto general
			}
			// The mask changes nothing that is used, and spares every bounds check below.
			units := (first+n-shortField)&uint(isa.AddressMask) + shortField - 1
			number := worth[0][core[units]&0o17]
			switch n {
			case 8:
				number += worth[7][core[units-7]&0o17]
				fallthrough
			case 7:
				number += worth[6][core[units-6]&0o17]
				fallthrough
			case 6:
				number += worth[5][core[units-5]&0o17]
				fallthrough
			case 5:
				number += worth[4][core[units-4]&0o17]
				fallthrough
			case 4:
				number += worth[3][core[units-3]&0o17]
				fallthrough
			case 3:
				number += worth[2][core[units-2]&0o17]
				fallthrough
			case 2:
				number += worth[1][core[units-1]&0o17]
			case 1:
			default:
				goto general
			}
			if charset.Char(core[units]).Zone() == charset.MinusZone {
				if number = -number; number == 0 {
					goto general // minus zero
				}
			}

			accumulator := &m.regs.Accumulator[ac]
			switch held := accumulator.Int64(); op {
			case isa.LOADAC:
			case isa.ADDAC:
				number += held
			case isa.SUBAC:
				number = held - number
			case isa.MULAC:
				number *= held
			default:
				if pc += 4; !holds(op, held, number) {
					pc++
				}
				continue
			}
			if -decimal.Max <= number && number <= decimal.Max {
				*accumulator, _ = decimal.New(number)
				pc += 4
				continue
			}
		}
	general:
		m.at, m.cpu.PC = pdp7.Addr(pc), pdp7.Addr(pc)+operation.size
		operation.execute(m, (*operands)(core[pc+1:pc+5:pc+5]))
		pc = uint(m.cpu.PC)
	}
	m.cpu.PC = pdp7.Addr(pc)
}

func (m *Machine) executeAt(pc uint) uint {
	m.cpu.PC = pdp7.Addr(pc)
	m.execute()
	return uint(m.cpu.PC)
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
