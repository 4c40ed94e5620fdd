package charset

import "golang.org/x/text/encoding"

// BCD is the machine's own code, one [Char] a byte. It encodes what [FromRune]
// accepts, which does not include a new line, and decodes as [Char.ASCII] does.
var BCD encoding.Encoding = &bcdCodec

var bcdCodec = codec{
	name:        "BCD",
	replacement: 0o72, // ?
	encode: func(out []byte, _ *mode, r rune) ([]byte, bool) {
		c, ok := FromRune(r)
		return append(out, byte(c)), ok
	},
	decode: func(out []byte, _ *mode, b byte) ([]byte, bool) {
		return append(out, Char(b).ASCII()), b <= charMask
	},
}
