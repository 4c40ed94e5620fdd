package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/device"
)

func (p *process) buildTape(args []string) (err error) {
	flags := newFlagSet("tape build")
	image := flags.String("o", "", "write the image to `file`")
	blocking := flags.Int("blocking", 1, "put `b` records in each block")
	length := flags.Int("length", 81, "fill each line with blanks to a record of `n` characters")
	operands, err := p.parse(flags, "TEXT", args)
	if err != nil {
		return err
	}
	switch {
	case *image == "" || *image == standardStream:
		return usagef("tape build needs a file to write, as -o IMAGE")
	case *blocking < 1 || *length < 1 || *length > device.MaxTapeBlock / *blocking:
		return usagef("-blocking and -length must be at least 1, and make a block of at most %d", device.MaxTapeBlock)
	}
	if err := p.checkDistinct(operands, []string{*image}); err != nil {
		return err
	}
	var files openFiles
	defer files.closeInto(&err)
	text, err := p.open(&files, operands[0])
	if err != nil {
		return err
	}
	return replaceTape(*image, func(tape device.Tape) error {
		b := blocker{tape: tape, length: *length, block: make([]charset.Char, 0, *blocking**length)}
		return b.copyLines(operands[0], text)
	})
}

// replaceTape writes an image beside path and then moves it there, so that a
// failure leaves any old one whole.
func replaceTape(path string, write func(device.Tape) error) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a regular file", path)
	}
	draft := fmt.Sprintf("%s.%d.tmp", path, os.Getpid())
	tape, err := device.OpenTape(draft, device.ImageOptions{})
	if err != nil {
		return err
	}
	if err = write(tape); err == nil {
		err = tape.Sync()
	}
	if closeErr := tape.Close(); err == nil {
		err = closeErr
	}
	if err == nil {
		return os.Rename(draft, path)
	}
	_ = os.Remove(draft) // it may never have been made
	return err
}

// A blocker writes records as WRTAPE and WREOF would.
type blocker struct {
	tape   device.Tape
	length int
	block  []charset.Char
}

func (b *blocker) copyLines(name string, text io.Reader) error {
	lines := bufio.NewScanner(transform.NewReader(text, unicode.BOMOverride(transform.Nop)))
	lines.Buffer(nil, 4*device.MaxTapeBlock)
	number, line := 1, ""
	for ; lines.Scan(); number++ {
		line = strings.TrimRight(lines.Text(), " ")
		if err := b.writeLine(line); err != nil {
			return fmt.Errorf("%s:%d: %w", name, number, err)
		}
	}
	if err := lines.Err(); err != nil {
		return fmt.Errorf("%s:%d: %w", name, number, err)
	}
	if line == markLine {
		return nil
	}
	return b.endFile()
}

func (b *blocker) writeLine(line string) error {
	if line == markLine {
		return b.endFile()
	}
	record, err := charset.Parse(line)
	if err != nil {
		return err
	}
	if len(record) > b.length {
		return fmt.Errorf("the line has %d characters, but -length is %d", len(record), b.length)
	}
	b.block = append(b.block, record...)
	b.fill(charset.Blank, b.length-len(record))
	if len(b.block) < cap(b.block) {
		return nil
	}
	return b.flush()
}

func (b *blocker) fill(c charset.Char, n int) {
	b.block = append(b.block, slices.Repeat([]charset.Char{c}, n)...)
}

func (b *blocker) flush() error {
	if len(b.block) == 0 {
		return nil
	}
	b.fill(charset.TapeMark, cap(b.block)-len(b.block))
	err := b.tape.WriteBlock(b.block)
	b.block = b.block[:0]
	return err
}

func (b *blocker) endFile() error {
	if err := b.flush(); err != nil {
		return err
	}
	return b.tape.WriteMark()
}
