package buspak

import (
	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/pdp7"
)

// Every card and line passes through these, so they work eight at a time.

// widen stores chars one to a word.
func widen(to field, chars []charset.Char) {
	for len(chars) >= 8 && len(to) >= 8 {
		c, w := chars[:8], to[:8]
		w[0], w[1], w[2], w[3] = wide(c[0]), wide(c[1]), wide(c[2]), wide(c[3])
		w[4], w[5], w[6], w[7] = wide(c[4]), wide(c[5]), wide(c[6]), wide(c[7])
		chars, to = chars[8:], to[8:]
	}
	for i, c := range chars {
		to[i] = wide(c)
	}
}

func wide(c charset.Char) pdp7.Word { return pdp7.Word(c & 0o77) }

// narrow takes the character out of each word. The length is a multiple of eight.
func narrow(chars []charset.Char, from field) {
	for len(chars) >= 8 && len(from) >= 8 {
		c, w := chars[:8], from[:8]
		c[0], c[1], c[2], c[3] = thin(w[0]), thin(w[1]), thin(w[2]), thin(w[3])
		c[4], c[5], c[6], c[7] = thin(w[4]), thin(w[5]), thin(w[6]), thin(w[7])
		chars, from = chars[8:], from[8:]
	}
}

func thin(w pdp7.Word) charset.Char { return charset.Char(w & 0o77) }
