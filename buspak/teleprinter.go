package buspak

import (
	"fmt"
	"io"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/device"
)

const tabWidth = 10

func (m *Machine) teleprinter() device.Teleprinter {
	if m.config.Teleprinter == nil {
		m.failf(ErrNoDevice, "the teleprinter")
	}
	return m.config.Teleprinter
}

// TYPE N FROM
func (m *Machine) typeField(w *operands) {
	text := m.scratch.text[:0]
	for _, cell := range m.field(w[1], w[0]) {
		if c := charset.Of(cell); m.config.Model28 {
			text = append(text, c.Teletype()...)
		} else {
			text = append(text, c.ASCII())
		}
	}
	m.typeOut(text)
}

// TYPTXT FROM
func (m *Machine) typtxt(w *operands) {
	text := m.scratch.text[:0]
	for _, word := range m.rest(w[0]) {
		for shift := 12; shift >= 0; shift -= 6 {
			code := charset.TeletypeCode(word >> shift & 0o77)
			if code == 0 {
				m.typeOut(text)
				return
			}
			if r, prints := code.Rune(); prints && r != '\r' {
				text = append(text, byte(r))
			}
		}
	}
	m.failf(ErrAddress, "the text has no end before 7777")
}

// TAB
func (m *Machine) tab(*operands) {
	const spaces = "          "
	m.typeOut(append(m.scratch.text[:0], spaces[m.column%tabWidth:]...))
}

// TCR
func (m *Machine) tcr(*operands) { m.typeOut(append(m.scratch.text[:0], '\n')) }

// typeOut types text that was built in the scratch buffer.
func (m *Machine) typeOut(text []byte) {
	m.scratch.text = text
	m.must(m.send(m.teleprinter(), text))
}

// send types at once. The printer goes first, since both often share a terminal.
func (m *Machine) send(to device.Teleprinter, text []byte) error {
	if err := flushDevice(m.config.Printer); err != nil {
		return fmt.Errorf("printer: %w", err)
	}
	n, err := to.Write(text)
	if err == nil && n < len(text) {
		err = io.ErrShortWrite
	}
	if err == nil {
		err = flushDevice(to)
	}
	if err != nil {
		return fmt.Errorf("teleprinter: %w", err)
	}
	for _, b := range text {
		if b == '\n' {
			m.column = 0
		} else if b >= ' ' {
			m.column++
		}
	}
	return nil
}
