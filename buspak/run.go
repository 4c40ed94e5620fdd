package buspak

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// sliceSteps is how many instructions run between looks at the context and Pause.
const sliceSteps = 1 << 14

const unbounded = math.MaxInt64

var errReentered = errors.New("the machine is already running: a callback cannot run it or move it in time")

// control is where a run stands, beyond what the engine knows.
type control struct {
	partial      partial
	hostCall     *hostCall
	jumpedInCall bool // so the call may never return, and must not pull control back
	loaderPaused bool
	final        *Fault
}

// Run executes the program up to its next STOP or operator wait. Calling Run
// again is the CONTINUE key. Whatever the outcome, all output has reached the
// devices when it returns.
//
// Its error is a [*Fault]. Cancelling ctx gives one that wraps the context's
// error, and the machine can be run again afterward.
func (m *Machine) Run(ctx context.Context) (Stop, error) {
	return m.run(ctx, unbounded)
}

// Step is [Machine.Run] for at most n instructions, after which it gives
// [Stepped]. A front end runs a slice of steps, and then draws its screen.
//
// Step(1) is the debugger's single step: it executes the next instruction even if
// that has a breakpoint not yet reported, as at the start address.
func (m *Machine) Step(n int) (Stop, error) {
	return m.run(context.Background(), int64(max(n, 0)))
}

// StepOver executes one instruction, and if that calls a subroutine, runs on until
// it has returned.
func (m *Machine) StepOver(ctx context.Context) (Stop, error) {
	if m.running {
		return Stop{}, errReentered
	}
	calls := m.engine.Calls
	if word := m.wordAt(m.cpu.PC); word&^isa.AddressMask == isa.GOTOSV {
		calls.Leave(pdp7.Addr(word & isa.AddressMask)) // as the GOTOSV will, if an old call is still listed
	}
	m.stepOver, m.stepOverDepth = true, calls.Count
	defer func() { m.stepOver = false }()
	return m.run(ctx, unbounded)
}

// Pause makes the run in progress, or else the next one, end soon with [Paused].
// It may be called from any goroutine.
func (m *Machine) Pause() { m.paused.Store(true) }

func (m *Machine) run(ctx context.Context, steps int64) (Stop, error) {
	if m.running {
		return Stop{}, errReentered
	}
	if m.final != nil {
		return Stop{}, m.final
	}
	if steps == 0 {
		return Stop{Reason: Stepped, At: m.locate(m.cpu.PC)}, nil
	}
	m.running, m.stepping, m.stop = true, steps != unbounded, Stop{}
	defer func() { m.running, m.stepping = false, false }()

	err := m.runSlices(ctx, steps)
	m.reportCounts()
	// A device that failed the instruction usually fails the flush in the same way.
	if flushErr := m.flush(); flushErr != nil && err == nil {
		err = flushErr
	} else if flushErr != nil && !sharesCause(err, flushErr) {
		err = errors.Join(err, flushErr)
	}
	if err != nil {
		return Stop{}, &Fault{At: m.locate(m.engine.At), Err: err}
	}
	switch m.stop.Reason {
	case Stopped, Halted, Watchpoint:
		m.arrived = true
	case Waiting:
		m.arrived = m.cpu.PC != m.engine.At
	}
	return m.stop, nil
}

// sharesCause reports whether err already tells of every error in joined.
func sharesCause(err, joined error) bool {
	list, ok := joined.(interface{ Unwrap() []error })
	if !ok {
		return errors.Is(err, joined)
	}
	for _, cause := range list.Unwrap() {
		if !sharesCause(err, cause) {
			return false
		}
	}
	return true
}

func (m *Machine) runSlices(ctx context.Context, steps int64) error {
	limited := steps == unbounded && m.config.MaxSteps > 0
	if limited {
		steps = m.config.MaxSteps
	}
	if err := m.beginJournal(); err != nil {
		return err
	}
	m.beginRun(steps)
	for start := m.engine.Steps; m.stop.Reason == 0; {
		left := steps - (m.engine.Steps - start)
		switch {
		case left <= 0 && limited:
			m.engine.At = m.cpu.PC
			return fmt.Errorf("%w after %d instructions", ErrStepLimit, steps)
		case left <= 0:
			m.haltBefore(Stepped)
		case ctx.Err() != nil:
			m.engine.At = m.cpu.PC
			return ctx.Err()
		case m.paused.Load():
			m.paused.Store(false)
			m.haltBefore(Paused)
		default:
			if err := m.runSlice(min(left, sliceSteps)); err != nil {
				return err
			}
		}
	}
	return nil
}

// beginRun finds the stops that come before any instruction.
func (m *Machine) beginRun(steps int64) {
	m.engine.Doubt()
	m.refreshWatches()
	switch {
	case m.loaderPaused:
		m.loaderPaused = false
		m.haltBefore(Halted)
	case m.stopAgain && m.isUp(SingleInstruction):
		m.singleStep()
	case !m.arrived || steps == 1 || m.stepOver:
	case m.reportChange():
	case m.isTrapped(m.cpu.PC, breakpoint):
		m.haltBefore(Breakpoint)
	}
	m.arrived, m.stopAgain = false, false
}

func (m *Machine) runSlice(steps int64) error {
	if m.observed() || m.isTrapped(m.cpu.PC, anyTrap) || m.hasChange() {
		return m.runObserved(steps)
	}
	err := m.attempt(func() { m.engine.Run(steps) })
	if m.noteChanges(); err == nil {
		m.checkStops(isa.NOP)
	}
	return err
}

// halt ends the run once the present instruction is through.
func (m *Machine) halt(reason Reason) *Stop {
	m.engine.Yield()
	m.stop = Stop{Reason: reason, At: m.locate(m.engine.At)}
	return &m.stop
}

// haltBefore ends the run between two instructions.
func (m *Machine) haltBefore(reason Reason) {
	m.halt(reason).At = m.locate(m.cpu.PC)
}

// setPC moves control from outside the program, which drops whatever the machine
// was in the middle of.
func (m *Machine) setPC(addr pdp7.Addr) {
	m.cpu.PC, m.engine.At = addr, addr
	m.partial = partial{}
	if m.controls != nil {
		m.controls.GiveUp()
	}
	m.loaderPaused, m.final, m.stopAgain, m.arrived = false, nil, false, true
}
