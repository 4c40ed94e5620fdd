package buspak

import (
	"fmt"

	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// operands are the words after an op-code.
type operands [4]pdp7.Word

// lastRoomyAddr is the last address where any instruction fits below upper memory.
const lastRoomyAddr = isa.UpperMemory - 1 - pdp7.Addr(len(operands{}))

// addressField is the address part of a machine instruction.
const addressField = coreWords - 1

// execute executes the next instruction.
func (m *Machine) execute() {
	pc := m.cpu.PC
	word := m.core[pc&addressField]
	if pc > lastRoomyAddr {
		m.checkRoom(pc, word)
	}
	m.at = pc

	// The transfers are the processor's own, but are done here because programs are
	// full of them, and so that the machine can keep track of calls.
	target := pdp7.Addr(word & addressField)
	switch op := word &^ addressField; {
	case op == isa.GOTO:
		m.jump(target)
		m.cpu.Cycles++
	case op == isa.GOTOSV:
		m.gotosv(target, m.at+1)
		m.cpu.Cycles += 2
	case op == isa.RETFROM && target >= isa.FirstAddr:
		m.retfrom(target, 0)
		m.cpu.Cycles += 2
	case op&^isa.Indirect == 0:
		m.executeCAL(word)
	default:
		m.executeMachineCode(word)
	}
}

func (m *Machine) executeMachineCode(word pdp7.Word) {
	const ksf, rsf = 0o700301, 0o700101
	switch {
	case word == ksf && m.cpu.Starved():
		m.awaitKey(m.teleprinter())
	case word == rsf && m.cpu.Starved():
		m.failf(ErrNoDevice, "machine code waits for the paper tape reader, which only LDPROG can use")
	}
	halted, err := m.cpu.Step()
	m.must(err)
	if halted {
		m.halt(Halted)
	}
	if pc := m.cpu.PC; m.isSystemEntry(pc) {
		m.jump(pc)
	}
}

// executeIndirectCAL is the processor's hook, for a CAL that it meets through XCT.
// As on the hardware, the operands are those after the XCT.
func (m *Machine) executeIndirectCAL(_ *pdp7.CPU, word pdp7.Word) error {
	m.executeCAL(word)
	return nil
}

func (m *Machine) executeCAL(word pdp7.Word) {
	switch n := word - isa.FirstCAL; {
	case n < pdp7.Word(len(operations)):
		m.checkRoom(m.at, word)
		m.cpu.PC = m.at + operations[n].size
		operations[n].execute(m, (*operands)(m.core[m.at+1:]))
	case isa.IsCall(word):
		m.call(pdp7.Addr(word), m.at+1)
	default:
		m.reportBadOpCode(word)
	}
}

func (m *Machine) reportBadOpCode(word pdp7.Word) {
	m.reportFinal(BOC, fmt.Errorf("%v is not an op-code; has control run into data?", word))
}

// checkRoom fails unless the instruction at pc lies wholly in lower memory.
func (m *Machine) checkRoom(pc pdp7.Addr, word pdp7.Word) {
	switch {
	case pc == loaderAddr:
		panic(abandonment{fmt.Errorf("%w: the program's START names no address to run from", ErrAddress)})
	case pc >= isa.UpperMemory:
		// The instruction that led here is complete, so it is blamed but not undone.
		panic(abandonment{fmt.Errorf("%w: control ran into upper memory at %o", ErrAddress, pc)})
	}
	if in := isa.Decode(word); in != nil && int(pc)+in.Size() > int(isa.UpperMemory) {
		m.at = pc
		m.failf(ErrAddress, "the operands of %s run into upper memory", in.Mnemonic)
	}
}

// branchIf executes the word after the operands, usually a GOTO, only if cond holds.
func (m *Machine) branchIf(cond bool) {
	if !cond {
		m.cpu.PC++
	}
}
