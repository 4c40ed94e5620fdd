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
func (w *word) target() pdp7.Word { return pdp7.Word(w.addr)&^addressMask | w.value&addressMask }

// classify decides, for each word that is no part of a Bus-Pak instruction,
// whether it was written as an instruction or as data.
func (m *image) classify() {
	for i := range m.words {
		if w := &m.words[i]; w.kind == noWord && m.hasInstruction(w.expr) {
			w.kind = instructionWord
		}
	}
	m.markData()
	for i := range m.words {
		m.classifyName(&m.words[i])
	}
}

// markData marks the words that the program itself shows not to be code: the
// head of a method 1 subroutine, and a pointer that it reads or writes.
func (m *image) markData() {
	for i := range m.words {
		w := &m.words[i]
		var used *word
		switch op := w.value & opcodeMask; {
		case w.kind == operandWord && w.value&isa.Indirect != 0:
			used = m.wordAt(w.value & isa.AddressMask)
		case w.kind != instructionWord || op == 0 || op > isa.GOTO:
		case w.value&^addressMask == isa.GOTOSV:
			if head := m.wordAt(w.target()); head != nil && (head.instruction == nil || head.value == isa.NOP) && head.kind <= instructionWord {
				head.kind = dataWord
			}
		case w.value&isa.Indirect != 0 || op != isa.GOTO && op != opXCT && op != opDAC:
			used = m.wordAt(w.target())
		}
		if used != nil && used.kind == noWord {
			used.kind = dataWord
		}
	}
}

// classifyName settles a word that has no mnemonic. A lone name of code is a
// method 2 call, and that code may itself start with such a call.
func (m *image) classifyName(w *word) {
	var chain []*word
	for w != nil && w.kind == noWord {
		w.kind = dataWord // which also ends a chain that loops
		terms := m.termsOf(w.expr)
		if len(terms) != 1 || terms[0].symbol == nil || !isa.IsCall(w.value) || m.continuesTable(w) {
			break
		}
		chain = append(chain, w)
		sym := terms[0].symbol
		if sym.origin == preloaded && sym.size == 0 && m.wordAt(w.value) == nil {
			w.kind = instructionWord // a subroutine of the main program
		} else if sym.origin == label || sym.origin == parameter && (w.follows != nil || m.followsCode(w)) {
			w = m.wordAt(w.value)
		}
	}
	if w != nil && w.kind == instructionWord {
		for _, call := range chain {
			call.kind = instructionWord
		}
	}
}

// continuesTable reports whether w is unlabelled and comes straight after a lone
// name that is data: the next entry of a table of addresses.
func (m *image) continuesTable(w *word) bool {
	before := m.wordAt(pdp7.Word(w.addr) - 1)
	if w.labelled || before == nil || before.kind != dataWord {
		return false
	}
	terms := m.termsOf(before.expr)
	return len(terms) == 1 && terms[0].is(label)
}

func (m *image) followsCode(w *word) bool {
	before := m.wordAt(pdp7.Word(w.addr) - 1)
	return before != nil && (before.kind == instructionWord || before.kind == operandWord)
}

func (m *image) program() *Program {
	p := &Program{
		title:  m.title,
		first:  pdp7.Addr(m.first),
		words:  make([]pdp7.Word, len(m.byAddr)),
		cells:  make([]cell, len(m.byAddr)),
		paused: m.start.pause,
		files:  m.files,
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
	p.byKey = m.byKey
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
