package charset

import "golang.org/x/text/encoding"

// A TeletypeCode is a character of the Model 28 Teletype as the assembler packs
// it: the five-bit code shifted left once, with the low bit set for figures.
// Methods ignore any higher bits.
type TeletypeCode uint8

const (
	ttyBlank   = 0o00
	ttyFigures = 0o33
	ttyLetters = 0o37
)

// The keys of the Model 28, by five-bit code.
var (
	ttyLetterCase = [32]rune{
		0, 'T', '\r', 'O', ' ', 'H', 'N', 'M', '\n', 'L', 'R', 'G', 'I', 'P', 'C', 'V',
		'E', 'Z', 'D', 'B', 'S', 'Y', 'F', 'X', 'A', 'W', 'J', 0, 'U', 'Q', 'K', 0,
	}
	ttyFigureCase = [32]rune{
		0, '5', '\r', '9', ' ', '#', ',', '.', '\n', ')', '4', '&', '8', '0', ':', ';',
		'3', '"', '$', '?', '\a', '6', '!', '/', '-', '2', '\'', 0, '7', '1', '(', 0,
	}
)

// TeletypeFromRune returns the key that types r, a letter being of either case.
// Space, carriage return and line feed work in both shifts, and count as letters.
func TeletypeFromRune(r rune) (code TeletypeCode, ok bool) {
	k, ok := teletypeKey(r)
	if code = TeletypeCode(k.code << 1); k.shifted {
		code |= 1
	}
	return code, ok
}

func teletypeKey(r rune) (_ key, ok bool) {
	if r >= 'a' && r <= 'z' {
		r += 'A' - 'a'
	}
	return findKey(ttyLetterCase[:], ttyFigureCase[:], r)
}

// Rune returns what t types, with '\r', '\n' and '\a' for carriage return, line
// feed and bell. It reports false for the BLANK key and the two shifts.
func (t TeletypeCode) Rune() (r rune, ok bool) {
	r = teletypeRune(byte(t&charMask>>1), t&1 != 0)
	return r, r != 0
}

func teletypeRune(code byte, figures bool) rune {
	if figures {
		return ttyFigureCase[code]
	}
	return ttyLetterCase[code]
}

// Teletype returns c as the Model 28 types it. Most characters that it lacks are
// spelt with a dollar sign, such as "$(" for '[', so that sign itself is "$S".
func (c Char) Teletype() string { return chart[c.Rank()].teletype }

// Teletype is the line code of the Model 28, one five-bit code a byte. Its text is
// that of [TeletypeCode.Rune]. The encoder sends LTRS or FIGS before the first
// character that needs either. The decoder starts in letters, and skips BLANK.
var Teletype encoding.Encoding = &teletypeCodec

var teletypeCodec = codec{
	name:        "Teletype",
	replacement: 0o04, // a space
	encode:      encodeTeletype,
	decode:      decodeTeletype,
}

// SpelledTeletype is [Teletype] carrying the text of [BCD], each character spelt as
// [Char.Teletype] has it. Carriage return, line feed and bell pass unchanged. The
// tape mark has no spelling, and is sent as a space.
var SpelledTeletype encoding.Encoding = &spelledCodec

var spelledCodec = codec{
	name:        "spelled Teletype",
	replacement: 0o04,
	encode:      encodeSpelled,
	decode:      decodeSpelled,
	prefix:      '$',
}

func encodeTeletype(out []byte, m *mode, r rune) ([]byte, bool) {
	k, ok := teletypeKey(r)
	if !ok {
		return out, false
	}
	if !k.eitherShift && (!m.shiftKnown || k.shifted != m.shifted) {
		shift := byte(ttyLetters)
		if m.shifted, m.shiftKnown = k.shifted, true; k.shifted {
			shift = ttyFigures
		}
		out = append(out, shift)
	}
	return append(out, k.code), true
}

func decodeTeletype(out []byte, m *mode, code byte) ([]byte, bool) {
	switch {
	case code > ttyLetters:
		return out, false
	case code == ttyLetters, code == ttyFigures:
		m.shifted = code == ttyFigures
	case code != ttyBlank:
		out = append(out, byte(teletypeRune(code, m.shifted)))
	}
	return out, true
}

func encodeSpelled(out []byte, m *mode, r rune) ([]byte, bool) {
	c, ok := FromRune(r)
	if !ok {
		if r >= ' ' {
			return out, false
		}
		return encodeTeletype(out, m, r)
	}
	for _, r := range c.Teletype() {
		out, _ = encodeTeletype(out, m, r)
	}
	return out, true
}

func decodeSpelled(out []byte, m *mode, code byte) ([]byte, bool) {
	typed, ok := decodeTeletype(out, m, code)
	if len(typed) == len(out) {
		return out, ok
	}
	last := typed[len(out)]
	switch {
	case m.prefixed:
		m.prefixed = false
		c, ok := fromSpelling("$", last)
		return append(out, c.ASCII()), ok
	case last == '$':
		m.prefixed = true
		return out, true
	case last < ' ':
		return typed, true
	}
	c, ok := fromSpelling("", last)
	return append(out, c.ASCII()), ok
}

// fromSpelling returns the character that is typed as prefix and then last.
func fromSpelling(prefix string, last byte) (_ Char, ok bool) {
	for i := range chart {
		if s := chart[i].teletype; s[len(s)-1] == last && s[:len(s)-1] == prefix {
			return chart[i].char, true
		}
	}
	return Blank, false
}
