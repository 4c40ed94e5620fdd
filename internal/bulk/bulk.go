// Package bulk converts the characters of a whole card, line or record. Each function is
// written in Go, which says what it does. Where the processor has AVX2, a twin in
// assembly does the same 32 bytes at a time. The tag purego leaves the twins out.
package bulk

import (
	"unsafe"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/pdp7"
)

// vectorBytes is the least that a twin can take. It makes up an uneven length by going
// over some of it again.
const (
	vectorBytes = 32
	vectorWords = vectorBytes / 4
)

// Widen stores characters one to a word.
func Widen(words []pdp7.Word, chars []charset.Char) {
	if words = words[:len(chars)]; useVectors && len(chars) >= vectorBytes {
		widen(&words[0], &chars[0], len(chars))
		return
	}
	i := 0
	for ; i <= len(chars)-8; i += 8 {
		w, c := words[i:i+8:i+8], chars[i:i+8:i+8]
		w[0], w[1], w[2], w[3] = pdp7.Word(c[0]), pdp7.Word(c[1]), pdp7.Word(c[2]), pdp7.Word(c[3])
		w[4], w[5], w[6], w[7] = pdp7.Word(c[4]), pdp7.Word(c[5]), pdp7.Word(c[6]), pdp7.Word(c[7])
	}
	for ; i < len(chars); i++ {
		words[i] = pdp7.Word(chars[i])
	}
}

// Narrow fills chars with the character out of each word.
func Narrow(chars []charset.Char, words []pdp7.Word) {
	if words = words[:len(chars)]; useVectors && len(chars) >= vectorBytes {
		narrow(&chars[0], &words[0], len(chars))
		return
	}
	i := 0
	for ; i <= len(chars)-8; i += 8 {
		w, c := words[i:i+8:i+8], chars[i:i+8:i+8]
		c[0], c[1], c[2], c[3] = charset.Of(w[0]), charset.Of(w[1]), charset.Of(w[2]), charset.Of(w[3])
		c[4], c[5], c[6], c[7] = charset.Of(w[4]), charset.Of(w[5]), charset.Of(w[6]), charset.Of(w[7])
	}
	for ; i < len(chars); i++ {
		chars[i] = charset.Of(words[i])
	}
}

// PackBlock is [charset.Pack] for characters.
func PackBlock(packed []pdp7.Word, block []charset.Char) {
	if suits(packed, len(block)) {
		packBlock(&packed[0], &block[0], len(packed))
	} else {
		charset.Pack(packed, block)
	}
}

// UnpackBlock is [charset.Unpack] for characters.
func UnpackBlock(block []charset.Char, packed []pdp7.Word) {
	if suits(packed, len(block)) {
		unpackBlock(&block[0], &packed[0], len(packed))
	} else {
		charset.Unpack(block, packed)
	}
}

// PackField is [charset.Pack] for a field of core.
func PackField(packed, field []pdp7.Word) {
	if suits(packed, len(field)) && apart(packed, field) {
		packField(&packed[0], &field[0], len(packed))
	} else {
		charset.Pack(packed, field)
	}
}

// UnpackField is [charset.Unpack] for a field of core.
func UnpackField(field, packed []pdp7.Word) {
	if suits(packed, len(field)) && apart(packed, field) {
		unpackField(&field[0], &packed[0], len(packed))
	} else {
		charset.Unpack(field, packed)
	}
}

func suits(packed []pdp7.Word, chars int) bool {
	return useVectors && len(packed) >= vectorWords && chars == 3*len(packed)
}

// apart is false if a program has aimed a record at its own buffer. The result then
// depends on the order of the moves, which has to be the same on every processor.
func apart(a, b []pdp7.Word) bool {
	address := func(w *pdp7.Word) uintptr { return uintptr(unsafe.Pointer(w)) }
	return address(&a[len(a)-1]) < address(&b[0]) || address(&b[len(b)-1]) < address(&a[0])
}
