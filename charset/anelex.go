package charset

import "golang.org/x/text/encoding"

// An AnelexCode is a character in the six-bit code of the Anelex line printer,
// which is also how the assembler stores TEXT and CHAR constants.
type AnelexCode uint8

// Anelex returns c in the printer's code.
func (c Char) Anelex() AnelexCode { return chart[c.Rank()].anelex }

// Char returns the BCD character for the low six bits of a.
func (a AnelexCode) Char() Char { return fromAnelex[a&charMask] }

// Anelex is the printer's code, one [AnelexCode] a byte. Its text is that of [BCD].
var Anelex encoding.Encoding = &anelexCodec

var anelexCodec = codec{
	name:        "Anelex",
	replacement: 0o37, // ?
	encode: func(out []byte, _ *mode, r rune) ([]byte, bool) {
		c, ok := FromRune(r)
		return append(out, byte(c.Anelex())), ok
	},
	decode: func(out []byte, _ *mode, b byte) ([]byte, bool) {
		return append(out, AnelexCode(b).Char().ASCII()), b <= charMask
	},
}
