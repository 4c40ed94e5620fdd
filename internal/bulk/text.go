package bulk

import (
	"slices"

	"github.com/buspak/sdk/charset"
)

// A Table translates between ASCII and characters, one way or the other.
type Table struct {
	changes [128]byte // each entry XOR the one 16 before it, which is how the twins look it up
	entries [256]byte
}

// NewTable returns the table of a function, which is asked about 0 to 127.
func NewTable(translate func(byte) byte) *Table {
	t := new(Table)
	for b := range byte(len(t.changes)) {
		t.entries[b] = translate(b)
		t.changes[b] = t.entries[b] ^ t.entries[b-16]
	}
	return t
}

// At returns an entry, which is 0 from 128 on.
func (t *Table) At(b byte) byte { return t.entries[b] }

const columns = 80

// A Card is a [device.Card].
type Card = [columns]charset.Char

// ReadLines fills cards from the lines of text, and returns how many, and how much text
// they took. It stops at a line that is too long, or has a byte whose entry is 0, as that
// of each control character must be. It starts no line in the last 80 bytes, and may
// spoil the card after the last.
func (t *Table) ReadLines(cards []Card, text []byte) (n, used int) {
	if useVectors {
		return readLines(cards, text, &t.changes[0])
	}
	for entries := &t.entries; n < len(cards) && len(text)-used > columns; n++ {
		card, line, end := &cards[n], (*[columns + 1]byte)(text[used:]), 0
		for *card = blanks; end < columns; end++ {
			c := entries[line[end]]
			if c == 0 {
				break
			}
			card[end] = charset.Char(c)
		}
		if line[end] != '\n' {
			break
		}
		used += end + 1
	}
	return n, used
}

var blanks = Card(slices.Repeat([]charset.Char{charset.Blank}, columns))

// AppendLine appends the text of chars without its trailing spaces, and then '\n'. There
// must be room in out for all of chars, and the blank's entry must be a space.
func (t *Table) AppendLine(out []byte, chars []charset.Char) []byte {
	text, n := out[len(out):][:len(chars)], len(chars)
	if useVectors && n >= vectorBytes {
		n = write(&text[0], &chars[0], n, &t.changes[0])
	} else {
		for n >= 8 && [8]charset.Char(chars[n-8:n]) == [8]charset.Char(blanks[:]) {
			n -= 8
		}
		for n > 0 && t.entries[charset.Of(chars[n-1])] == ' ' {
			n--
		}
		t.spell(text[:n], chars)
	}
	return append(out[:len(out)+n], '\n')
}

func (t *Table) spell(text []byte, chars []charset.Char) {
	entries, chars, i := &t.entries, chars[:len(text)], 0
	for ; i <= len(text)-4; i += 4 {
		to, c := text[i:i+4:i+4], chars[i:i+4:i+4]
		to[0], to[1], to[2], to[3] = entries[charset.Of(c[0])], entries[charset.Of(c[1])], entries[charset.Of(c[2])], entries[charset.Of(c[3])]
	}
	for ; i < len(text); i++ {
		text[i] = entries[charset.Of(chars[i])]
	}
}
