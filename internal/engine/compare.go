package engine

import (
	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// found ends a comparison.
func (in *op) found(outcome isa.Relation) *link { return in.branch(in.jumpsIf&outcome != 0) }

// compare is EQUAL and the other comparisons of numbers.
func compare(_ *Engine, in *op) *link {
	n, _ := in.read()
	switch held := in.ac.Int64(); {
	case held < n:
		return in.found(isa.Less)
	case held > n:
		return in.found(isa.Greater)
	}
	return in.found(isa.Equal)
}

// collate is CMPEQU and the other comparisons of characters. It locates its own fields.
func collate(e *Engine, in *op) *link {
	from, fromOK := in.from().locate()
	to, toOK := in.to().locate()
	if !fromOK || !toOK {
		return e.miss(in)
	}
	a, b := e.wordsAt(from+in.from().first), e.wordsAt(to+in.to().first)
	for i := range int(in.n % lowerWords) {
		if x, y := charset.Of(a[i]), charset.Of(b[i]); x != y {
			if x.Rank() < y.Rank() {
				return in.found(isa.Less)
			}
			return in.found(isa.Greater)
		}
	}
	return in.found(isa.Equal)
}

// A lookup is what match needs of an op, within one load.
type lookup struct {
	key   *[lowerWords]pdp7.Word // or nil, if the op is not run by match
	entry window
	masks [2]uint64 // for the characters in the first two pairs of words
}

// comparer returns the action for a comparison of characters that has just been bound.
func (e *Engine) comparer(in *op) action {
	key, entry := in.from(), in.to()
	if entry.index == &e.noIndex {
		key, entry = entry, key
	}
	if in.jumpsIf == isa.Less|isa.Greater { // the same test, with its ways exchanged
		in.jumpsIf, in.next, in.skip = isa.Equal, in.skip, in.next
	}
	if in.jumpsIf != isa.Equal || key.index != &e.noIndex || in.n == 0 {
		return collate
	}
	entry.open(readable, entry.index)
	var mask [4]pdp7.Word
	copy(mask[:min(in.n, 4)], []pdp7.Word{0o77, 0o77, 0o77, 0o77})
	in.lookup = lookup{key.words, entry.window, [2]uint64{pair(mask[0], mask[1]), pair(mask[2], mask[3])}}
	return match
}

// match is collate for the equality of a fixed field with one that may move. It looks at
// four characters at once, since keys often start alike, and the processor cannot guess
// where they part.
//
// Such tests mostly fail, and lead to another. It then does as sprint would, without the call.
func match(e *Engine, in *op) *link {
	table := (*[CoreWords - isa.FirstAddr]pdp7.Word)(e.core[isa.FirstAddr:]) // readable, and room to look past it
	for left := e.left; ; e.left = left {
		place, ok := in.entry.locate()
		if !ok {
			return e.miss(in)
		}
		a, b := in.key, (*[lowerWords - isa.FirstAddr]pdp7.Word)(table[place%lowerWords:])
		if (pair(a[0], a[1])^pair(b[0], b[1]))&in.masks[0]|(pair(a[2], a[3])^pair(b[2], b[3]))&in.masks[1] == 0 {
			i, n := 4, min(int(in.n), len(b))
			for i < n && charset.Of(a[i]^b[i]) == 0 {
				i++
			}
			return in.branch(i >= n)
		}
		way, s := &in.skip, &in.steppers[1]
		if in, left = way.to, left-way.cost; in.key == nil || left <= 0 {
			return way
		}
		if addTo(s.index, s.by); !countDown(s.counter) {
			e.left = left
			return &s.done
		}
	}
}

// pair compiles to a single load.
func pair(a, b pdp7.Word) uint64 { return uint64(a) | uint64(b)<<32 }
