package buspak

import (
	"slices"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/edit"
	"github.com/buspak/sdk/pdp7"
)

// maxMemoChars is the longest control word that is remembered.
const maxMemoChars = 24

// An editMemo remembers what one MVEDIT does. With a single field in the control
// word, all but the significant digits depends only on the sign and on how many
// zeros lead, so package edit is asked once for each such pattern.
//
// The operands and the control word are compared on every use, so the program may
// change either.
type editMemo struct {
	operands         operands
	to, packed, data field // data is nil if the memo cannot serve
	control          [maxMemoChars / 3]pdp7.Word
	positions        [maxMemoChars]uint8 // of the digits

	known    [2 * (maxMemoChars + 1)]bool
	patterns [2 * (maxMemoChars + 1)][maxMemoChars]pdp7.Word
}

// editMemos has a memo for each MVEDIT in any 256 words of program.
type editMemos [64]*editMemo

func (e *editMemos) slot(at pdp7.Addr) **editMemo { return &e[at/4%pdp7.Addr(len(e))] }

func (memo *editMemo) isFor(w *operands) bool {
	return memo != nil && memo.operands == *w && slices.Equal(memo.packed, memo.control[:len(memo.packed)])
}

// learn makes the memo for an MVEDIT whose result overlaps neither of its sources.
func (memo *editMemo) learn(w *operands, to, packed, data field) {
	const dollar, arrow = 0o53, 0o77
	memo.operands, memo.to, memo.packed, memo.data = *w, to, packed, nil
	copy(memo.control[:], packed)
	clear(memo.known[:])

	var control [maxMemoChars]pdp7.Word
	expand(control[:len(to)], packed)
	digits := 0
	for i, c := range control[:len(to)] {
		if edit.Digits(control[i:i+1]) == 1 {
			memo.positions[digits] = uint8(i)
			digits++
		} else if digits > 0 && (c == dollar || c == arrow) {
			return // a second field
		}
	}
	if digits > 0 {
		memo.data = data[:digits]
	}
}

func (memo *editMemo) apply() {
	to, data := memo.to, memo.data
	index := 0
	if charset.Char(data[len(data)-1]).Zone() == charset.MinusZone {
		index++
	}
	zeros := 0
	for zeros < len(data) && shownDigit[data[zeros]&0o17] == pdp7.Word(charset.Zero) {
		zeros++
	}
	if index += 2 * zeros; !memo.known[index] {
		memo.learnPattern(index)
	}
	copy(to, memo.patterns[index][:])
	positions := memo.positions[zeros:len(data)]
	for i, word := range data[zeros:] {
		to[positions[i]] = shownDigit[word&0o17]
	}
}

// shownDigit is how editing shows each numeric part.
var shownDigit = [16]pdp7.Word{pdp7.Word(charset.Zero), 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}

// learnPattern edits a sample with index/2 leading zeros, negative if index is odd.
func (memo *editMemo) learnPattern(index int) {
	var sample [maxMemoChars]pdp7.Word
	for i := index / 2; i < len(memo.data); i++ {
		sample[i] = 1
	}
	if index%2 == 1 {
		setZone(&sample[len(memo.data)-1], charset.MinusZone)
	}
	pattern := memo.patterns[index][:len(memo.to)]
	expand(pattern, memo.packed)
	_ = edit.Apply(pattern, sample[:]) // the sample is as long as any control word here
	memo.known[index] = true
}
