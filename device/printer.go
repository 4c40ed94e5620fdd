package device

import (
	"bytes"
	"io"
	"unicode/utf8"

	"github.com/buspak/sdk/internal/typednil"
)

// A TextPrinter is a [Printer] that writes text to an io.Writer. It buffers its
// output until Flush. After an error it prints no more, and every call returns that
// error.
type TextPrinter struct {
	out    spool
	glyphs bool
}

// A PrinterConfig holds the options of a printer. The zero value gives what
// [NewPrinter] does.
type PrinterConfig struct {
	// Glyphs prints the true glyphs in UTF-8, such as '→' where ASCII has '_'.
	Glyphs bool

	_ struct{} // fields must be named, so that more can be added
}

// NewPrinter returns a printer that writes ASCII text to w. A nil w discards it.
func NewPrinter(w io.Writer) *TextPrinter { return PrinterConfig{}.NewPrinter(w) }

// NewPrinter is like the function [NewPrinter], with the options in c.
func (c PrinterConfig) NewPrinter(w io.Writer) *TextPrinter {
	return &TextPrinter{out: spool{w: typednil.Clear(w)}, glyphs: c.Glyphs}
}

// PrintLine writes line without its trailing blanks, and then '\n'.
func (p *TextPrinter) PrintLine(line *Line) error {
	if p.glyphs {
		return p.printGlyphs(line)
	}
	if err := p.out.reserve(LineColumns + 1); err != nil {
		return err
	}
	p.out.buf = plainFace.AppendLine(p.out.buf, line[:])
	return nil
}

func (p *TextPrinter) printGlyphs(line *Line) error {
	if err := p.out.reserve(LineColumns*utf8.UTFMax + 1); err != nil {
		return err
	}
	start := len(p.out.buf)
	for _, c := range line {
		p.out.buf = utf8.AppendRune(p.out.buf, c.Glyph())
	}
	end := start + len(bytes.TrimRight(p.out.buf[start:], " "))
	p.out.buf = append(p.out.buf[:end], '\n')
	return nil
}

// SkipLines writes '\n' n times.
func (p *TextPrinter) SkipLines(n int) error {
	for ; n > 0 && p.out.err == nil; n-- {
		p.out.writeByte('\n')
	}
	return p.out.err
}

// NewPage writes '\f'.
func (p *TextPrinter) NewPage() error {
	p.out.writeByte('\f')
	return p.out.err
}

// Flush writes the text that is still in the buffer.
func (p *TextPrinter) Flush() error { return p.out.flush() }
