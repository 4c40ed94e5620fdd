package device

import (
	"strings"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/internal/bulk"
)

// Two sets of glyphs for the same punches.
const scientificText, commercialText = "+='(", "&#@%"

var (
	plainFace      = newTypeface("", "")
	commercialFace = newTypeface(scientificText, commercialText)
)

// newTypeface returns the text of each character: ASCII, with each byte of from changed
// to its mate in to.
func newTypeface(from, to string) *bulk.Table {
	return bulk.NewTable(func(c byte) byte {
		text := charset.Char(c).ASCII()
		if i := strings.IndexByte(from, text); i >= 0 {
			return to[i]
		}
		return text
	})
}
