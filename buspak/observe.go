package buspak

import (
	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// observers is all that looks at the program between instructions. The machine
// asks once a slice whether any is in use, and otherwise pays nothing for them.
type observers struct {
	trace        func(Instruction)
	traps        *[isa.UpperMemory]trap
	trapCount    int
	replacements map[pdp7.Addr]replacement
	watches      []watch
	history      history
	undo         *undoRecord // of the present instruction
	atRisk       extent      // the words that it may change

	stepOver      bool
	stepOverDepth int
	stopAgain     bool // single-instruction mode stops once more after a STOP
	arrived       bool // at the program counter, with no look for a breakpoint yet
}

// A trap is a reason to step in before the instruction at some address.
type trap uint8

const (
	breakpoint trap = 1 << iota
	replaced
)

// SetTrace has f called after each instruction, which it gets as it was decoded
// beforehand. A nil f ends the tracing.
func (m *Machine) SetTrace(f func(Instruction)) {
	m.trace = f
	m.endSlice()
}

// SetBreakpoint sets or clears a stop before the instruction at addr.
func (m *Machine) SetBreakpoint(addr pdp7.Addr, on bool) { m.setTrap(addr, breakpoint, on) }

func (m *Machine) setTrap(addr pdp7.Addr, kind trap, on bool) {
	if addr >= isa.UpperMemory || m.isTrapped(addr, kind) == on {
		return
	}
	if m.traps == nil {
		m.traps = new([isa.UpperMemory]trap)
	}
	m.traps[addr] ^= kind
	if on {
		m.trapCount++
	} else {
		m.trapCount--
	}
	m.endSlice()
}

func (m *Machine) isTrapped(addr pdp7.Addr, kind trap) bool {
	return m.trapCount > 0 && addr < isa.UpperMemory && m.traps[addr]&kind != 0
}

func (m *Machine) observed() bool {
	return m.trace != nil || m.trapCount > 0 || len(m.watches) > 0 || m.stepOver ||
		m.config.History > 0 || m.config.Checks || m.isUp(SingleInstruction)
}

// interpretObserved runs a slice one instruction at a time.
func (m *Machine) interpretObserved() error {
	defer m.finishUndo() // these two for an instruction that is abandoned
	defer m.noteChanges()
	until := m.until
	return attempt(func() {
		for m.steps < until && m.stop.Reason == 0 {
			m.observeStep()
		}
	})
}

func (m *Machine) observeStep() {
	pc := m.cpu.PC
	word := m.core[pc&addressField]
	isReplaced := m.isTrapped(pc, replaced)
	var in Instruction
	if !isReplaced && (m.trace != nil || m.config.Checks) {
		m.decode(&in, pc)
		if m.config.Checks && m.partial.at != pc {
			m.checkDigits(&in)
		}
	}
	m.beginUndo(isReplaced || m.hostCall != nil)
	if isReplaced {
		m.executeReplacement()
	} else {
		m.execute()
	}
	m.steps++
	m.finishUndo()
	m.noteChanges()

	if m.trace != nil && !isReplaced {
		in.Taken = in.Conditional && m.cpu.PC == pc+pdp7.Addr(in.count)+1
		m.trace(in)
	}
	if m.stop.Reason == 0 {
		m.checkStops(word)
	}
}

// checkStops looks for a reason to stop after the instruction that began with word.
func (m *Machine) checkStops(word pdp7.Word) {
	switch {
	case m.reportChange():
	case m.isUp(SingleInstruction) && reachesRunTimeSystem(word):
		m.singleStep()
	case m.isTrapped(m.cpu.PC, breakpoint):
		m.haltBefore(Breakpoint)
	case m.stepOver && m.calls.depth() <= m.stepOverDepth:
		m.haltBefore(Stepped)
	}
}

func (m *Machine) singleStep() {
	m.cpu.AC = pdp7.Word(m.cpu.PC)
	m.haltBefore(SingleStep)
}

// reachesRunTimeSystem tells the instructions that single-instruction mode can stop
// after. The processor does GOTO, NOP and machine code without the system's knowing.
func reachesRunTimeSystem(word pdp7.Word) bool {
	return word <= isa.LastCAL && word != isa.BEGIN || isa.IsExit(word)
}
