package isa

import "github.com/buspak/sdk/pdp7"

// The parts of a machine instruction, besides its Indirect bit.
const (
	MachineOp      pdp7.Word = 0o740000
	MachineAddress           = DoubleIndex | AddressMask
)

// Some of the processor's op-codes. Its JMS and JMP are GOTOSV and GOTO.
const (
	DAC pdp7.Word = 0o040000
	DZM pdp7.Word = 0o140000
	XCT pdp7.Word = 0o400000
	ISZ pdp7.Word = 0o440000
	SAD pdp7.Word = 0o540000
	EAE pdp7.Word = 0o640000
	IOT pdp7.Word = 0o700000
	OPR pdp7.Word = 0o740000
)

// MachineCode is what one of the processor's own instructions does besides using the
// processor's registers.
type MachineCode struct {
	Size   int
	Access Access // to the word that it addresses, or to which that word points
	Next   Next

	Addressed bool // its low bits are an address, and it has an Indirect bit
	Switches  bool // it reads the console's
	Device    bool // it is an IOT, and what that does is up to the device
	Halts     bool
}

// Next says where machine code goes on.
type Next uint8

// The ways of going on.
const (
	Onward      Next = iota
	MaySkip          // one word
	SeldomSkips      // the same, though it is also used where the skip cannot happen
	Skips
	Anywhere // by a pointer, or by executing another word
)

// DecodeMachine describes a word that is neither a CAL nor a row of the table.
func DecodeMachine(word pdp7.Word) MachineCode {
	const (
		multiply, divide              = 1, 3 // which take the next word as their operand
		skipPulse                     = 0o1
		reverse, conditions, oas, hlt = 0o1000, 0o700, 0o4, 0o40
	)
	code := MachineCode{Size: 1, Addressed: word&MachineOp <= GOTO}
	switch word & MachineOp {
	case DAC, DZM:
		code.Access = Write
	case GOTOSV, GOTO:
		code.Next = Anywhere
	case XCT:
		code.Access, code.Next = Read, Anywhere
	case ISZ:
		code.Access, code.Next = Update, SeldomSkips
	case SAD:
		code.Access, code.Next = Read, MaySkip
	case EAE:
		if command := word >> 6 & 7; command == multiply || command == divide {
			code.Size = 2
		}
	case IOT:
		if code.Device = true; word&skipPulse != 0 {
			code.Next = SeldomSkips
		}
	case OPR:
		if word&Indirect != 0 {
			break // LAW
		}
		code.Switches, code.Halts = word&oas != 0, word&hlt != 0
		if word&conditions != 0 {
			code.Next = MaySkip
		} else if word&reverse != 0 {
			code.Next = Skips
		}
	default:
		code.Access = Read
	}
	return code
}
