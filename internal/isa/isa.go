// Package isa is the one table of Bus-Pak instructions: their operands, and what
// each reads and writes, how much, and as what. The assembler, the engine, the
// debugging aids and the instruction reference all go by it.
package isa

import (
	"strings"

	"github.com/buspak/sdk/pdp7"
)

// The fields of an address word.
const (
	IndexShift            = 14
	Indirect    pdp7.Word = 0o020000
	DoubleIndex pdp7.Word = 0o010000
	AddressMask pdp7.Word = 0o007777
)

// Programs live from FirstAddr up to UpperMemory, which is the run-time system's.
const (
	FirstAddr   pdp7.Addr = 0o22
	UpperMemory pdp7.Addr = 0o10000
)

// Flow says how an instruction chooses the next one.
type Flow uint8

// The kinds of flow.
const (
	Plain       Flow = iota
	Conditional      // executes the word after its operands, usually a GOTO, or skips it
	Transfer         // carries an address in the op-code word itself
)

// An Instruction is a row of the table.
type Instruction struct {
	Op       Op
	Mnemonic string // lower case
	Operands []Operand
	Flow     Flow
	Page     int // in the 1965 manual
	Uses
}

// Uses is what an instruction touches besides the registers and fields that its
// operands name, and the index registers and pointers in their address words.
type Uses struct {
	Device        Device
	Reads, Writes State
	JumpsIf       Relation // of a comparison's first operand to its second
}

// A Relation is a set of the ways in which one value can compare with another.
type Relation uint8

// The ways.
const (
	Less Relation = 1 << iota
	Equal
	Greater

	AnyRelation = Less | Equal | Greater
)

// Flipped returns how the second value then compares with the first.
func (r Relation) Flipped() Relation { return r&Equal | r&Less<<2 | r&Greater>>2 }

// State is a set of parts of the machine.
type State uint16

// The parts.
const (
	Overflow      State = 1 << iota // the indicator of the AC operand
	MayOverflow                     // the same, which is set or else left alone
	SenseSwitch                     // of the SW operand
	Index15                         // a count, or a block number
	Accumulator15                   // a record number
	DoubleChoice                    // which index register +d adds
	Lights                          // the processor's AC
	Calls                           // the open calls of method 2
	ReturnWord                      // the word at INST
	Units                           // which are open, and how
	Buffers                         // the units' words at the top of lower memory
	Core                            // any word of lower memory
	Registers                       // all of them

	Everything = Calls | Units | Lights | Core | Registers
)

// A Device is the equipment that an instruction uses.
type Device string

// The devices.
const (
	Console     Device = "console"
	Teleprinter Device = "teleprinter"
	Reader      Device = "card reader"
	Punch       Device = "card punch"
	Printer     Device = "printer"
	Tape        Device = "tape"
	Disk        Device = "Micro-Disk"
	SystemTape  Device = "DECtape 8"
	PaperTape   Device = "paper tape reader"
)

// Index returns the place of the first operand of a kind, or -1.
func (in *Instruction) Index(kind Kind) int {
	for i := range in.Operands {
		if in.Operands[i].Kind == kind {
			return i
		}
	}
	return -1
}

// Size returns the words taken by the op-code and operands, without any GOTO.
func (in *Instruction) Size() int { return 1 + len(in.Operands) }

// Form returns the instruction as it is written, such as "tce CHAR TO goto INST".
func (in *Instruction) Form() string {
	parts := []string{in.Mnemonic}
	for _, operand := range in.Operands {
		parts = append(parts, string(operand.Kind))
	}
	switch in.Flow {
	case Conditional:
		parts = append(parts, "goto INST")
	case Transfer:
		parts = append(parts, "INST")
	case Plain:
	}
	return strings.Join(parts, " ")
}

// FirstCAL and LastCAL bound the op-codes that the run-time system executes.
const (
	FirstCAL = BEGIN
	LastCAL  = LDPROG
)

var byCAL, native = index()

func index() (byCAL [LastCAL - FirstCAL + 1]*Instruction, native []*Instruction) {
	for i := range Table {
		// Walking backward from the end puts EXIT before the RETFROM that would also match it.
		in := &Table[len(Table)-1-i]
		if in.Op <= LastCAL {
			byCAL[in.Op-FirstCAL] = in
		} else {
			native = append(native, in)
		}
	}
	return byCAL, native
}

// Decode returns the instruction that word begins, or nil if word is a method 2
// call, data, or machine code with no Bus-Pak name. An indirect GOTO is RETFROM.
func Decode(word pdp7.Word) *Instruction {
	if word-FirstCAL <= LastCAL-FirstCAL {
		return byCAL[word-FirstCAL]
	}
	for _, in := range native {
		if word == in.Op || in.Flow == Transfer && word&^(DoubleIndex|AddressMask) == in.Op {
			return in
		}
	}
	return nil
}

// IsCall reports whether word is a method 2 call: a CAL to a program's address.
func IsCall(word pdp7.Word) bool {
	return word >= pdp7.Word(FirstAddr) && word < pdp7.Word(UpperMemory)
}

// IsExit reports whether word is one of EXIT to EXIT3.
func IsExit(word pdp7.Word) bool { return EXIT <= word && word <= EXIT3 }
