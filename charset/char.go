package charset

import (
	"cmp"
	"strings"
	"unicode/utf8"
)

// A Char is a six-bit BCD character: two zone bits above four numeric bits.
// Methods ignore any higher bits.
type Char uint8

// Characters that the machine gives a meaning of their own.
const (
	Blank    Char = 0o20
	Zero     Char = 0o12 // the digit; code 00 is a character that no card can hold
	TapeMark Char = 0o17 // also the padding of a tape block
)

const (
	charMask    = 0o77
	zoneMask    = 0o60
	numericMask = 0o17
)

// A Cell holds one character in its low six bits: a [Char], or a word of core.
type Cell interface{ ~uint8 | ~uint32 }

// Of returns the character in cell.
func Of[C Cell](cell C) Char { return Char(cell & charMask) }

// A Zone is the top two bits of a character, in place.
type Zone uint8

// The four zones. Over the last digit of a number, only MinusZone is negative.
const (
	NoZone    Zone = 0o00
	ZeroZone  Zone = 0o20
	MinusZone Zone = 0o40
	PlusZone  Zone = 0o60
)

// Zone returns the zone part of c.
func (c Char) Zone() Zone { return Zone(c & zoneMask) }

// Numeric returns the numeric part of c: c without its zone.
func (c Char) Numeric() Char { return c & numericMask }

// WithZone returns the numeric part of c under zone z.
func (c Char) WithZone(z Zone) Char { return c&numericMask | Char(z&zoneMask) }

// Digit returns what c counts for in a number. Zones are ignored and a blank is
// 0. The numeric parts 13 to 17 octal, which no digit has, count as 11 to 15.
func (c Char) Digit() int { return int(digitOf[c&numericMask]) }

var digitOf = [16]uint8{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 11, 12, 13, 14, 15}

// Rank returns the place of c in the collating sequence, from 0 to 63: blank
// comes first, and letters come before digits.
func (c Char) Rank() int { return int(rankOf[c&charMask]) }

// ASCII returns the character that stands for c in plain text.
func (c Char) ASCII() byte { return textOf[c&charMask] }

// Glyph returns c as the line printer shows it, such as '→' where ASCII has '_'.
func (c Char) Glyph() rune { return chart[c.Rank()].glyph }

// String returns c as plain text.
func (c Char) String() string { return string(rune(c.ASCII())) }

// FromRune returns the character that r stands for. It accepts the ASCII form in
// either case, the true glyph, and the commercial spellings such as & # @ %.
func FromRune(r rune) (c Char, ok bool) {
	if r >= 0 && r < utf8.RuneSelf {
		if c = fromASCII[r]; c != notAChar {
			return c, true
		}
		return Blank, false
	}
	for i := range chart {
		if row := &chart[i]; r == row.glyph || strings.ContainsRune(row.alsoRead, r) {
			return row.char, true
		}
	}
	return Blank, false
}

// Compare orders two fields by the collating sequence, giving -1, 0 or +1. A
// field that is the start of the other comes first.
func Compare[C Cell](a, b []C) int {
	for i := range min(len(a), len(b)) {
		if x, y := Of(a[i]), Of(b[i]); x != y {
			return cmp.Compare(x.Rank(), y.Rank())
		}
	}
	return cmp.Compare(len(a), len(b))
}
