package buspak

import (
	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/decimal"
	"github.com/buspak/sdk/device"
	"github.com/buspak/sdk/pdp7"
)

// Registers are what a program keeps outside core. Each array is indexed by the
// register's own number, 1 to 15; element 0 is not used.
type Registers struct {
	Accumulator   [16]decimal.Value
	Overflow      [16]bool
	Index         [16]pdp7.Word // in ones' complement
	Counter       [16]pdp7.Word // unsigned
	ProgramSwitch [16]bool

	// DoubleIndex is the index register that +D adds, or 0 for none.
	DoubleIndex int
}

const lastRegister = 15

// Registers returns the machine's own registers, to read or to set.
func (m *Machine) Registers() *Registers { return &m.regs }

// Steps returns how many instructions have been executed.
func (m *Machine) Steps() int64 { return m.steps }

// state is all that goes back in time, besides core and the processor. It has no
// slices or maps, so that assigning it is a snapshot.
type state struct {
	steps int64
	regs  Registers
	calls callStack

	files   [units + 1]tapeFile
	heads   [units + 1]head
	driveOf [units + 1]uint8 // which drive each unit number names
	disks   [units + 1]disk

	programEnd     pdp7.Addr // past the last word that a program has claimed
	bufferWords    pdp7.Addr // taken from the top of lower memory
	overlaysLoaded int
	cardsInUse     bool
	unit8Occupied  bool // by data where a checkpoint would go
	form           form
	column         int // of the teleprinter

	partial      partial
	hostCall     *hostCall
	jumpedInCall bool // so the call may never return, and must not pull control back
	loaderPaused bool
	final        *Fault
	overflowAt   [16]pdp7.Addr // what set each indicator, under Config.Checks
}

// partial is how far an instruction had come when it had to wait.
type partial struct {
	at      pdp7.Addr
	started bool
	done    int
}

// progress returns the present instruction's partial. The instruction must call
// complete when it is through.
func (m *Machine) progress() *partial {
	if m.partial.at != m.at {
		m.partial = partial{at: m.at}
	}
	return &m.partial
}

func (p *partial) complete() { *p = partial{} }

// scratch is working space that is kept so that instructions do not allocate. The
// large parts are made on first use.
type scratch struct {
	card   device.Card
	line   device.Line
	text   []byte
	words  []pdp7.Word
	record *[2][maxBlockChars]charset.Char
	blocks *[checkpointBlocks]device.Block
	job    *checkpoint
}

func (s *scratch) records() (first, second []charset.Char) {
	if s.record == nil {
		s.record = new([2][maxBlockChars]charset.Char)
	}
	return s.record[0][:], s.record[1][:]
}

func (s *scratch) staging() *[checkpointBlocks]device.Block {
	if s.blocks == nil {
		s.blocks = new([checkpointBlocks]device.Block)
	}
	return s.blocks
}

func (s *scratch) checkpoint() *checkpoint {
	if s.job == nil {
		s.job = new(checkpoint)
	}
	return s.job
}
