package buspak

import (
	"fmt"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/pdp7"
)

// A Location is an address and the source that put a word there.
type Location struct {
	Addr pdp7.Addr
	Pos  asm.Position // not valid if no source did
}

// String returns "file:line (address 00123)", or just the address.
func (l Location) String() string {
	if !l.Pos.IsValid() {
		return fmt.Sprintf("address %v", l.Addr)
	}
	return fmt.Sprintf("%s:%d (address %v)", l.Pos.File, l.Pos.Line, l.Addr)
}

func (m *Machine) locate(addr pdp7.Addr) Location {
	return Location{Addr: addr, Pos: m.programAt(addr).Position(addr)}
}

// A Reason says why the machine gave control back. More may be added.
type Reason int

// The reasons. Where a run ends in an error, the Reason is zero.
const (
	Stopped    Reason = iota + 1 // by STOP
	Halted                       // by HLT, or by the loader at a PAUSE
	Waiting                      // for the operator; see Stop.Err
	Returned                     // from the subroutine given to Call; see Stop.Exit
	SingleStep                   // because the SingleInstruction switch is up
	Stepped                      // as far as Step or StepOver asked
	Paused                       // by Pause
	Breakpoint
	Watchpoint // see Stop.Watch
)

var reasonNames = [...]string{
	Stopped: "stopped", Halted: "halted", Waiting: "waiting", Returned: "returned",
	SingleStep: "single step", Stepped: "stepped", Paused: "paused",
	Breakpoint: "breakpoint", Watchpoint: "watchpoint",
}

func (r Reason) String() string {
	if r < Stopped || int(r) >= len(reasonNames) {
		return fmt.Sprintf("Reason(%d)", int(r))
	}
	return reasonNames[r]
}

// A Stop is an orderly end to a run. Running again continues.
type Stop struct {
	Reason Reason

	// At is the instruction that caused the stop. For SingleStep, Stepped, Paused
	// and Breakpoint it is the one that comes next.
	At Location

	// Err is what a Waiting machine waits for. It is, or wraps, a Message,
	// ErrNoCards, device.ErrNoKey or ErrKeyboardEnded.
	Err error

	// Exit is the return that a subroutine took: 0 for EXIT or RETFROM, 1 for
	// EXIT1 and so on.
	Exit int

	// Watch is the label of the field that changed.
	Watch string
}

func (s Stop) String() string {
	text := fmt.Sprintf("%v at %v", s.Reason, s.At)
	switch {
	case s.Err != nil:
		return fmt.Sprintf("%s: %v", text, s.Err)
	case s.Reason == Watchpoint:
		return fmt.Sprintf("%s: %s changed", text, s.Watch)
	}
	return text
}
