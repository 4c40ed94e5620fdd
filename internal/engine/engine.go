// Package engine executes Bus-Pak instructions. It owns the registers and the decoded
// form of the program, and reaches devices and the host through a [System].
//
// An instruction is decoded into an op, whose operands are checked and looked up
// (decode.go), and is then executed by its meaning, a small function that is the only
// statement of what it does. Step decodes afresh. Run keeps the ops (compile.go), joins them
// (link.go), lets their fields move (indexing.go), and guards the words that they were
// made from (cache.go).
package engine

import (
	"fmt"

	"github.com/buspak/sdk/decimal"
	"github.com/buspak/sdk/internal/fault"
	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

const (
	// CoreWords is the size of core: lower memory, and upper memory for the system.
	CoreWords = 8192

	lowerWords   = 4096          // isa.UpperMemory, as any kind of number
	addressField = CoreWords - 1 // of a machine instruction
	lastRegister = 15

	// LoaderAddr is where a program with no start address waits.
	LoaderAddr pdp7.Addr = 0o17770

	// warmUpSteps are run before any op is kept, so that a short job pays for none.
	warmUpSteps = 400

	// fewSteps are decoded afresh, so that At follows a debugger.
	fewSteps = 2
)

// A System is the rest of the machine. Its methods may raise faults.
type System interface {
	// Perform does an instruction that uses a device, and reports whether it jumps.
	// The field is that of its address operand.
	Perform(row *isa.Instruction, operands *Operands, field []pdp7.Word) (jump bool)
	// RecordLength is as in [isa.Context].
	RecordLength(device isa.Device, unit pdp7.Word) (n int, ok bool)
	// BeforeIOT is told of an input-output instruction in machine code.
	BeforeIOT(word pdp7.Word)
	// Halted is told of a HLT.
	Halted()
	// Returned is told when the subroutine that the host called has taken an exit.
	Returned(exit int)
	// Notify is told of a mistake that does not stop the program.
	Notify(at pdp7.Addr, err error)
	// IsZero reports whether the code 00 in a word was meant as a digit.
	IsZero(at pdp7.Addr) bool
	// Intercepts reports whether Run has to end before the instruction at an address.
	// Call [Engine.Recompile] when the answer changes.
	Intercepts(at pdp7.Addr) bool
}

// Operands are the words after an op-code.
type Operands [4]pdp7.Word

// Registers is buspak.Registers.
type Registers struct {
	Accumulator   [16]decimal.Value
	Overflow      [16]bool
	Index         [16]pdp7.Word
	Counter       [16]pdp7.Word
	ProgramSwitch [16]bool
	DoubleIndex   int
}

// State is all of an engine that goes back in time, besides core and the processor.
type State struct {
	Steps int64
	Registers
	Calls      CallStack
	InHostCall bool          // so HostReturn is an address that can be returned to
	OverflowAt [16]pdp7.Addr // what set each indicator
}

// An Engine runs the program in one processor's core.
type Engine struct {
	// What is left of the present Run, and was when State and the processor were last told.
	left, settled cost

	State

	// At is the latest instruction to have reached the System or raised a fault.
	At pdp7.Addr

	// Shared says that the host has the processor, so any device may write to core.
	Shared bool

	core   *[CoreWords]pdp7.Word
	cpu    *pdp7.CPU
	system System
	observers

	cache    *cache // nil until the program has run for a while
	cold     int    // steps still to be taken without it
	yielded  bool
	doubtful bool // core may have been written behind its back

	written     hull // of all that Bus-Pak instructions have ever been able to write
	wentOutside bool // to the System or the processor, since the last Rewind

	stepped, indirect op           // decoded for one use, by Step and by XCT
	spares            [4]op        // stand for addresses that have no op
	lost              link         // to again
	again             op           // does the op At after all
	noIndex           pdp7.Word    // always 0
	idle              [2]pdp7.Word // registers for steppers
	nextSpare         int
	scratch           []pdp7.Word
}

// Init readies e for a processor with CoreWords of core, whose CAL hook is [Engine.CAL].
func (e *Engine) Init(cpu *pdp7.CPU, system System) {
	e.cpu, e.core, e.system, e.cold = cpu, (*[CoreWords]pdp7.Word)(cpu.Core), system, warmUpSteps
	e.written.first = lowerWords
	e.again.run, e.lost = reindex, link{to: &e.again, cost: -step} // so that no run ends there
	for n := range pdp7.Addr(ExitCount) {
		e.core[exitVectors+n] = pdp7.Word(exitEntries + n)
	}
}

// Run executes from one to limit instructions, a million at most, and stops short of any that the System
// intercepts, which the first must not be. It may raise a fault, about the instruction At.
func (e *Engine) Run(limit int64) {
	if e.cold > 0 || limit <= fewSteps || e.cpu.PC >= isa.UpperMemory {
		for e.yielded = false; ; {
			e.cold = max(e.cold-1, 0)
			e.Step()
			if limit--; limit == 0 || e.cold == 0 || e.yielded || e.system.Intercepts(e.cpu.PC) {
				return
			}
		}
	}
	if e.doubtful || e.cache == nil {
		e.verify()
	}
	e.left = cost(limit) * step
	e.settled = e.left
	defer e.settle() // after a fault
	e.finish(e.sprint(e.op(e.cpu.PC)))
}

// sprint runs ops until too few steps are left to follow a link, which it returns.
// It is kept from being inlined so that its variables have the registers to themselves.
//
//go:noinline
func (e *Engine) sprint(in *op) *link {
	for {
		way := in.run(e, in)
		left := e.left - way.cost
		if left <= 0 {
			return way
		}
		in = way.to
		if s := way.stepper; s != nil {
			if addTo(s.index, s.by); !countDown(s.counter) {
				in, left = s.done.to, left-s.done.cost
			}
		}
		e.left = left
	}
}

// finish ends the last op of a run.
func (e *Engine) finish(way *link) {
	e.cpu.PC = way.at
	e.left -= step + cost(way.cycles)
	e.settle()
}

// settle brings the counts of steps and cycles up to date, for those outside to see.
func (e *Engine) settle() {
	spent := uint64(e.settled - e.left)
	e.Steps += int64(spent / uint64(step))
	e.cpu.Cycles += spent % uint64(step)
	e.settled = e.left
}

// enter readies the machine to be seen from outside, in the middle of an instruction.
func (e *Engine) enter(in *op, pc pdp7.Addr) {
	e.At, e.cpu.PC = in.at, pc
	e.settle()
}

// Step executes one instruction, whether or not the System intercepts it.
func (e *Engine) Step() {
	pc := e.cpu.PC
	if pc >= isa.UpperMemory {
		fault.Raise(Astray{pc})
	}
	e.finish(e.once(&e.stepped, pc, e.core[pc]))
}

// Astray is the fault of control in upper memory. The instruction At led there, and
// unlike any other that is blamed for a fault it is complete.
type Astray struct{ pc pdp7.Addr }

func (a Astray) Error() string {
	if a.pc == LoaderAddr {
		return fmt.Sprintf("%v: the program's START names no address to run from", fault.ErrAddress)
	}
	return fmt.Sprintf("%v: control ran into upper memory at %o", fault.ErrAddress, a.pc)
}

func (Astray) Unwrap() error { return fault.ErrAddress }

// Yield ends the present Run once the instruction in hand is through, and before any
// that its link would pass.
func (e *Engine) Yield() { e.left, e.settled, e.yielded = 0, e.settled-e.left, true }

// WarmUp has the next Run decode every instruction anew, and keep them at once.
func (e *Engine) WarmUp() {
	if e.cold = 0; e.cache != nil {
		e.cache.reset(e.Steps)
	}
}

// notify gives a notice from an instruction that has done its work.
func (e *Engine) notify(in *op, err error) {
	e.enter(in, in.end())
	e.system.Notify(in.at, err)
}

// must raises a fault from a meaning, which does not otherwise keep At up to date.
func (e *Engine) must(in *op, err error) {
	if err != nil {
		e.At = in.at
		fault.Raise(err)
	}
}
