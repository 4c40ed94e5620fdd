package buspak

import (
	"fmt"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/device"
	"github.com/buspak/sdk/pdp7"
)

const formLines = 66

// channelPitch is how many lines apart the holes of the standard carriage tape are.
var channelPitch = [...]int{0: 1, 1: 2, 2: 3, 3: 6, 4: 11, 5: 22, 6: 33}

const topOfFormChannel = 7

// form is where the paper stands.
type form struct {
	line    int
	printed bool // on that line; the device has already moved past it
}

func (m *Machine) printer() device.Printer {
	if m.config.Printer == nil {
		m.failf(ErrNoDevice, "the printer")
	}
	return m.config.Printer
}

func (m *Machine) mustPrint(err error) {
	if err != nil {
		m.fail(fmt.Errorf("printer: %w", err))
	}
}

// PRNLIN FROM
func (m *Machine) prnlin(w *operands) {
	narrow(&m.scratch.line, (*[device.LineColumns]pdp7.Word)(m.field(w[0], device.LineColumns)))
	m.mustPrint(m.printer().PrintLine(&m.scratch.line))
	if m.form.printed {
		m.form.line = (m.form.line + 1) % formLines
	}
	m.form.printed = true
}

// SPACE CHAR
func (m *Machine) space(w *operands) {
	const letterA, letterI = 0o61, 0o71 // in Anelex code, where the digits 1 to 7 are their own values
	switch code := normalized(w[0]); {
	case code == topOfFormChannel:
		m.mustPrint(m.printer().NewPage())
		m.form = form{}
	case code < topOfFormChannel:
		pitch := channelPitch[code]
		m.feedPaper(pitch - m.form.line%pitch)
	case code == pdp7.Word(charset.Zero.Anelex()):
		m.feedPaper(1)
	case letterA <= code && code <= letterI:
		m.feedPaper(int(code-letterA) + 2)
	default:
		m.failf(ErrOperand, "SPACE takes a channel from 0 to 7 or a letter from A to I, not the code %o", uint32(code))
	}
}

func (m *Machine) feedPaper(lines int) {
	empty := lines
	if m.form.printed {
		empty--
	}
	if printer := m.printer(); empty > 0 {
		m.mustPrint(printer.SkipLines(empty))
	}
	m.form = form{line: (m.form.line + lines) % formLines}
}
