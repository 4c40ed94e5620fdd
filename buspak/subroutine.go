package buspak

import (
	"errors"

	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// Addresses in upper memory that mean something to the run-time system.
const (
	exitVectors = pdp7.Addr(isa.EXIT & addressField) // the words that EXIT to EXIT3 jump through
	exitCount   = 4
	exitEntries = exitVectors + exitCount // where those point

	hostReturn    pdp7.Addr = 0o17600 // the return address that Call supplies
	maxHostReturn pdp7.Addr = 64

	loaderAddr pdp7.Addr = 0o17770 // where a program with no start address waits
)

func (m *Machine) installExits() {
	for n := range pdp7.Addr(exitCount) {
		m.core[exitVectors+n] = pdp7.Word(exitEntries + n)
	}
}

func (m *Machine) isHostReturn(addr pdp7.Addr) bool {
	return m.hostCall != nil && addr-hostReturn < maxHostReturn
}

func (m *Machine) isSystemEntry(addr pdp7.Addr) bool {
	return addr-exitEntries < exitCount || m.isHostReturn(addr)
}

func (m *Machine) jump(to pdp7.Addr) {
	if to < isa.UpperMemory {
		m.cpu.PC = to
	} else {
		m.enterSystem(to)
	}
}

func (m *Machine) enterSystem(at pdp7.Addr) {
	switch {
	case at-exitEntries < exitCount:
		m.exit(at - exitEntries)
	case m.isHostReturn(at):
		m.returnToHost(int(at - hostReturn))
	default:
		m.failUpperMemory(at)
	}
}

func (m *Machine) failUpperMemory(at pdp7.Addr) {
	m.failf(ErrAddress, "transfer to %o, in upper memory", at)
}

// gotosv is a method 1 call, the processor's JMS.
func (m *Machine) gotosv(subroutine, returnTo pdp7.Addr) {
	if subroutine+1 >= isa.UpperMemory {
		m.failUpperMemory(subroutine + 1)
	}
	saved := pdp7.Word(returnTo)
	if m.cpu.Link {
		saved |= 1 << 17
	}
	m.core[subroutine] = saved
	m.calls.enter(frame{subroutine: subroutine, returnTo: returnTo, saved: true})
	m.cpu.PC = subroutine + 1
}

// retfrom is the processor's JMP I, which is also how EXIT is coded. It passes over
// skip words.
func (m *Machine) retfrom(subroutine, skip pdp7.Addr) {
	to := pdp7.Addr(m.core[subroutine]&addressField) + skip
	if to >= isa.UpperMemory && !m.isSystemEntry(to) {
		m.failUpperMemory(to)
	}
	m.calls.leave(subroutine)
	m.jump(to)
}

// call is a method 2 call.
func (m *Machine) call(subroutine, returnTo pdp7.Addr) {
	if m.calls.stacked == maxCalls {
		m.failf(ErrCallDepth, "%d calls are already waiting for their EXIT", maxCalls)
	}
	m.calls.enter(frame{subroutine: subroutine, returnTo: returnTo})
	m.cpu.PC = subroutine
}

// exit returns from a method 2 call, passing over skip words.
func (m *Machine) exit(skip pdp7.Addr) {
	top := m.calls.lastStacked()
	if top < 0 {
		m.reportFinal(TME, errors.New("EXIT, but no subroutine has been called"))
	}
	to := m.calls.frames[top].returnTo + skip
	if to >= isa.UpperMemory && !m.isHostReturn(to) {
		m.failUpperMemory(to)
	}
	m.calls.truncate(top)
	m.jump(to)
}
