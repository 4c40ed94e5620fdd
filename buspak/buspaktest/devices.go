package buspaktest

import (
	"io"
	"strings"

	"github.com/buspak/sdk/device"
	"github.com/buspak/sdk/internal/faulty"
)

// SetCards loads a deck in place of the present one, which at first is empty. Each
// string is a card, or several on lines of their own.
func (m *Machine) SetCards(cards ...string) {
	var deck strings.Builder
	for _, card := range cards {
		deck.WriteString(strings.TrimSuffix(card, "\n") + "\n")
	}
	m.reader = faulty.Reader{Deck: device.NewCardReader(strings.NewReader(deck.String())), Cards: m.reader.Cards}
	m.LoadCards(&m.reader)
}

// Type presses keys on the teleprinter, with "\n" for the carriage return.
func (m *Machine) Type(keys string) {
	m.tb.Helper()
	_, err := io.WriteString(&m.keyboard, keys)
	m.must(err)
}

// Printed returns all that has been printed, with "\f" for each new page.
func (m *Machine) Printed() string { return m.printed.String() }

// Punched returns all that has been punched, a card a line.
func (m *Machine) Punched() string { return m.punched.String() }

// Typed returns all that the program has typed, BEGIN's new line included.
func (m *Machine) Typed() string { return m.typed.String() }

// FailCard makes the nth card of the deck misread, once, which gives RIC.
func (m *Machine) FailCard(n int) {
	m.tb.Helper()
	m.reader.Cards.Set(m.ordinal(n), device.ErrMisread)
}

// FailPunch makes the punch not ready for its nth card, once, which gives PNR.
func (m *Machine) FailPunch(n int) {
	m.tb.Helper()
	m.punch.Cards.Set(m.ordinal(n), device.ErrNotReady)
}

// FailRead makes every read of a block of the reel now on a unit give err, such as
// device.ErrParity for PAR. Blocks and marks are counted together, from 1.
func (m *Machine) FailRead(unit, block int, err error) {
	m.tb.Helper()
	m.tapes[m.unit(unit)].Reads.Set(m.ordinal(block), err)
}

// FailWrite makes the first write of a block of the reel now on a unit give err,
// such as device.ErrParity for PAW, device.ErrShortBlock for SRW, or
// device.ErrWriteProtected for TP.
func (m *Machine) FailWrite(unit, block int, err error) {
	m.tb.Helper()
	m.tapes[m.unit(unit)].Writes.Set(m.ordinal(block), err)
}

// EndPointAfter puts the end point of the reel now on a unit after so many blocks,
// for reading and for writing.
func (m *Machine) EndPointAfter(unit, blocks int) {
	m.tb.Helper()
	m.FailWrite(unit, blocks, device.ErrEndPoint)
	m.FailRead(unit, blocks+1, io.EOF)
}

// FailDisk makes the next use of a DECtape's block fail, which gives RWD.
func (m *Machine) FailDisk(unit, block int) {
	m.tb.Helper()
	if block < 0 || block >= device.DECtapeBlocks {
		m.tb.Fatalf("there is no block %d; a DECtape has 0 to %d", block, device.DECtapeBlocks-1)
	}
	m.dectapes[m.unit(unit)].Blocks.Set(block, device.ErrParity)
}

// ordinal refuses a failure that could never happen, which would pass for a test of it.
func (m *Machine) ordinal(n int) int {
	m.tb.Helper()
	if n < 1 {
		m.tb.Fatalf("there is no card or block %d; they are counted from 1", n)
	}
	return n
}

func (m *Machine) unit(n int) int {
	m.tb.Helper()
	if n < 1 || n > units {
		m.tb.Fatalf("there is no unit %d; they are 1 to 8", n)
	}
	return n
}
