package buspak

import "fmt"

// A Message is one of the run-time system's own reports. Each is typed on the
// teleprinter and given to [Config.Notify], wrapped with its particulars; find it
// with [errors.Is] or [errors.As].
type Message string

// After these messages the program goes on.
const (
	CMP Message = "CMP" // a tape block read back differently
	PAR Message = "PAR" // parity error in reading tape
	PAW Message = "PAW" // parity error in writing tape
	PRC Message = "PRC" // parity error in reading back
	TEP Message = "TEP" // WREOF at the end point wrote no mark
)

// After these the machine is [Waiting], and the next run does as noted.
const (
	CKP Message = "CKP" // checkpoint written; waits only if cards are in use
	NSR Message = "NSR" // no such Micro-Disk record: passes over the instruction
	PNR Message = "PNR" // punch not ready: punches the card if Repunch is up
	RIC Message = "RIC" // card misread: reads again if Reread is up, else takes it as read
	RWD Message = "RWD" // DECtape error: tries again
	SRR Message = "SRR" // short tape block read: tries again
	SRW Message = "SRW" // short tape block written: tries again
	TP  Message = "TP"  // reel write protected: tries again
)

// These are final: every later run gives the same [Fault].
const (
	BOC Message = "BOC" // bad op-code
	TME Message = "TME" // EXIT with no call to return from
	TNI Message = "TNI" // no such unit, or no room for its buffer
	TUD Message = "TUD" // unit not opened
)

// Error returns the message's code.
func (msg Message) Error() string { return string(msg) }

func (m *Machine) report(msg Message, detail error) error {
	err := fmt.Errorf("%w: %w", msg, detail)
	m.announce(msg, err)
	return err
}

// announce types a message on a line of its own, and gives the host err.
func (m *Machine) announce(msg Message, err error) {
	if m.config.Teleprinter != nil {
		text := m.scratch.text[:0]
		if m.column != 0 {
			text = append(text, '\n')
		}
		m.typeOut(append(append(text, msg...), '\n'))
	}
	m.notify(err)
}

// reportAndRetry waits for the operator, and then tries the instruction again.
func (m *Machine) reportAndRetry(msg Message, detail error) { m.wait(m.report(msg, detail)) }

// reportAndStop waits for the operator, and then goes on to the next instruction.
func (m *Machine) reportAndStop(msg Message, detail error) {
	err := m.report(msg, detail)
	m.halt(Waiting).Err = err
}

// reportFinal ends the job.
func (m *Machine) reportFinal(msg Message, detail error) {
	err := m.report(msg, detail)
	m.final = &Fault{At: m.locate(m.at), Err: err}
	m.fail(err)
}

// remark reports a message after which the program goes on.
func (m *Machine) remark(msg Message, detail error) { _ = m.report(msg, detail) }
