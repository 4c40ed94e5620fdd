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
type editMemo struct {
	to, data field
	places   []*pdp7.Word // of the digits, in to
	patterns []field      // by twice the leading zeros, and one more if negative

	packed, control field // the control word in core, and a copy
}

// newEditMemo returns nil unless the control word has one field. The result must
// overlap neither of its sources.
func newEditMemo(to, packed, data field) *editMemo {
	const dollar, arrow = 0o53, 0o77
	memo := &editMemo{to: to, packed: packed, control: slices.Clone(packed)}
	control := make(field, len(to))
	expand(control, packed)
	for i, c := range control {
		if edit.Digits(control[i:i+1]) == 1 {
			memo.places = append(memo.places, &to[i])
		} else if memo.places != nil && (c == dollar || c == arrow) {
			return nil
		}
	}
	digits := len(memo.places)
	if digits == 0 {
		return nil
	}
	memo.data = data[:digits]

	sample := slices.Repeat(field{1}, digits)
	for zeros := range digits + 1 {
		clear(sample[:zeros])
		for _, sign := range []charset.Zone{charset.NoZone, charset.MinusZone} {
			setZone(&sample[digits-1], sign)
			pattern := slices.Clone(control)
			_ = edit.Apply(pattern, sample) // the sample has every digit that is needed
			memo.patterns = append(memo.patterns, pattern)
		}
	}
	return memo
}

func (memo *editMemo) isCurrent() bool { return slices.Equal(memo.packed, memo.control) }

func (memo *editMemo) apply() {
	data, zeros := memo.data, 0
	for zeros < len(data) && shownDigit[data[zeros]&0o17] == pdp7.Word(charset.Zero) {
		zeros++
	}
	index := 2 * zeros
	if charset.Char(data[len(data)-1]).Zone() == charset.MinusZone {
		index++
	}
	copy(memo.to, memo.patterns[index])
	places := memo.places[:len(data)]
	for i := uint(zeros); i < uint(len(data)); i++ {
		*places[i] = shownDigit[data[i]&0o17]
	}
}

// shownDigit is how editing shows each numeric part.
var shownDigit = [16]pdp7.Word{pdp7.Word(charset.Zero), 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}
