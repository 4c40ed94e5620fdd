package device

import (
	"io"

	"github.com/buspak/sdk/internal/bulk"
	"github.com/buspak/sdk/internal/typednil"
)

// A DeckWriter is a [CardPunch] that writes a deck to an io.Writer. It buffers its
// output until Flush. After an error it takes no more cards, and every call returns
// that error.
type DeckWriter struct {
	out    spool
	format DeckFormat
	signs  Signs
	face   *bulk.Table
	warner deckWarner
	count  int // of cards in text
}

// NewCardPunch returns a punch that writes each card to w as a line of text without
// its trailing blanks. A nil w discards them. For options see [DeckConfig].
func NewCardPunch(w io.Writer) *DeckWriter { return DeckConfig{}.NewCardPunch(w) }

// NewCardPunch is like the function [NewCardPunch], with the options in c.
func (c DeckConfig) NewCardPunch(w io.Writer) *DeckWriter {
	d := &DeckWriter{
		out: spool{w: typednil.Clear(w), err: c.check()}, format: c.Format, signs: c.Signs, face: plainFace,
		warner: deckWarner{name: c.Name, unit: "card"},
	}
	switch {
	case c.Code == IBM1401Code && c.Commercial:
		d.face = ibm1401Face(scientificText, commercialText)
	case c.Code == IBM1401Code:
		d.face = ibm1401Face("", "")
	case c.Commercial:
		d.face = commercialFace
	}
	return d
}

// OnWarning implements [Warner]. A punch warns only with [ASCIISigns], where it cannot
// tell a sign from a letter.
func (d *DeckWriter) OnWarning(f func(error)) { d.warner.tell = f }

// PunchCard adds a card to the deck.
func (d *DeckWriter) PunchCard(card *Card) error {
	if err := d.out.reserve(maxRawLine + 1); err != nil {
		return err
	}
	if d.format == BinaryDeck || d.format == CBNDeck {
		d.out.buf = appendBinary(d.out.buf, card, d.format)
		return nil
	}
	d.count++
	start := len(d.out.buf)
	d.out.buf = d.face.AppendLine(d.out.buf, card[:])
	line := d.out.buf[start : len(d.out.buf)-1]
	if d.format == SIMHDeck && classifySIMH(line) != simhText {
		d.out.buf = appendRaw(d.out.buf[:start], card)
	} else if d.signs == ASCIISigns {
		d.punchSigns(line, card)
	}
	return nil
}

// Flush writes the cards that are still in the buffer.
func (d *DeckWriter) Flush() error { return d.out.flush() }
