// Package bulk converts the characters of a whole card, line or record. Each function is
// a plain loop, which says what it does. Where the processor has AVX2, a twin in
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
	for i, c := range chars {
		words[i] = pdp7.Word(c)
	}
}

// Narrow fills chars with the character out of each word.
func Narrow(chars []charset.Char, words []pdp7.Word) {
	if words = words[:len(chars)]; useVectors && len(chars) >= vectorBytes {
		narrow(&chars[0], &words[0], len(chars))
		return
	}
	for i, word := range words {
		chars[i] = charset.Of(word)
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
