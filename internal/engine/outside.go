package engine

import (
	"github.com/buspak/sdk/internal/fault"
	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// perform hands an instruction that uses a device to the System.
func perform(e *Engine, in *op) *link {
	e.enter(in, in.next.at)
	e.wentOutside = true
	jumps := e.system.Perform(in.row.Instruction, e.operands(in.at), in.only().slice())
	way := in.branch(jumps || in.row.Flow != isa.Conditional)
	if (e.Shared || in.row.loads) && e.cache != nil {
		if e.verify(); e.watching {
			e.Yield()
		}
	}
	if e.cpu.PC != in.next.at { // moved by the System, and a skip counts from there
		return &e.op(e.cpu.PC + way.at - in.next.at).here
	}
	return way
}

// checkLength is for a record whose length was settled, though an OPEN could change it.
func checkLength(e *Engine, in *op) *link {
	if n, _ := e.RecordLength(in.row.Device, e.operands(in.at)[0]); n != int(in.only().n) {
		in.run = compile // in case that faults
		return compile(e, in)
	}
	return perform(e, in)
}

// warySteps are taken without the cache after machine code that may have written
// anywhere. More of the same often follows, and then one verify serves for all.
const warySteps = 16

// machineCode has the processor execute an instruction.
func machineCode(e *Engine, in *op) *link {
	e.enter(in, in.at)
	e.wentOutside = true
	switch word := in.word; word & isa.MachineOp {
	case isa.DAC, isa.GOTOSV, isa.DZM, isa.ISZ:
		e.touchOperand(word)
	case isa.IOT:
		e.system.BeforeIOT(word)
	case isa.XCT:
		e.beWary()
		e.announceExecuted(word)
	}
	halted, err := e.cpu.Step()
	if e.Shared {
		e.beWary()
	}
	fault.Must(err)
	if halted {
		e.system.Halted()
	}
	if e.isSystemEntry(e.cpu.PC) {
		return e.arrive(e.cpu.PC)
	}
	return &e.op(e.cpu.PC).here
}

func (e *Engine) beWary() {
	if e.cold == 0 || e.watching {
		e.Yield()
	}
	e.cold, e.doubtful = max(e.cold, warySteps), true
}

// announceExecuted is BeforeIOT for an IOT at the end of a chain of XCTs.
func (e *Engine) announceExecuted(word pdp7.Word) {
	const longest = 64 // that the processor follows
	for i := 0; i < longest && word&isa.MachineOp == isa.XCT; i++ {
		word = e.core[e.operandAddress(word)] & pdp7.WordMask
	}
	if word&isa.MachineOp == isa.IOT {
		e.system.BeforeIOT(word)
	}
}

// touchOperand is Touch for the word that a machine instruction stores.
func (e *Engine) touchOperand(word pdp7.Word) {
	if at := e.operandAddress(word); at < pdp7.Word(isa.UpperMemory) {
		e.Touch(int(at), 1)
	}
}

// operandAddress returns the address that a machine instruction is about to use.
func (e *Engine) operandAddress(word pdp7.Word) pdp7.Word {
	at := word & addressField
	if word&isa.Indirect != 0 {
		if pointer := e.core[at]; at&^7 == 0o10 {
			at = pointer + 1 // which counts up before it is used
		} else {
			at = pointer
		}
	}
	return at & addressField
}

func nop(e *Engine, in *op) *link {
	if e.Shared {
		return machineCode(e, in) // which gives the host's devices their turn
	}
	e.cpu.Cycles++
	return &in.next
}

// CAL is the processor's hook, for a CAL that it meets through XCT. As on the hardware,
// the operands are those after the XCT.
func (e *Engine) CAL(cpu *pdp7.CPU, word pdp7.Word) error {
	cpu.PC = e.once(&e.indirect, e.At, word).at
	return nil
}
