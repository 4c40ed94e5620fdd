package paper

import (
	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/device"
	"github.com/buspak/sdk/internal/bulk"
	"github.com/buspak/sdk/internal/fault"
	"github.com/buspak/sdk/pdp7"
)

const (
	formLines        = 66
	topOfFormChannel = 7
)

// channelPitch is how many lines apart the holes of the standard carriage tape are.
var channelPitch = [...]int{0: 1, 1: 2, 2: 3, 3: 6, 4: 11, 5: 22, 6: 33, topOfFormChannel: 0}

// A Printer is the line printer and its forms control.
type Printer struct {
	Form
	Device device.Printer // or nil
	line   device.Line
}

// Form is where the paper stands.
type Form struct {
	Line    int
	Printed bool // on that line; the device has already moved past it
}

func (p *Printer) device() device.Printer {
	if p.Device == nil {
		fault.Raisef(fault.ErrNoDevice, "the printer")
	}
	return p.Device
}

// Print is PRNLIN.
func (p *Printer) Print(from []pdp7.Word) {
	bulk.Narrow(p.line[:], from)
	p.count(p.device().PrintLine(&p.line))
}

// count moves the form on by a line, unless the device failed to print it.
func (p *Printer) count(err error) {
	fault.Of("printer", err)
	if p.Printed {
		if p.Line++; p.Line >= formLines {
			p.Line -= formLines
		}
	}
	p.Printed = true
}

// PrintAnelex prints the buffer of a Type 62.
func (p *Printer) PrintAnelex(codes []uint8) {
	for i := range p.line {
		if p.line[i] = charset.Blank; i < len(codes) {
			p.line[i] = charset.AnelexCode(codes[i]).Char()
		}
	}
	p.count(p.device().PrintLine(&p.line))
}

// PrintSixBit prints the buffer of a Type 647, which holds the low six bits of ASCII.
func (p *Printer) PrintSixBit(codes []uint8) {
	ascii := func(code uint8) byte { return ' ' + (code ^ 0o40) }
	exact := true
	for i := range p.line {
		if p.line[i] = charset.Blank; i < len(codes) {
			p.line[i], _ = charset.FromRune(rune(ascii(codes[i])))
			exact = exact && p.line[i].Glyph() == rune(ascii(codes[i]))
		}
	}
	if printer, ok := p.device().(device.ASCIIPrinter); ok && !exact {
		text := make([]byte, len(codes))
		for i, code := range codes {
			text[i] = ascii(code)
		}
		p.count(printer.PrintASCII(text))
	} else {
		p.count(p.Device.PrintLine(&p.line))
	}
}

// Pitch returns the lines between the holes of a channel from 0 to 7, or 0 for top of form.
func Pitch(channel pdp7.Word) int { return channelPitch[channel] }

// Space is SPACE.
func (p *Printer) Space(code pdp7.Word) {
	const letterA, letterI = 0o61, 0o71 // in Anelex code, where the digits 1 to 7 are their own values
	switch {
	case code == topOfFormChannel:
		fault.Of("printer", p.device().NewPage())
		p.Form = Form{}
	case code < topOfFormChannel:
		pitch := channelPitch[code]
		p.Feed(pitch - p.Line%pitch)
	case code == pdp7.Word(charset.Zero.Anelex()):
		p.Feed(1)
	case letterA <= code && code <= letterI:
		p.Feed(int(code-letterA) + 2)
	default:
		fault.Raisef(fault.ErrOperand, "SPACE takes a channel from 0 to 7 or a letter from A to I, not the code %o", uint32(code))
	}
}

// Feed moves the paper by some lines.
func (p *Printer) Feed(lines int) {
	empty := lines
	if p.Printed {
		empty--
	}
	if printer := p.device(); empty > 0 {
		fault.Of("printer", printer.SkipLines(empty))
	}
	p.Form = Form{Line: (p.Line + lines) % formLines}
}
