package asm

import (
	"slices"

	"github.com/buspak/sdk/internal/isa"
)

// checkTraps looks over the finished program for what is legal but was probably
// not meant, and for the errors that only now show.
func (m *image) checkTraps() {
	fields := m.newFieldChecker()
	usesRunTime := false
	for i := range m.words {
		w := &m.words[i]
		if m.abandoned {
			return
		}
		m.checkSum(w)
		if w.kind == instructionWord {
			m.checkAddress(w)
		}
		m.checkModifiedCall(w)
		if in := w.follows; in != nil && w.kind != instructionWord && in.Flow != isa.Conditional {
			m.errorf(w.at, BadOperand, "%s has an operand left over; the form is %q", in.Mnemonic, in.Form())
		}
		if in := w.instruction; in != nil && in.Op <= isa.LastCAL {
			usesRunTime = true
			if operands, ok := m.operandsOf(i); ok {
				m.checkOperands(in, operands)
				m.checkBranch(w)
				fields.check(in, operands)
			}
		}
	}
	if t := m.firstOctal; t != nil && usesRunTime {
		m.warnf(t.at, DefaultRadix, `%s is read as octal; put "decimal", or else "octal", on a line after the title`, t.text)
	}
}

// operandsOf returns the operands of the instruction at index i of words, if they are all there.
func (m *image) operandsOf(i int) ([]word, bool) {
	end := i + m.words[i].instruction.Size()
	if end > len(m.words) {
		return nil, false
	}
	operands := m.words[i+1 : end]
	return operands, !slices.ContainsFunc(operands, func(w word) bool { return w.kind != operandWord })
}

// checkSum warns of two words that a space has added into one.
func (m *image) checkSum(w *word) {
	terms := m.termsOf(w.expr)
	if len(terms) < 2 {
		return
	}
	if opcodes(terms) > 1 {
		m.warnf(w.at, BadExpression, `this adds two op-codes together; separate them with a tab, or combine them with "!"`)
		return
	}
	for i := 0; i+1 < len(terms) && terms[i].kind != constantTerm; i++ {
		left, right := &terms[i], &terms[i+1]
		if right.spaced && (left.kind == numberTerm && right.kind == numberTerm || left.is(label) && right.is(label)) {
			m.warnf(right.at, BadExpression, `a space adds this to what is before it; separate words with a tab, or write "+"`)
			return
		}
	}
}

// checkAddress looks at the address in a machine instruction, a GOTO or an EXIT.
func (m *image) checkAddress(w *word) {
	terms := m.termsOf(w.expr)
	op := terms[0].symbol
	if op == nil || terms[0].negated || opcodes(terms) != 1 {
		return
	}
	if op.instruction != nil && op.instruction.Op == isa.EXIT && !isa.IsExit(w.value) {
		m.errorf(w.at, BadOperand, "exit takes 1, 2, 3 or nothing")
	}
	if op.class != addressed && (op.instruction == nil || op.instruction.Flow != isa.Transfer) {
		return
	}
	for i := 1; i < len(terms); i += 1 + int(terms[i].inner) {
		t := &terms[i]
		if t.class() == modifier && t.symbol.value != isa.Indirect && op.class == busPak {
			m.errorf(t.at, BadOperand, "the address of %s can be indirect, but not indexed", op.name)
			return
		}
		if (t.is(label) || t.kind == dotTerm) && t.op == tokPlus && i == len(terms)-1 && sum(terms[i:]) > isa.MachineAddress && !t.negated {
			m.warnf(t.at, BadAddress, "an instruction holds 13 bits of address, and this has more; subtract the start of its bank")
			return
		}
	}
	if w.value&isa.MachineOp != op.value&isa.MachineOp || w.value < op.value {
		m.warnf(w.at, BadAddress, "the address is negative or too large, so this is no longer %s but %06o", op.name, uint32(w.value))
	} else if head := m.wordAt(w.target()); w.value&^isa.MachineAddress == isa.GOTOSV && head != nil && head.kind == instructionWord {
		m.warnf(w.at, BadOperand, "%s stores its return address over the subroutine's first word, which is an instruction; start the subroutine with 0", op.name)
	}
}

// checkModifiedCall warns of "sub+x1" among instructions. The modifier's bits make
// it another instruction altogether, here a DAC that overwrites the subroutine.
func (m *image) checkModifiedCall(w *word) {
	if w.kind != dataWord || w.labelled {
		return
	}
	terms := m.termsOf(w.expr)
	if len(terms) < 2 || !terms[0].is(label) || terms[1].class() != modifier || !m.followsCode(w) {
		return
	}
	if head := m.wordAt(terms[0].symbol.value); head != nil && head.kind == instructionWord {
		m.warnf(terms[1].at, BadOperand, "a method 2 call cannot be indexed or indirect, so this does not call %s", terms[0].symbol.name)
	}
}

func (m *image) checkOperands(in *isa.Instruction, operands []word) {
	for i, operand := range in.Operands {
		w, kind := &operands[i], operand.Kind
		first := &m.termsOf(w.expr)[0]
		switch {
		case first.is(yielding) && kind != isa.V:
			m.errorf(w.at, BadOperand, "%s lacks its %s operand, for %s is an instruction; the form is %q", in.Mnemonic, kind, first.symbol.name, in.Form())
		case kind == isa.IDX && first.class() == modifier:
			m.warnf(w.at, BadOperand, "%s marks an indexed address; an index register is named here by its number alone", first.symbol.name)
		case kind.IsRegister() && first.class() == modifier:
			m.warnf(w.at, BadOperand, "%s marks an indexed address, but %s wants a number from 1 to 15 here", first.symbol.name, in.Mnemonic)
		case kind == isa.Char && first.kind == characterTerm && w.mode != anelexMode:
			m.warnf(w.at, WrongMode, `%s reads Anelex code, but this character is in %s code; put "anelex" before it`, in.Mnemonic, w.mode)
		case operand.Content == isa.TeletypeText:
			m.checkTextMode(in, w, teletypeMode, "teletype")
		case operand.Content == isa.AnelexText:
			m.checkTextMode(in, w, anelexMode, "anelex")
		}
	}
}

func (m *image) checkTextMode(in *isa.Instruction, operand *word, want charMode, pseudo string) {
	if text := m.wordAt(operand.value); text != nil && text.kind == textWord && text.mode != want && operand.value <= isa.AddressMask {
		m.warnf(operand.at, WrongMode, "%s reads %s code, but the text at %s is in %s code; put %q before it",
			in.Mnemonic, want, text.at.in(m.files), text.mode, pseudo)
	}
}

// checkBranch looks at the one word that a conditional instruction executes or skips.
func (m *image) checkBranch(w *word) {
	in := w.instruction
	if in.Flow != isa.Conditional {
		return
	}
	switch next := m.branchOf(w); {
	case next != nil && next.instruction != nil && next.instruction.Size() > 1:
		m.warnf(w.at, BadOperand, "%s has no goto, so it will skip into the operands of %s; the form is %q", in.Mnemonic, next.instruction.Mnemonic, in.Form())
	case next != nil && next.kind == instructionWord:
	case next != nil && next.follows != nil:
		m.errorf(next.at, BadOperand, "%s has an operand left over where its goto belongs; the form is %q", in.Mnemonic, in.Form())
	case next == nil || !next.labelled || next.value != 0: // a labelled 0 is there to be filled in
		m.warnf(w.at, BadOperand, "%s has no goto after it; the form is %q", in.Mnemonic, in.Form())
	}
}
