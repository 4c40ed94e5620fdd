package device

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"unicode/utf8"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/internal/textfile"
)

// readPlainLine takes the next line if it is all at hand, fits a card, and is
// ASCII that has punches. Nearly every line is; readLine deals with the others.
func (d *DeckReader) readPlainLine(card *Card) bool {
	n := bytes.IndexByte(d.lines, '\n')
	if n < 0 || n > CardColumns || len(d.lines) < (n+7)&^7 {
		return false
	}
	// The line is converted eight bytes at a time, the last few filled out with spaces.
	var seen uint64
	*card = blankCard
	for i := 0; i < n && i <= CardColumns-8; i += 8 {
		text := binary.LittleEndian.Uint64(d.lines[i : i+8])
		if left := n - i; left < 8 {
			beyond := uint64(math.MaxUint64) << (8 * left & 63)
			text = text&^beyond | ' '*eachByte&beyond
		}
		chars := uint64(charPairs[text&pairMask]) | uint64(charPairs[text>>16&pairMask])<<16 |
			uint64(charPairs[text>>32&pairMask])<<32 | uint64(charPairs[text>>48&pairMask])<<48
		seen |= text | chars
		storeChars((*[8]charset.Char)(card[i:i+8]), chars)
	}
	if seen&(noPunch*eachByte) != 0 {
		return false
	}
	d.lines = d.lines[n+1:]
	return true
}

const (
	eachByte = 0x0101010101010101
	pairMask = 0x7f7f
	noPunch  = 0x80 // also the bit that ASCII does not have
)

// charPairs gives the characters for two bytes of ASCII.
var charPairs [pairMask + 1]uint16

func init() {
	var chars [utf8.RuneSelf]uint16
	for i := range chars {
		c, ok := charset.FromRune(rune(i))
		if chars[i] = uint16(c); !ok {
			chars[i] = noPunch
		}
	}
	for j, second := range &chars {
		for i, first := range &chars {
			charPairs[j<<8|i] = second<<8 | first
		}
	}
}

// storeChars compiles to a single store.
func storeChars(c *[8]charset.Char, v uint64) {
	c[0], c[1], c[2], c[3] = charset.Char(v), charset.Char(v>>8), charset.Char(v>>16), charset.Char(v>>24)
	c[4], c[5], c[6], c[7] = charset.Char(v>>32), charset.Char(v>>40), charset.Char(v>>48), charset.Char(v>>56)
}

// maxColumn is where counting stops on an endless line, so that it cannot overflow.
const maxColumn = 1 << 29

// readLine takes the next line, a character at a time.
func (d *DeckReader) readLine(card *Card) (first *MisreadError) {
	*card = blankCard
	for column := 1; ; column = min(column+1, maxColumn) {
		if len(d.lines) == 0 {
			var err error
			if d.lines, err = d.text.Next(); err != nil {
				if !errors.Is(err, io.EOF) { // the last line needs no line end
					d.fail(err)
				}
				return first
			}
		}
		r, size := utf8.DecodeRune(d.lines)
		d.lines = d.lines[size:]
		switch width := min(d.config.TabWidth, maxColumn); {
		case r == '\n':
			return first
		case r == ' ':
		case r == '\t' && width > 0:
			column += width - 1 - (column-1)%width
		case column <= CardColumns && d.punch(card, column, r):
		case first == nil:
			first = &MisreadError{Column: column, Rune: r, cause: misreadCause(column, r)}
		}
	}
}

// punch puts r in a column, if it or its base letter has a punch.
func (d *DeckReader) punch(card *Card, column int, r rune) bool {
	base, folded := textfile.Fold(r)
	c, ok := charset.FromRune(base)
	card[column-1] = c
	if folded && d.config.Folded != nil {
		d.config.Folded(d.count+1, column, r)
	}
	return ok
}

func misreadCause(column int, r rune) string {
	switch {
	case r == '\t':
		return "a tab has no punch: use spaces, or set tab stops"
	case column > CardColumns:
		return fmt.Sprintf("%q is past the card's %d columns", r, CardColumns)
	case r == utf8.RuneError:
		return "the character is damaged, or is not UTF-8, UTF-16 or Windows-1252"
	case r >= utf8.RuneSelf:
		return fmt.Sprintf("%q (%U) has no punch", r, r)
	}
	return fmt.Sprintf("%q has no punch", r)
}
