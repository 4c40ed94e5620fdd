package asm

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// Disassemble returns the instruction at addr as one line, such as
// "mv 20 name line+7", and the number of words that it takes. The GOTO after a
// conditional is an instruction of its own. Addresses are named by the labels of
// prog, which may be nil. Numbers are written as [Program.Eval] reads them:
// counts in decimal, and addresses and other words in octal with a leading 0.
//
// If addr is beyond core, the size is 0.
func Disassemble(core []pdp7.Word, addr pdp7.Addr, prog *Program) (text string, size int) {
	if int(addr) >= len(core) {
		return "", 0
	}
	d := disassembler{prog: prog, label: prog.Label}
	fields := d.instruction(core[addr:], addr)
	return strings.Join(fields, " "), len(fields)
}

// Label names addr by the nearest label at or below it, such as "pay" or
// "line+7" with the distance in decimal. A parameter defined from a label, as by
// "name = card+5", counts as one. It returns "" if addr is outside the program
// or no label comes before it.
func (p *Program) Label(addr pdp7.Addr) string {
	if p == nil {
		return ""
	}
	places := p.outlined().places
	i := places.nearest(addr)
	if i < 0 {
		return ""
	}
	sym := places[i]
	distance := int(addr) - int(sym.value)
	first, end := p.Bounds()
	switch {
	case distance == 0:
		return sym.name
	case distance < int(sym.size) || addr < end && sym.value >= pdp7.Word(first):
		return sym.name + "+" + strconv.Itoa(distance)
	default:
		return ""
	}
}

type disassembler struct {
	prog     *Program               // whose names hide predefined ones; may be nil
	label    func(pdp7.Addr) string // "" for an address that has none
	asSource bool                   // every number is octal, unmarked
}

// instruction returns one field for each word of the instruction that starts words.
func (d *disassembler) instruction(words []pdp7.Word, addr pdp7.Addr) []string {
	first := words[0] & pdp7.WordMask
	in := isa.Decode(first)
	if in == nil || in.Flow == isa.Transfer {
		return []string{d.machineWord(first, addr, in)}
	}
	if in.Size() > len(words) {
		return []string{d.octal(first)}
	}
	fields := []string{in.Mnemonic}
	for i, operand := range in.Operands {
		kind := operand.Kind
		if in.Op == isa.SPACE && words[1] <= 7 {
			kind = isa.N // a channel, whose digit and number are the same word
		}
		fields = append(fields, d.operand(kind, words[1+i]&pdp7.WordMask))
	}
	return fields
}

func (d *disassembler) octal(w pdp7.Word) string {
	text := strconv.FormatUint(uint64(w), 8)
	if !d.asSource && w > 7 {
		return "0" + text
	}
	return text
}

func (d *disassembler) address(addr pdp7.Word) string {
	if label := d.label(pdp7.Addr(addr)); label != "" {
		return label
	}
	return d.octal(addr)
}

func (d *disassembler) operand(kind isa.Kind, w pdp7.Word) string {
	if kind.IsAddress() {
		text := d.address(w & isa.AddressMask)
		if index := w >> isa.IndexShift; index != 0 {
			text += fmt.Sprintf("+x%d", index)
		}
		if w&isa.DoubleIndex != 0 {
			text += "+d"
		}
		if w&isa.Indirect != 0 {
			text += "+i"
		}
		return text
	}
	if kind == isa.Char && w <= 0o77 {
		r := rune(charset.AnelexCode(w).Char().ASCII())
		if code, _, _ := anelexMode.encode(r); pdp7.Word(code) == w && r != ' ' {
			return "char r" + string(unicode.ToLower(r))
		}
	}
	sign, base := "", 10
	if w > pdp7.WordMask>>1 {
		sign, w = "-", w^pdp7.WordMask
	}
	if d.asSource {
		base = 8
	}
	return sign + strconv.FormatUint(uint64(w), base)
}

// machineWord spells a word that has no operands. A transfer has its Bus-Pak
// name, if it has one and the program is not all machine code.
func (d *disassembler) machineWord(w pdp7.Word, addr pdp7.Addr, transfer *isa.Instruction) string {
	if name := d.mnemonic(w); name != "" {
		return name
	}
	op, target := w&^isa.MachineAddress, w&isa.MachineAddress
	var name string
	switch {
	case op == 0:
		if label := d.label(pdp7.Addr(w)); isa.IsCall(w) && label != "" {
			return label
		}
		return d.octal(w)
	case op == opLAW:
		return "law " + d.octal(target)
	case op&isa.MachineOp > isa.GOTO:
		return d.microcoded(w)
	case transfer != nil && !d.prog.isMachineCode():
		name = transfer.Mnemonic
	case op&isa.Indirect != 0:
		name = addressedMnemonics[op>>14].name + " i"
	default:
		name = addressedMnemonics[op>>14].name
	}
	// An instruction holds only the address within its bank, and a label is the whole address.
	if bank := pdp7.Word(addr) &^ isa.MachineAddress; bank != 0 {
		if label := d.label(pdp7.Addr(bank | target)); label != "" && !d.asSource {
			return name + " " + label
		}
		return name + " " + d.octal(target)
	}
	return name + " " + d.address(target)
}

// mnemonic returns the name of a whole machine instruction, or "".
func (d *disassembler) mnemonic(w pdp7.Word) string {
	for _, table := range [][]mnemonic{type647Mnemonics, reservedMnemonics, yieldingMnemonics} {
		for _, m := range table {
			if m.value == w && d.prog.spells(m) {
				return m.name
			}
		}
	}
	return ""
}

// microcoded spells an operate, IOT or EAE word that has no name of its own.
func (d *disassembler) microcoded(w pdp7.Word) string {
	const stepCount = 0o77
	switch w & isa.MachineOp {
	case isa.NOP:
		return d.operate(w)
	case isa.IOT:
		return "iot " + d.octal(w-isa.IOT)
	}
	if shift := d.mnemonic(w &^ stepCount); shift != "" && w&0o700 >= 0o500 {
		if !d.asSource {
			return shift + " " + strconv.Itoa(int(w&stepCount))
		}
		return shift + " " + d.octal(w&stepCount)
	}
	if d.prog.defines("eae") {
		return d.octal(w)
	}
	return "eae " + d.octal(w&^isa.MachineOp)
}

// operate joins the parts of an operate word with "!", in the order that they act.
func (d *disassembler) operate(w pdp7.Word) string {
	const reverse, twice = 0o1000, 0o2000
	var parts []string
	spelt := isa.NOP
	for _, bit := range []pdp7.Word{0o100, 0o200, 0o400, reverse, 0o10000, 0o4000, 0o1, 0o2, 0o4, 0o10, 0o20, 0o40, twice} {
		if w&^spelt&bit == 0 {
			continue
		}
		part := isa.NOP | bit
		if bit&0o700 != 0 {
			part |= w & reverse
		} else if bit&0o30 != 0 {
			part |= w & twice
		}
		name := d.mnemonic(part)
		if name == "" {
			return "opr " + d.octal(w-isa.NOP)
		}
		parts, spelt = append(parts, name), spelt|part
	}
	return strings.Join(parts, "!")
}
