package device

import (
	"encoding/binary"
	"math/bits"
	"unicode/utf8"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/internal/bulk"
)

// readPlainLines takes the next lines into d.ahead, and counts them, if they are all at
// hand, fit a card, and are ASCII that has punches. Nearly every line is; readLine deals
// with the others.
func (d *DeckReader) readPlainLines() int {
	ordinary := d.lines
	if d.punches == allText {
		ordinary = ordinary[:max(len(ordinary)-d.unchecked, 0)]
	}
	n, used := d.punches.ReadLines(d.ahead[:], ordinary)
	if n == 0 { // it may be just too near the end of those
		var padded [CardColumns + 1]byte
		copy(padded[:], d.lines)
		if n, used = d.punches.ReadLines(d.ahead[:1], padded[:]); n == 1 && used-1 > len(ordinary) {
			return d.takeSuspectLine(used - 1)
		}
	}
	d.lines = d.lines[used:]
	return n
}

// takeSuspectLine finishes a plain line of n characters that may have to be
// interpreted, and looks ahead for the next such line.
func (d *DeckReader) takeSuspectLine(n int) (taken int) {
	line := d.lines[:n]
	if classifySIMH(line) != simhText {
		return 0
	}
	d.lines = d.lines[n+1:]
	d.interpret(line, d.ahead[0][:])
	if d.config.Code == BusPakCode && d.config.Signs != ASCIISigns {
		d.unchecked = len(d.lines) - ordinaryPrefix(d.lines)
	}
	return 1
}

// ordinaryPrefix returns a length of text that has no '}' or '~', and no lone lower-case
// letter after a digit, and is ASCII. Without those no convention is in doubt. The text starts a line.
func ordinaryPrefix(text []byte) int {
	// Added to eight ASCII bytes, these set the high bit of each that is at least so much.
	const (
		ones, highBits       = 0x0101010101010101, 0x8080808080808080
		fromZero, pastNine   = (0x80 - '0') * ones, (0x7f - '9') * ones
		fromLower, pastLower = (0x80 - 'a') * ones, (0x7f - 'z') * ones
		fromBrace            = (0x80 - '}') * ones
	)
	if len(text) == 0 || text[0] >= '}' {
		return 0
	}
	rest, le := text, binary.LittleEndian
	for len(rest) >= 1+32+1 {
		a, b, c, d := le.Uint64(rest[1:]), le.Uint64(rest[9:]), le.Uint64(rest[17:]), le.Uint64(rest[25:])
		if ((a+fromLower)|(b+fromLower)|(c+fromLower)|(d+fromLower)|a|b|c|d)&highBits != 0 {
			for i := 0; i < 32; i += 8 {
				window := (*[10]byte)(rest[i:])
				before, at, after := le.Uint64(window[:]), le.Uint64(window[1:]), le.Uint64(window[2:])
				lone := (before + fromZero) &^ (before + pastNine) & (at + fromLower) &^ ((after + fromLower) &^ (after + pastLower))
				if found := (lone | (at + fromBrace) | before | at | after) & highBits; found != 0 {
					return len(text) - len(rest) + i + 1 + bits.TrailingZeros64(found)/8
				}
			}
		}
		rest = rest[32:]
	}
	return len(text) - len(rest)
}

// These give the character for a byte, or 0, a code that no card holds, unless it is ASCII
// that has punches. A reader starts with capitals, which stops short of 'a'. Until it meets
// a line that needs allText, it has nothing to interpret and need not look.
var capitals, allText = punchesBelow('a'), punchesBelow(utf8.RuneSelf)

func punchesBelow(limit byte) *bulk.Table {
	return bulk.NewTable(func(b byte) byte {
		if c, ok := charset.FromRune(rune(b)); ok && b < limit {
			return byte(c)
		}
		return 0
	})
}
