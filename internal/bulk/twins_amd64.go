//go:build !purego

package bulk

import (
	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/pdp7"
)

var useVectors = hasAVX2()

func hasAVX2() bool

//go:noescape
func widen(words *pdp7.Word, chars *charset.Char, n int)

//go:noescape
func narrow(chars *charset.Char, words *pdp7.Word, n int)

//go:noescape
func packBlock(packed *pdp7.Word, block *charset.Char, words int)

//go:noescape
func unpackBlock(block *charset.Char, packed *pdp7.Word, words int)

//go:noescape
func packField(packed, field *pdp7.Word, words int)

//go:noescape
func unpackField(field, packed *pdp7.Word, words int)

//go:noescape
func readLines(cards []Card, text []byte, changes *byte) (n, used int)

//go:noescape
func write(text *byte, chars *charset.Char, n int, changes *byte) int
