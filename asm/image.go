package asm

import (
	"slices"
	"strings"

	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// An image is the finished words, found by address.
type image struct {
	*assembler
	first, end int
	byAddr     []int32 // from first; one more than an index of words, or 0
}

func (a *assembler) newImage() *image {
	m := &image{assembler: a}
	m.first, m.end = a.bounds()
	m.byAddr = make([]int32, m.end-m.first)
	overlapping := false
	for i := range a.words {
		w := &a.words[i]
		old := m.wordAt(pdp7.Word(w.addr))
		if old != nil && !overlapping {
			a.warnf(w.at, Overlap, "this replaces the word at %o octal, from %s", w.addr, old.at.in(a.files))
		}
		overlapping = old != nil
		m.byAddr[int(w.addr)-m.first] = int32(i + 1)
	}
	return m
}

// wordAt returns the word that is loaded at addr, or nil.
func (m *image) wordAt(addr pdp7.Word) *word {
	if i := int(addr) - m.first; i >= 0 && i < len(m.byAddr) && m.byAddr[i] > 0 {
		return &m.words[m.byAddr[i]-1]
	}
	return nil
}

// target returns the address that the machine instruction w names.
func (w *word) target() pdp7.Word {
	return pdp7.Word(w.addr)&^isa.MachineAddress | w.value&isa.MachineAddress
}

func (m *image) program() *Program {
	p := &Program{
		title:  m.title,
		first:  pdp7.Addr(m.first),
		words:  make([]pdp7.Word, len(m.byAddr)),
		cells:  make([]cell, len(m.byAddr)),
		paused: m.start.pause,
		files:  m.files,
		names:  m.names,
	}
	for i, index := range m.byAddr {
		if index > 0 {
			w := &m.words[index-1]
			p.words[i], p.cells[i] = w.value, cell{w.at, w.kind}
		}
	}
	p.findRuns()

	if e := m.start.address; !e.isEmpty() {
		value := m.value(e)
		if value.Int() < 0 || value.Int() >= coreSize {
			m.errorf(m.termsOf(e)[0].at, BadStart, "the start address %o octal is outside the largest core", value)
		}
		p.start, p.hasStart = pdp7.Addr(value.Int()), true
	}

	p.symbols = slices.DeleteFunc(m.symbols, func(s *symbol) bool { return s.origin < preloaded })
	p.byKey, p.carrier = m.byKey, m.notes(p.symbols)
	p.lineStarts = make([][]int32, len(m.files))
	for i, f := range m.files {
		starts := make([]int32, 0, strings.Count(f.text, "\n")+1)
		offset := 0
		for line := range strings.Lines(f.text) {
			starts = append(starts, int32(offset))
			offset += len(line)
		}
		p.lineStarts[i] = starts
	}
	return p
}
