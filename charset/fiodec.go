package charset

import (
	"math/bits"
	"unicode/utf8"

	"golang.org/x/text/encoding"
)

// FIODEC is the code of the Flexowriter on eight-channel paper tape, one frame a
// byte: six bits of code, and odd parity in the eighth channel. A tape starts in
// lower case.
//
// The decoder skips tape feed, deleted frames (those with the seventh hole) and
// ribbon shifts. A carriage return is '\n' and a stop code is '\f'. The overbar
// does not move the carriage, so on tape it comes before its character; in text it
// is U+0305, and comes after. The encoder also takes '*' for '×' and '¬' for '~'.
var FIODEC encoding.Encoding = &fiodecCodec

var fiodecCodec = codec{
	name:        "FIO-DEC",
	replacement: fioParity, // a space
	overbars:    true,
	encode:      encodeFIODEC,
	decode:      decodeFIODEC,
	parityOK: func(frame byte) bool {
		return frame == fioFeed || frame&fioDeleted != 0 || bits.OnesCount8(frame)%2 == 1
	},
	prefix: overbar,
}

const overbar = '\u0305'

const (
	fioFeed    = 0o000
	fioBlack   = 0o034
	fioRed     = 0o035
	fioLower   = 0o072
	fioUpper   = 0o074
	fioDeleted = 0o100
	fioParity  = 0o200
)

// The keys of the Flexowriter, by code.
var (
	fioLowerCase = [64]rune{
		' ', '1', '2', '3', '4', '5', '6', '7', '8', '9', 0, '\f', 0, 0, 0, 0,
		'0', '/', 's', 't', 'u', 'v', 'w', 'x', 'y', 'z', 0, ',', 0, 0, '\t', 0,
		'·', 'j', 'k', 'l', 'm', 'n', 'o', 'p', 'q', 'r', 0, 0, '-', ')', overbar, '(',
		0, 'a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', 'i', 0, '.', 0, '\b', 0, '\n',
	}
	fioUpperCase = [64]rune{
		' ', '"', '\'', '~', '⊃', '∨', '∧', '<', '>', '↑', 0, '\f', 0, 0, 0, 0,
		'→', '?', 'S', 'T', 'U', 'V', 'W', 'X', 'Y', 'Z', 0, '=', 0, 0, '\t', 0,
		'_', 'J', 'K', 'L', 'M', 'N', 'O', 'P', 'Q', 'R', 0, 0, '+', ']', '|', '[',
		0, 'A', 'B', 'C', 'D', 'E', 'F', 'G', 'H', 'I', 0, '×', 0, '\b', 0, '\n',
	}
)

func encodeFIODEC(out []byte, m *mode, r rune) ([]byte, bool) {
	switch r {
	case '*':
		r = '×'
	case '¬':
		r = '~'
	}
	k, ok := findKey(fioLowerCase[:], fioUpperCase[:], r)
	if !ok {
		return out, false
	}
	if !k.eitherShift && k.shifted != m.shifted {
		shift := byte(fioLower)
		if m.shifted = k.shifted; k.shifted {
			shift = fioUpper
		}
		out = append(out, withOddParity(shift))
	}
	return append(out, withOddParity(k.code)), true
}

func decodeFIODEC(out []byte, m *mode, frame byte) ([]byte, bool) {
	code := frame & charMask
	switch {
	case frame == fioFeed, frame&fioDeleted != 0, code == fioBlack, code == fioRed:
		return out, true
	case code == fioLower, code == fioUpper:
		m.shifted = code == fioUpper
		return out, true
	}
	r := fioLowerCase[code]
	if m.shifted {
		r = fioUpperCase[code]
	}
	barred := m.prefixed
	m.prefixed = r == overbar
	switch {
	case r == overbar:
		return out, true
	case !barred:
		return utf8.AppendRune(out, r), r != 0
	case takesOverbar(r):
		return utf8.AppendRune(utf8.AppendRune(out, r), overbar), true
	default:
		return utf8.AppendRune(utf8.AppendRune(out, overbar), r), r != 0
	}
}

func takesOverbar(r rune) bool { return r >= ' ' && r != overbar }

func withOddParity(code byte) byte {
	if bits.OnesCount8(code)%2 == 0 {
		return code | fioParity
	}
	return code
}
