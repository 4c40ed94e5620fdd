package engine

import (
	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/pdp7"
)

// blanks is copied from, which is several times faster than a loop of stores.
var blanks = func() (b [lowerWords]pdp7.Word) {
	for i := range b {
		b[i] = pdp7.Word(charset.Blank)
	}
	return b
}()

func clrstr(_ *Engine, in *op) *link {
	copy(in.only().slice(), blanks[:])
	return &in.next
}

// transfer returns FROM and TO, which are equally long.
func (in *op) transfer() (from, to []pdp7.Word) {
	from = in.from().slice()
	return from, in.to().words[:len(from)]
}

func mv(_ *Engine, in *op) *link {
	from, to := in.transfer()
	move(to, from, int(in.to().addr-in.from().addr))
	return &in.next
}

// mvIndexed is index and then mv, without the call.
func mvIndexed(e *Engine, in *op) *link {
	from, fromOK := in.from().locate()
	to, toOK := in.to().locate()
	if !fromOK || !toOK {
		return e.miss(in)
	}
	n, from, to := in.n%lowerWords, from+in.from().first, to+in.to().first
	move(e.wordsAt(to)[:n], e.wordsAt(from)[:n], int(uint16(to-from)))
	return &in.next
}

// move copies to a field that lies so many words ahead. Word by word from the left, an
// overlapping move repeats its start.
func move(to, from []pdp7.Word, ahead int) {
	if ahead >= len(from) {
		copy(to, from)
		return
	}
	for i := range from {
		word := from[i]
		to[i] = word
	}
}

func mvz(_ *Engine, in *op) *link {
	from, to := in.transfer()
	for i := range from {
		setZone(&to[i], charset.Of(from[i]).Zone())
	}
	return &in.next
}

func mvn(_ *Engine, in *op) *link {
	from, to := in.transfer()
	for i := range from {
		to[i] = pdp7.Word(charset.Of(from[i]).WithZone(charset.Of(to[i]).Zone()))
	}
	return &in.next
}

func mvs(_ *Engine, in *op) *link {
	from, to := in.transfer()
	suppressing := true
	for i := range from {
		c := charset.Of(from[i]).Numeric()
		suppressing = suppressing && c.Digit() == 0
		if suppressing || c == 0 {
			c = charset.Blank
		}
		to[i] = pdp7.Word(c)
	}
	return &in.next
}

func mvx(_ *Engine, in *op) *link {
	expand(in.to().slice(), in.from().slice())
	return &in.next
}

// expand converts Anelex text, three characters a word, to BCD, one a word.
func expand(to, packed []pdp7.Word) {
	for _, word := range packed {
		if len(to) < 3 {
			for i := range to {
				to[i] = pdp7.Word(fromAnelex(word >> (12 - 6*i)))
			}
			return
		}
		to[0], to[1], to[2] = pdp7.Word(fromAnelex(word>>12)), pdp7.Word(fromAnelex(word>>6)), pdp7.Word(fromAnelex(word))
		to = to[3:]
	}
}

func fromAnelex(w pdp7.Word) charset.Char { return charset.AnelexCode(w).Char() }

func setx(_ *Engine, in *op) *link { return in.giveZone(charset.PlusZone) }
func sety(_ *Engine, in *op) *link { return in.giveZone(charset.MinusZone) }
func clz(_ *Engine, in *op) *link  { return in.giveZone(charset.NoZone) }

func (in *op) giveZone(zone charset.Zone) *link {
	setZone(&in.only().words[0], zone)
	return &in.next
}

func setZone(cell *pdp7.Word, zone charset.Zone) { *cell = pdp7.Word(charset.Of(*cell).WithZone(zone)) }

func (f *field) char() charset.Char { return charset.Of(f.words[0]) }

func tce(_ *Engine, in *op) *link { return in.branch(in.only().char() == fromAnelex(in.value)) }
func ifx(_ *Engine, in *op) *link { return in.branch(in.only().char().Zone() == charset.PlusZone) }
func ify(_ *Engine, in *op) *link { return in.branch(in.only().char().Zone() == charset.MinusZone) }

// ResultIndex is the index register in which SEARCH and TYPEIN leave a count, and from
// which DUMP and RETRIEVE take a block number.
const ResultIndex = 15

func search(e *Engine, in *op) *link {
	f, wanted, passed := in.only().slice(), fromAnelex(in.value), 0
	for passed < len(f) && charset.Of(f[passed]) != wanted {
		passed++
	}
	e.Index[ResultIndex] = pdp7.Word(passed)
	return in.branch(passed == len(f))
}
