package room

import (
	"errors"
	"fmt"

	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/device"
)

const keptNotices = 20

// settle says why the machine gave control back.
func (r *Room) settle(stop buspak.Stop, err error) {
	if fault, ok := errors.AsType[*buspak.Fault](err); ok {
		r.rest(Faulted, fault.At, fmt.Sprintf("Fault at %s: %v.", place(fault.At), fault.Err))
		return
	}
	at := place(stop.At)
	switch {
	case err != nil:
		r.rest(Faulted, stop.At, err.Error())
	case errors.Is(stop.Err, device.ErrNoKey):
		r.rest(Asking, stop.At, fmt.Sprintf("Waiting at %s for an answer on the teleprinter.", at))
	case stop.Reason == buspak.Waiting:
		r.rest(Waiting, stop.At, fmt.Sprintf("Waiting at %s: %v. Press Continue when ready.", at, stop.Err))
	case stop.Reason == buspak.Stopped:
		r.rest(Stopped, stop.At, fmt.Sprintf("STOP at %s.%s", at, r.unwritten()))
	case stop.Reason == buspak.Halted:
		r.rest(Stopped, stop.At, fmt.Sprintf("Halted at %s.%s", at, r.unwritten()))
	case stop.Reason == buspak.Breakpoint:
		r.pause("Breakpoint at")
	case stop.Reason == buspak.SingleStep:
		r.pause("Switch 0 is up: single step to")
	default:
		r.pause("Stepped to")
	}
}

func (r *Room) pause(why string) {
	at := r.machine.Next().At
	r.rest(Paused, at, fmt.Sprintf("%s %s.", why, place(at)))
}

func (r *Room) rest(state State, at buspak.Location, status string) {
	r.state, r.line, r.status = state, at.Pos.Line, status
}

// unwritten warns of records that a reel would lack if it were saved now.
func (r *Room) unwritten() string {
	if err := r.machine.Unwritten(); err != nil {
		return fmt.Sprintf(" If the job ends here: %v.", err)
	}
	return ""
}

func (r *Room) note(text string) {
	if len(r.notices) == keptNotices {
		r.notices = r.notices[1:]
	}
	r.notices = append(r.notices, text)
}

func place(at buspak.Location) string {
	if !at.Pos.IsValid() {
		return at.String()
	}
	return fmt.Sprintf("line %d", at.Pos.Line)
}
