package engine

import (
	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// A window is the places that an indexed field can move among, and need no fault and no Touch.
type window struct {
	index               *pdp7.Word
	first, base, places uint32
}

// readable is the window of any field that is not written.
var readable = Extent{int(isa.FirstAddr), lowerWords - int(isa.FirstAddr)}

// open sets a field's window, which holds it as it is bound now.
func (f *field) open(words Extent, index *pdp7.Word) {
	first := uint32(words.First)
	// Worked back from the address, the base is right for a negative index too.
	f.window = window{index, first, uint32(f.addr) - first - uint32(*index&pdp7.WordMask), uint32(max(words.N-int(f.n)+1, 0))}
}

// locate returns how far past first the field starts, as its index stands now. If it is
// not ok, the field has to be bound again.
func (w *window) locate() (place uint32, ok bool) {
	place = w.base + uint32(*w.index&pdp7.WordMask)
	return place, place < w.places
}

// isIndexed reports whether an address word has an index register, and no other modifier.
func isIndexed(address pdp7.Word) bool {
	return !isPlain(address) && address < pdp7.WordMask && address&(isa.Indirect|isa.DoubleIndex) == 0
}

// isPointer reports whether an address word is indirect, and has no other modifier.
func isPointer(address pdp7.Word) bool { return address&^isa.AddressMask == isa.Indirect }

// follow lets the soft fields of an op that has just been bound move with their indexes, as
// far as they safely can, and returns the action that does so.
func (e *Engine) follow(in *op) action {
	for i, word := range e.operands(in.at) {
		if in.soft&(1<<i) == 0 {
			continue
		}
		index := &e.Index[word>>isa.IndexShift&lastRegister]
		if isPointer(word) {
			// It serves as an index from address 0. With modifiers it is out of any window.
			if index = &e.core[word&isa.AddressMask]; !isPlain(*index) {
				return rebind
			}
		}
		f, safe := &in.fields[in.row.roles[i]-asField], readable
		if f.writes {
			safe = e.cache.lend(f)
			e.written.add(safe.First, safe.N)
		}
		f.open(safe, index)
	}
	switch {
	case in.word == isa.MV:
		return mvIndexed
	case in.row.collates:
		return e.comparer(in)
	case in.to().index == &e.noIndex:
		return indexFirst
	}
	return indexBoth
}

func indexFirst(e *Engine, in *op) *link {
	place, ok := in.only().locate()
	if !ok {
		return e.miss(in)
	}
	e.move(in.only(), place)
	return in.meaning(e, in)
}

func indexBoth(e *Engine, in *op) *link {
	place, ok := in.to().locate()
	if !ok {
		return e.miss(in)
	}
	e.move(in.to(), place)
	return indexFirst(e, in)
}

func (e *Engine) move(f *field, place uint32) {
	f.addr, f.words = uint16(f.first+place), e.wordsAt(f.first+place)
}

// miss ends an action that could not locate a field, and leads to reindex. A call of that
// would cost every execution a stack frame.
func (e *Engine) miss(in *op) *link {
	e.At = in.at
	return &e.lost
}

func reindex(e *Engine, _ *op) *link {
	in := e.op(e.At)
	e.left += e.lost.cost
	in.run, in.key = compile, nil // in case binding faults, or lands on code and so yields
	if e.bind(in, in.soft); e.left > 0 {
		in.run = e.follow(in)
	}
	return in.meaning(e, in)
}
