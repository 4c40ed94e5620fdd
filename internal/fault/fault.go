// Package fault is how an instruction gives up part-way: by a private panic, which the
// run loop turns back into an error. That spares every instruction from passing errors
// up, and keeps them short and fast.
package fault

import (
	"errors"
	"fmt"
)

// The causes of faults, waits and notices, which package buspak exports.
var (
	ErrAddress    = errors.New("bad address")
	ErrOperand    = errors.New("bad operand")
	ErrCallDepth  = errors.New("subroutines nested too deep")
	ErrNoDevice   = errors.New("device not attached")
	ErrLongBlock  = errors.New("tape block too long")
	ErrOffReel    = errors.New("tape would run off the reel")
	ErrCheckpoint = errors.New("checkpoint refused")

	ErrNoCards       = errors.New("the card reader needs another deck")
	ErrKeyboardEnded = errors.New("the program needs a key, but the keyboard's input has ended")

	ErrTooBig           = errors.New("field too big for the register")
	ErrNonDigit         = errors.New("non-digit used as a number")
	ErrDigitsDropped    = errors.New("high digits dropped by a store")
	ErrOverflowUntested = errors.New("overflow never tested")
)

// A Message is one of the run-time system's own reports, by its code in the manual.
// Raised, it ends the job or waits for the operator, as the code requires.
type Message struct {
	Code   string
	Detail error
}

func (m *Message) Error() string { return fmt.Sprintf("%s: %v", m.Code, m.Detail) }

// Report returns a message.
func Report(code string, detail error) error { return &Message{code, detail} }

// A Wait that is raised has the instruction tried again on CONTINUE.
type Wait struct{ Cause error }

func (w Wait) Error() string { return w.Cause.Error() }

// Progress is how far an instruction had come when it had to wait.
type Progress struct {
	Started bool
	Done    int
}

type abandonment struct{ err error }

// Raise abandons the present instruction.
func Raise(err error) { panic(abandonment{err}) }

// Raisef raises an error of the given kind.
func Raisef(kind error, format string, args ...any) {
	Raise(fmt.Errorf("%w: %s", kind, fmt.Sprintf(format, args...)))
}

// Must raises err unless it is nil.
func Must(err error) {
	if err != nil {
		Raise(err)
	}
}

// Of is Must for an error of the named device.
func Of(device string, err error) {
	if err != nil {
		raiseOf(device, err)
	}
}

// raiseOf is apart so that Of is inlined.
func raiseOf(device string, err error) { Raise(fmt.Errorf("%s: %w", device, err)) }

// Catch calls f, and returns what it raises.
func Catch(f func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case abandonment:
			err = cause.err
		default:
			panic(cause) // the host's own, from a device or a callback
		}
	}()
	f()
	return nil
}
