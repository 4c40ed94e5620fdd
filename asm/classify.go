package asm

import (
	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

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
	for i := range m.words {
		// What a conditional executes is an instruction, even if it was written as a number.
		if next := m.branchOf(&m.words[i]); next != nil && next.kind == dataWord && next.value > isa.AddressMask {
			next.kind = instructionWord
		}
	}
}

// branchOf returns the word that w executes or skips, if w is a conditional and there is one.
func (m *image) branchOf(w *word) *word {
	if w.instruction == nil || w.instruction.Flow != isa.Conditional {
		return nil
	}
	return m.wordAt(pdp7.Word(int(w.addr) + w.instruction.Size()))
}

// markData marks the words that the program itself shows not to be code: the
// head of a method 1 subroutine, and a pointer that it reads or writes.
func (m *image) markData() {
	for i := range m.words {
		w := &m.words[i]
		var used *word
		switch op := w.value & isa.MachineOp; {
		case w.kind == operandWord && w.value&isa.Indirect != 0:
			used = m.wordAt(w.value & isa.AddressMask)
		case w.kind != instructionWord || op == 0 || op > isa.GOTO:
		case w.value&^isa.MachineAddress == isa.GOTOSV:
			if head := m.wordAt(w.target()); head != nil && head.isPlaceholder() {
				head.kind = dataWord
			}
		case w.value&isa.Indirect != 0 || op != isa.GOTO && op != isa.XCT && op != isa.DAC:
			used = m.wordAt(w.target())
		}
		if used != nil && used.kind == noWord {
			used.kind = dataWord
		}
	}
}

// isPlaceholder reports whether w is one of the things written where a return address will go.
func (w *word) isPlaceholder() bool {
	jumpsToItself := w.value == isa.GOTO|pdp7.Word(w.addr)&isa.MachineAddress
	return w.kind == noWord || w.kind == instructionWord && (w.value == 0 || w.value == isa.NOP || w.value == opHLT || jumpsToItself)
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
