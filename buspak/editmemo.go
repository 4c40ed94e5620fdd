package buspak

import (
	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/edit"
	"github.com/buspak/sdk/pdp7"
)

// maxMemoChars is the longest control word that is remembered.
const maxMemoChars = 24

// An editMemo remembers what MVEDIT makes of one control word. With a single field,
// all but the significant digits depends only on the sign and on how many zeros
// lead, so package edit is asked once for each such pattern, and that is reused.
//
// The packed control word is compared on every use, so the program may change it.
type editMemo struct {
	packed    [maxMemoChars / 3]pdp7.Word
	length    int
	oneField  bool
	digits    int
	positions [maxMemoChars]uint8 // of the digits

	known    [2 * (maxMemoChars + 1)]bool
	patterns [2 * (maxMemoChars + 1)][maxMemoChars]pdp7.Word
}

// editMemos has a few memos, each shared by the control words that hash to it.
type editMemos [13]*editMemo

// edit does MVEDIT, unless the control word is one that a memo cannot serve. The
// data must be at least as long as the result, and not overlap it.
func (e *editMemos) edit(to, packed, data field) bool {
	slot := &e[uint(cap(packed))%uint(len(e))]
	if *slot == nil {
		*slot = new(editMemo)
	}
	memo := *slot
	if !memo.isFor(packed, len(to)) {
		memo.learn(packed, len(to))
	}
	if !memo.oneField {
		return false
	}
	data = data[:memo.digits]
	zeros := 0
	for zeros < len(data) && charset.Char(data[zeros]).Digit() == 0 {
		zeros++
	}
	index := 2 * zeros
	if charset.Char(data[len(data)-1]).Zone() == charset.MinusZone {
		index++
	}
	if !memo.known[index] {
		memo.learnPattern(index)
	}
	copy(to, memo.patterns[index][:])
	positions := memo.positions[:len(data)]
	for i := zeros; i < len(data); i++ {
		to[positions[i]] = shownDigit[data[i]&0o17]
	}
	return true
}

// shownDigit is how editing shows each numeric part.
var shownDigit = [16]pdp7.Word{pdp7.Word(charset.Zero), 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}

func (memo *editMemo) isFor(packed field, length int) bool {
	for i, word := range memo.packed[:len(packed)] {
		if packed[i] != word {
			return false
		}
	}
	return memo.length == length
}

func (memo *editMemo) learn(packed field, length int) {
	const dollar, arrow = 0o53, 0o77
	copy(memo.packed[:], packed)
	clear(memo.known[:])
	memo.length, memo.digits, memo.oneField = length, 0, false

	var control [maxMemoChars]pdp7.Word
	expand(control[:length], packed)
	for i, c := range control[:length] {
		if edit.Digits(control[i:i+1]) == 1 {
			memo.positions[memo.digits] = uint8(i)
			memo.digits++
		} else if memo.digits > 0 && (c == dollar || c == arrow) {
			return
		}
	}
	memo.oneField = memo.digits > 0
}

func (memo *editMemo) learnPattern(index int) {
	var sample [maxMemoChars]pdp7.Word
	for i := index / 2; i < memo.digits; i++ {
		sample[i] = 1
	}
	if index%2 == 1 {
		setZone(&sample[memo.digits-1], charset.MinusZone)
	}
	pattern := memo.patterns[index][:memo.length]
	expand(pattern, memo.packed[:packedLength(memo.length)])
	memo.known[index] = edit.Apply(pattern, sample[:]) == nil
}
