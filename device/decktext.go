package device

import (
	"fmt"
	"io"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/internal/textfile"
)

// maxColumn is where counting stops on an endless line, so that it cannot overflow.
const maxColumn = 1 << 29

// readLine takes the next line, whatever it holds.
func (d *DeckReader) readLine(card []charset.Char) *MisreadError {
	width := len(card)
	if d.config.LongCards {
		width = min(width, CardColumns)
	}
	blankOut(card)
	misread := d.scanLine(card[:width])
	if d.err != nil {
		return nil
	}
	if d.punches != allText && slices.ContainsFunc(d.columns, func(b byte) bool { return b >= 'a' }) {
		d.punches = allText
	}
	switch kind := classifySIMH(d.columns); {
	case kind == simhText:
	case d.config.Format == SIMHDeck:
		return d.readSIMH(kind, d.columns, card)
	case d.warner.wants(DoubtSIMHCard):
		d.warner.warn(DoubtSIMHCard, d.count+1, 0, "%.4q is read as data, but to SIMH it is %s; DeckConfig{Format: SIMHDeck} reads it so",
			string(d.columns), kind)
	}
	if misread != nil && misread.Column > max(width, CardColumns) && d.warner.wants(DoubtLongCard) {
		d.warner.warn(DoubtLongCard, d.count+1, misread.Column, "the line is too long; DeckConfig{LongCards: true} ignores what follows column %d", CardColumns)
	}
	d.interpret(d.columns[:min(len(d.columns), width)], card)
	return misread
}

// scanLine takes a line a character at a time, into a blank card and d.columns.
func (d *DeckReader) scanLine(card []charset.Char) (first *MisreadError) {
	d.columns = d.columns[:0]
	for column, room := 1, max(len(card), maxRawLine+simhWordSize); ; column = min(column+1, maxColumn) {
		if len(d.lines) == 0 {
			if err := d.nextLines(); err != nil {
				if err != io.EOF { // the last line needs no line end
					d.fail(err)
				}
				return first
			}
		}
		if len(d.columns) == column-1 {
			if column += d.takeASCII(card); len(d.lines) == 0 {
				column-- // the loop adds it again
				continue
			}
		}
		r, size := utf8.DecodeRune(d.lines)
		d.lines = d.lines[size:]
		switch width := min(d.config.TabWidth, maxColumn); {
		case r == '\n':
			return first
		case r == ' ':
			continue
		case r == '\t' && width > 0:
			column += width - 1 - (column-1)%width
			continue
		case column <= len(card) && d.punch(card, column, r):
		case first == nil && (column <= CardColumns || !d.config.LongCards):
			first = &MisreadError{Column: column, Rune: r, Reason: misreadCause(column, len(card), r)}
		}
		if column <= room {
			for len(d.columns) < column-1 {
				d.columns = append(d.columns, ' ')
			}
			d.columns = append(d.columns, columnByte(r))
		}
	}
}

// takeASCII takes the plain characters that come next, as many as fit, and counts them.
func (d *DeckReader) takeASCII(card []charset.Char) int {
	card = card[min(len(d.columns), len(card)):]
	n := 0
	for _, b := range d.lines[:min(len(d.lines), len(card))] {
		c := charset.Char(allText.At(b))
		if c == 0 {
			break
		}
		card[n] = c
		n++
	}
	d.columns, d.lines = append(d.columns, d.lines[:n]...), d.lines[n:]
	return n
}

// columnByte gives one byte for a character. Beyond ASCII it keeps only what makes a
// letter part of a word, and no sign.
func columnByte(r rune) byte {
	switch {
	case r < utf8.RuneSelf:
		return byte(r)
	case unicode.IsLower(r):
		return 'a'
	case unicode.IsUpper(r):
		return 'A'
	}
	return '?'
}

// punch puts r in a column, if it or its base letter has a punch.
func (d *DeckReader) punch(card []charset.Char, column int, r rune) bool {
	base, folded := textfile.Fold(r)
	c, ok := charset.FromRune(base)
	card[column-1] = c
	switch {
	case !folded:
	case d.config.Folded != nil:
		d.config.Folded(d.count+1, column, r)
	case d.warner.wants(DoubtAccent):
		d.warner.warn(DoubtAccent, d.count+1, column, "%q is read without its accent", r)
	}
	return ok
}

func misreadCause(column, columns int, r rune) string {
	switch {
	case r == '\t':
		return "a tab has no punch: use spaces, or set tab stops"
	case r == 0:
		return "a NUL has no punch: if the deck is column binary, name its format"
	case column > columns:
		return fmt.Sprintf("%q is past the card's %d columns", r, columns)
	case r == utf8.RuneError:
		return "the character is damaged, or is not UTF-8, UTF-16 or Windows-1252"
	case r >= utf8.RuneSelf:
		return fmt.Sprintf("%q (%U) has no punch", r, r)
	}
	return fmt.Sprintf("%q has no punch", r)
}

// interpret applies another system's conventions to a card that has been read from text,
// or warns where they seem to be wanted.
func (d *DeckReader) interpret(text []byte, card []charset.Char) {
	if d.config.Code == IBM1401Code {
		read1401(text, card)
	} else if i := groupMark(text); i >= 0 && d.warner.wants(DoubtCode) {
		d.warner.warn(DoubtCode, d.count+1, i+1,
			"'}' is read as '!', but may be an IBM 1401's group mark; DeckConfig{Code: IBM1401Code} reads its punctuation")
	}
	if d.config.Signs == ASCIISigns {
		d.readSigns(text, card)
	} else if d.config.Signs == AutoSigns && d.warner.wants(DoubtSigns) {
		if w, found := d.signs.find(text, d.lines); found {
			d.warner.warn(DoubtSigns, d.count+1, w.start+1,
				"%q looks like a negative number from COBOL; DeckConfig{Signs: ASCIISigns} reads it so, and DeckConfig{Signs: ZoneSigns} says that it is not",
				string(text[w.number:w.end]))
		}
	}
}
