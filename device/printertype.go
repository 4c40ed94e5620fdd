package device

import (
	"encoding/binary"
	"math/bits"
	"strings"

	"github.com/buspak/sdk/charset"
)

// A typeface gives the text for two characters at once. The index is their codes,
// the first in the low six bits.
type typeface [64 * 64]uint16

var (
	plainFace      = newTypeface("", "")
	commercialFace = newTypeface("+='(", "&#@%")
)

// newTypeface returns ASCII with each byte of from changed to its mate in to.
func newTypeface(from, to string) *typeface {
	var text [64]uint16
	for c := range charset.Char(64) {
		text[c] = uint16(c.ASCII())
		if i := strings.IndexByte(from, c.ASCII()); i >= 0 {
			text[c] = uint16(to[i])
		}
	}
	face := new(typeface)
	for i := range face {
		face[i] = text[i>>6]<<8 | text[i&0o77]
	}
	return face
}

// appendLine appends chars as a line of text without trailing blanks. Their number
// must be a multiple of eight, and out must have room for them all and the '\n'.
func (f *typeface) appendLine(out []byte, chars []charset.Char) []byte {
	// Code 00 shows as a blank too, and differs from it in this one bit.
	const visible = uint64(0o77&^charset.Blank) * eachByte
	n := 0
	for end := len(chars); end >= 8; end -= 8 {
		if last := loadChars((*[8]charset.Char)(chars[end-8:end])) & visible; last != 0 {
			chars, n = chars[:end], end-bits.LeadingZeros64(last)/8
			break
		}
	}
	text := out[len(out) : len(out)+len(chars)]
	for i := 0; i < n; i += 8 {
		eight := loadChars((*[8]charset.Char)(chars[i : i+8]))
		pairs := eight&0x003f003f003f003f | eight>>2&0x0fc00fc00fc00fc0
		binary.LittleEndian.PutUint64(text[i:i+8], uint64(f[pairs&0xfff])|uint64(f[pairs>>16&0xfff])<<16|
			uint64(f[pairs>>32&0xfff])<<32|uint64(f[pairs>>48&0xfff])<<48)
	}
	return append(out[:len(out)+n], '\n')
}

// loadChars compiles to a single load.
func loadChars(c *[8]charset.Char) uint64 {
	return uint64(c[0]) | uint64(c[1])<<8 | uint64(c[2])<<16 | uint64(c[3])<<24 |
		uint64(c[4])<<32 | uint64(c[5])<<40 | uint64(c[6])<<48 | uint64(c[7])<<56
}
