package engine

import (
	"errors"

	"github.com/buspak/sdk/internal/fault"
	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// Addresses in upper memory that mean something to the run-time system.
const (
	ExitCount   = 4
	exitVectors = pdp7.Addr(isa.EXIT & addressField) // the words that EXIT to EXIT3 jump through
	exitEntries = exitVectors + ExitCount            // where those point

	// HostReturn is the return address of a call that the host makes.
	HostReturn    pdp7.Addr = 0o17600
	maxHostReturn pdp7.Addr = 64
)

func (in *op) target() pdp7.Addr { return pdp7.Addr(in.word & addressField) }

func onward(_ *Engine, in *op) *link { return &in.next }

func jumpUp(e *Engine, in *op) *link {
	e.At = in.at
	next := e.arrive(in.target())
	e.cpu.Cycles++
	return next
}

func gotosv(e *Engine, in *op) *link {
	e.At = in.at
	e.claim(in.target())
	return gotosvClaimed(e, in)
}

// gotosvClaimed is for a return word that is known to be data, and not watched.
func gotosvClaimed(e *Engine, in *op) *link {
	e.save(in.target(), in.at+1)
	return &in.next
}

// retfrom is the processor's JMP I, which is also how EXIT is coded.
func retfrom(e *Engine, in *op) *link {
	if to := e.core[in.target()] & addressField; to < lowerWords && e.cache != nil {
		if back := e.cache.at[to]; back != nil && e.Calls.pop(in.target()) { // as nearly always
			e.cpu.Cycles += 2
			return &back.here
		}
	}
	e.At = in.at
	next := e.returnThrough(in.target(), 0)
	e.cpu.Cycles += 2
	return next
}

func call(e *Engine, in *op) *link {
	e.At = in.at
	e.stack(in.target(), in.at+1)
	return &in.next
}

// claim readies a subroutine's first word to be written.
func (e *Engine) claim(subroutine pdp7.Addr) {
	if subroutine+1 >= isa.UpperMemory {
		failUpperMemory(subroutine + 1)
	}
	e.Touch(int(subroutine), 1)
}

// save begins a method 1 call, as the processor's JMS does.
func (e *Engine) save(subroutine, returnTo pdp7.Addr) {
	saved := pdp7.Word(returnTo)
	if e.cpu.Link {
		saved |= 1 << 17
	}
	e.core[subroutine%lowerWords] = saved
	if e.Calls.Leave(subroutine); e.Calls.Count-e.Calls.Stacked < MaxCalls {
		e.Calls.push(Frame{subroutine, returnTo, true})
	}
}

// stack begins a method 2 call.
func (e *Engine) stack(subroutine, returnTo pdp7.Addr) {
	if e.Calls.Stacked == MaxCalls {
		fault.Raisef(fault.ErrCallDepth, "%d calls are already waiting for their EXIT", MaxCalls)
	}
	e.Calls.push(Frame{subroutine, returnTo, false})
	e.Calls.Stacked++
}

// returnThrough ends a method 1 call, passing over skip words.
func (e *Engine) returnThrough(subroutine, skip pdp7.Addr) *link {
	to := pdp7.Addr(e.core[subroutine&addressField]&addressField) + skip
	if to >= isa.UpperMemory && !e.isSystemEntry(to) {
		failUpperMemory(to)
	}
	if subroutine < isa.UpperMemory {
		e.Calls.Leave(subroutine)
	}
	return e.arrive(to)
}

// exit ends a method 2 call, passing over skip words.
func (e *Engine) exit(skip pdp7.Addr) *link {
	top := e.Calls.lastStacked()
	if top < 0 {
		fault.Raise(fault.Report("TME", errors.New("EXIT, but no subroutine has been called")))
	}
	to := e.Calls.Frames[top].ReturnTo + skip
	if to >= isa.UpperMemory && !e.isHostReturn(to) {
		failUpperMemory(to)
	}
	e.Calls.Count, e.Calls.Stacked = top, e.Calls.Stacked-1
	return e.arrive(to)
}

// arrive takes control to an address, which may be one of the system's.
func (e *Engine) arrive(at pdp7.Addr) *link {
	switch {
	case at < isa.UpperMemory:
		return &e.op(at).here
	case at-exitEntries < ExitCount:
		return e.exit(at - exitEntries)
	case !e.isHostReturn(at):
		failUpperMemory(at)
	}
	e.settle()
	e.system.Returned(int(at - HostReturn))
	return &e.op(e.cpu.PC).here
}

func (e *Engine) isHostReturn(at pdp7.Addr) bool {
	return e.InHostCall && at-HostReturn < maxHostReturn
}

func (e *Engine) isSystemEntry(at pdp7.Addr) bool {
	return at-exitEntries < ExitCount || e.isHostReturn(at)
}

func failUpperMemory(at pdp7.Addr) {
	fault.Raisef(fault.ErrAddress, "transfer to %o, in upper memory", at)
}

// Enter begins the host's call of a subroutine, by method 1 if saved.
func (e *Engine) Enter(subroutine pdp7.Addr, saved bool) {
	if saved {
		e.claim(subroutine)
		e.save(subroutine, HostReturn)
		subroutine++
	} else {
		e.stack(subroutine, HostReturn)
	}
	e.cpu.PC, e.InHostCall = subroutine, true
}

// Return takes an exit of the subroutine whose first instruction is next, as one step.
func (e *Engine) Return(saved bool, exit int) {
	if saved {
		e.cpu.PC = e.returnThrough(e.At-1, pdp7.Addr(exit)).at
	} else {
		e.cpu.PC = e.exit(pdp7.Addr(exit)).at
	}
	e.Steps++
}
