package engine

import (
	"fmt"
	"slices"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/edit"
	"github.com/buspak/sdk/internal/fault"
	"github.com/buspak/sdk/pdp7"
)

var errShortData = fmt.Errorf("%w: the digits that the control word needs run past 7777", fault.ErrAddress)

func editInPlace(e *Engine, in *op) *link {
	if edit.Apply(in.to().slice(), in.from().rest()) != nil {
		e.must(in, errShortData)
	}
	return &in.next
}

// editsApart reports whether the result is clear of any digits that it could take.
func (in *op) editsApart() bool {
	from, to := in.from(), in.to()
	return from.addr-to.addr >= to.n && to.addr-from.addr >= to.n && fits(int(from.addr), int(to.n))
}

func mvedit(e *Engine, in *op) *link {
	from, to := in.from(), in.to()
	if in.memo != nil && in.editsApart() {
		return editByMemo(e, in)
	}
	if len(from.rest()) < int(to.n) {
		// The digits may not be enough, and a fault must leave nothing changed.
		e.scratch = append(e.scratch[:0], to.slice()...)
		expand(to.slice(), in.by().slice())
		digits := edit.Digits(to.slice())
		if copy(to.slice(), e.scratch); digits > len(from.rest()) {
			e.must(in, errShortData)
		}
	}
	expand(to.slice(), in.by().slice())
	return editInPlace(e, in)
}

const (
	maxMemoChars = 31
	maxMemos     = 256
)

// An editMemo remembers what package edit makes of one control word. If that has a single
// field, all but the significant digits depends only on the sign and on how many zeros lead.
type editMemo struct {
	digits   int
	places   [32]uint8                        // of those
	patterns [][2][maxMemoChars + 4]pdp7.Word // by the number of leading zeros, for plus and for minus
}

// An editKey is a control word, filled out with code 00.
type editKey struct {
	control [maxMemoChars]pdp7.Word
	n       uint16
}

// editMemo returns the memo for a MVEDIT whose control word does not change, or nil.
func (e *Engine) editMemo(in *op) *editMemo {
	c, by := e.cache, in.by()
	if in.n < 4 || in.n > maxMemoChars || !e.bake(by.Extent()) {
		return nil
	}
	key := editKey{n: in.n}
	expand(key.control[:in.n], by.slice())
	memo, known := c.memos[key]
	if !known && len(c.memos) < maxMemos {
		if memo = newEditMemo(key); c.memos == nil {
			c.memos = map[editKey]*editMemo{}
		}
		c.memos[key] = memo
	}
	return memo
}

func newEditMemo(key editKey) *editMemo {
	const dollar, arrow = 0o53, 0o77
	memo := new(editMemo)
	for i, c := range key.control[:key.n] {
		if edit.Digits(key.control[i:i+1]) == 1 {
			memo.places[memo.digits] = uint8(i)
			memo.digits++
		} else if memo.digits > 0 && (c == dollar || c == arrow) {
			return nil // a second field
		}
	}
	digits := memo.digits
	if digits == 0 {
		return nil
	}
	sample := slices.Repeat([]pdp7.Word{1}, digits)
	memo.patterns = make([][2][maxMemoChars + 4]pdp7.Word, digits+1)
	for zeros := range memo.patterns {
		clear(sample[:zeros])
		for i, sign := range []charset.Zone{charset.NoZone, charset.MinusZone} {
			setZone(&sample[digits-1], sign)
			pattern := memo.patterns[zeros][i][:key.n]
			copy(pattern, key.control[:])
			_ = edit.Apply(pattern, sample) // the sample has every digit that is needed
		}
	}
	return memo
}

func editByMemo(_ *Engine, in *op) *link {
	memo, to, data, shown := in.memo, in.to().words, in.from().words, &shown
	_, _ = to[0], data[0] // nil checks, once
	digits, zeros := uint(memo.digits)%32, uint(0)
	for zeros < digits && shown[uint8(data[zeros])] == charset.Zero {
		zeros++
	}
	patterns := &memo.patterns[zeros]
	pattern := &patterns[0]
	if charset.Char(data[(digits-1)%32]).Zone() == charset.MinusZone {
		pattern = &patterns[1]
	}
	type four = [4]pdp7.Word // at a time, from both ends, which may overlap
	last := uint(in.n-4) % 32
	*(*four)(to[:]) = four(pattern[:])
	*(*four)(to[last:]) = four(pattern[last:])
	for i := uint(4); i < last; i += 4 {
		*(*four)(to[i:]) = four(pattern[i:])
	}
	for i := zeros; i < digits; i++ {
		to[memo.places[i]] = pdp7.Word(shown[uint8(data[i])])
	}
	return &in.next
}

// shown is what package edit makes of each low byte of a word, as a significant digit.
var shown = func() (shown [256]charset.Char) {
	for cell := range shown {
		control := []charset.Char{charset.Blank, charset.Blank}
		_ = edit.Apply(control, []charset.Char{1, charset.Char(cell)})
		shown[cell] = control[1]
	}
	return shown
}()
