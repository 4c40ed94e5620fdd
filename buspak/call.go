package buspak

import (
	"context"
	"fmt"

	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// hostCall is where to leave the machine when the host's Call returns.
type hostCall struct {
	active bool
	resume pdp7.Addr
	depth  int
}

// Jump makes the instruction at label the next to be executed. As everywhere in
// this package, the label may be an expression such as "next+3".
func (m *Machine) Jump(label string) error {
	if m.running {
		return errReentered
	}
	addr, err := m.Address(label)
	if err == nil {
		m.setPC(addr)
	}
	return err
}

// Call runs the subroutine at label, of either method, until it gives [Returned]
// with the exit taken. The machine is then back where it was before. If it stops
// on the way for another reason, [Machine.Run] carries on with the call.
func (m *Machine) Call(ctx context.Context, label string) (Stop, error) {
	if m.running {
		return Stop{}, errReentered
	}
	addr, err := m.Address(label)
	if err != nil {
		return Stop{}, err
	}
	if m.hostCall.active {
		m.endHostCall()
	}
	pending := hostCall{active: true, resume: m.cpu.PC, depth: m.calls.depth()}
	m.at = m.cpu.PC
	err = attempt(func() {
		if m.savesReturn(addr) {
			m.gotosv(addr, hostReturn)
			pending.depth = m.calls.depth() - 1
		} else {
			m.call(addr, hostReturn)
		}
	})
	if err != nil {
		return Stop{}, &Fault{At: m.locate(addr), Err: err}
	}
	m.hostCall = pending
	m.setPC(m.cpu.PC)
	return m.Run(ctx)
}

func (m *Machine) returnToHost(exit int) {
	m.endHostCall()
	m.halt(Returned).Exit = exit
}

func (m *Machine) endHostCall() {
	m.calls.truncate(m.hostCall.depth)
	m.cpu.PC = m.hostCall.resume
	m.hostCall = hostCall{}
}

// savesReturn reports whether the subroutine at addr is of method 1: it is headed
// by an empty word, or the program uses it with GOTOSV or RETFROM.
func (m *Machine) savesReturn(addr pdp7.Addr) bool {
	prog := m.programAt(addr)
	if head, _ := prog.Word(addr); head == 0 {
		return true
	}
	for at := range prog.Instructions() {
		if word, _ := prog.Word(at); word == isa.GOTOSV|pdp7.Word(addr) || word == isa.RETFROM|pdp7.Word(addr) {
			return true
		}
	}
	return false
}

// A Subroutine is Go code that stands in for a subroutine of the program. It
// returns the exit to take, from 0 to 3; an error becomes a fault. It may read and
// set fields and registers, but not run the machine.
type Subroutine func() (exit int, err error)

type replacement struct {
	run   Subroutine
	saved bool // by method 1
}

// Replace makes every call of the subroutine at label run f instead. A nil f
// brings the original back.
func (m *Machine) Replace(label string, f Subroutine) error {
	entry, err := m.Address(label)
	if err != nil {
		return err
	}
	saved := m.savesReturn(entry)
	if saved {
		entry++
	}
	m.setTrap(entry, replaced, f != nil)
	if m.replacements == nil {
		m.replacements = map[pdp7.Addr]replacement{}
	}
	m.replacements[entry] = replacement{f, saved}
	return nil
}

// executeReplacement takes the place of a whole subroutine, as one step.
func (m *Machine) executeReplacement() {
	m.at = m.cpu.PC
	r := m.replacements[m.at]
	exit, err := r.run()
	m.must(err)
	if exit < 0 || exit >= exitCount {
		m.fail(fmt.Errorf("%w: the replacement took exit %d, which is not from 0 to 3", ErrOperand, exit))
	}
	if subroutine := m.at - 1; r.saved {
		m.jump(pdp7.Addr(m.core[subroutine]&addressField) + pdp7.Addr(exit))
		m.calls.leave(subroutine)
	} else {
		m.exit(pdp7.Addr(exit))
	}
}
