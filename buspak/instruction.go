package buspak

import (
	"fmt"
	"strings"

	"github.com/buspak/sdk/internal/engine"
	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// An Instruction is an instruction in core, decoded with the registers as they were
// just before it.
type Instruction struct {
	At     Location
	Source string    // the text of its source line, if it has one
	Word   pdp7.Word // its first word

	// Mnemonic is in lower case. It is "call" for a method 2 call, and empty for
	// machine code that Bus-Pak has no name for.
	Mnemonic string

	// Conditional is whether the instruction decides about the word after it,
	// usually a GOTO. In a trace, Taken is whether that word is to be executed.
	Conditional, Taken bool

	operands [len(engine.Operands{})]Operand
	count    int
}

// An Operand is one of the words after an op-code.
type Operand struct {
	Kind string // as in the instruction reference: "AC", "N", "FROM" and so on
	Word pdp7.Word

	// For FROM, TO and BY, Addr is the effective address and Len the number of
	// words used there. Both are 0 where the instruction would fault.
	Addr pdp7.Addr
	Len  int
}

// Operands returns the instruction's operands in order.
func (in Instruction) Operands() []Operand { return in.operands[:in.count] }

// String returns the instruction with its effective addresses, such as
// "mv N=5 FROM=01710 TO=01520".
func (in Instruction) String() string {
	if in.Mnemonic == "" {
		return in.Word.String()
	}
	var text strings.Builder
	text.WriteString(in.Mnemonic)
	if row := isa.Decode(in.Word); row == nil || row.Flow == isa.Transfer {
		fmt.Fprintf(&text, " %v", pdp7.Addr(in.Word%engine.CoreWords))
	}
	for _, operand := range in.Operands() {
		if isa.Kind(operand.Kind).IsAddress() {
			fmt.Fprintf(&text, " %s=%v", operand.Kind, operand.Addr)
		} else {
			fmt.Fprintf(&text, " %s=%d", operand.Kind, operand.Word.Int())
		}
	}
	return text.String()
}

// Next returns the instruction that the machine will execute next.
func (m *Machine) Next() Instruction {
	var in Instruction
	m.decode(&in, m.cpu.PC)
	return in
}

// Recent returns the instructions that were executed last, up to [Config.Recent] of
// them, the oldest first. Each has the addresses that it used, but is otherwise as it
// stands in core now.
func (m *Machine) Recent() (recent []Instruction) {
	for x := range m.engine.Recent() {
		var in Instruction
		m.decode(&in, x.At)
		fields := x.Fields[:]
		for i, operand := range in.Operands() {
			if isa.Kind(operand.Kind).IsAddress() {
				if field := fields[0].Extent(); operand.Word > isa.AddressMask {
					in.operands[i].Addr, in.operands[i].Len = pdp7.Addr(field.First), field.N
				}
				fields = fields[1:]
			}
		}
		in.Taken = x.Taken
		recent = append(recent, in)
	}
	return recent
}

func (m *Machine) wordAt(addr pdp7.Addr) pdp7.Word { return m.core[addr%engine.CoreWords] }

func (m *Machine) decode(in *Instruction, pc pdp7.Addr) {
	prog := m.programAt(pc)
	in.At = Location{Addr: pc, Pos: prog.Position(pc)}
	in.Source, in.Word = prog.Line(in.At.Pos), m.wordAt(pc)
	row := isa.Decode(in.Word)
	if row == nil {
		if isa.IsCall(in.Word) {
			in.Mnemonic = "call"
		}
		return
	}
	in.Mnemonic, in.Conditional, in.count = row.Mnemonic, row.Flow == isa.Conditional, len(row.Operands)
	for i, operand := range row.Operands {
		if in.operands[i] = (Operand{Kind: string(operand.Kind), Word: m.wordAt(pc + 1 + pdp7.Addr(i))}); operand.IsAddress() {
			field := m.engine.Field(row, pc, i)
			in.operands[i].Addr, in.operands[i].Len = pdp7.Addr(field.First), field.N
		}
	}
}
