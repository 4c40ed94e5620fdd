package main

import (
	"io"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/device"
)

// textTape is a device.Tape that keeps each block as a string, and a mark as "".
type textTape struct {
	blocks []string
	head   int
}

func (t *textTape) ReadBlock(buf []charset.Char) (int, error) {
	if t.head == len(t.blocks) {
		return 0, io.EOF
	}
	text := t.blocks[t.head]
	t.head++
	if text == "" {
		return 0, device.ErrTapeMark
	}
	block, err := charset.Parse(text)
	copy(buf, block)
	return len(block), err
}

func (t *textTape) WriteBlock(block []charset.Char) error {
	t.blocks = append(t.blocks[:t.head], charset.Text(block))
	t.head++
	return nil
}

func (t *textTape) WriteMark() error { return t.WriteBlock(nil) }

func (t *textTape) Backspace() error {
	t.head = max(t.head-1, 0)
	return nil
}

func (t *textTape) Rewind() error {
	t.head = 0
	return nil
}
