package buspak

import (
	"github.com/buspak/sdk/internal/engine"
	"github.com/buspak/sdk/internal/fault"
	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// A system is a machine as its engine sees it.
type system Machine

// Perform leads each instruction that uses a device to the part that does it.
func (s *system) Perform(row *isa.Instruction, w *engine.Operands, field []pdp7.Word) (jump bool) {
	m, try := (*Machine)(s), &s.partial.Progress
	if m.partial.at != m.engine.At {
		m.partial = partial{at: m.engine.At}
	}
	if row.Writes&isa.Buffers != 0 {
		m.engine.Touch(int(m.room.Buffers()), int(m.room.BufferWords))
	}
	if m.controls != nil {
		m.takeDevicesBack(row.Op)
	}
	const recordAccumulator = 15
	switch op, count := row.Op, &m.engine.Index[engine.ResultIndex]; op {
	case isa.BEGIN:
		m.begin()
	case isa.STOP:
		m.cpu.AC = pdp7.Word(m.cpu.PC)
		m.halt(Stopped)
		m.stopAgain = m.isUp(SingleInstruction)

	case isa.TYPE:
		m.console.Type(field)
	case isa.TYPTXT:
		m.console.TypeText(m.engine.WordsAt(w[0]))
	case isa.TAB:
		m.console.Tab()
	case isa.TCR:
		m.console.NewLine()
	case isa.TYPEIN:
		*count = pdp7.Word(m.console.TypeIn(field, try))
	case isa.INQUIRY:
		jump = m.console.Inquire()

	case isa.RDCRD:
		jump = m.reader.Read(field, try, m.isUp(Reread))
		m.cardsInUse = m.cardsInUse || !jump
	case isa.PUNCRD:
		m.punch.Punch(field, try, m.isUp(Repunch))
		m.cardsInUse = true
	case isa.PRNLIN:
		m.printer.Print(field)
	case isa.SPACE:
		m.printer.Space(engine.Normalized(w[0]))

	case isa.OPEN:
		m.tapes.Open(w[0], w[1], w[2])
	case isa.HIDEN, isa.LODEN:
		m.tapes.SetDensity(w[0], op == isa.LODEN)
	case isa.ALTTAPE:
		m.tapes.Alternate(w[0], w[1])
	case isa.REWIND:
		m.tapes.Rewind(w[0])
	case isa.RDTAPE:
		jump = m.tapes.Read(w[0], field)
	case isa.WRTAPE, isa.WRTCMP:
		jump = m.tapes.Write(w[0], field, op == isa.WRTCMP)
	case isa.SPCREC, isa.BKSREC:
		m.tapes.SpaceRecords(w[0], w[1].Int(), op == isa.BKSREC, try)
	case isa.SPCFILE, isa.BKSFILE:
		m.tapes.SpaceFile(w[0], op == isa.BKSFILE)
	case isa.ENDPOINT:
		jump = m.tapes.EndPoint(w[0])
	case isa.WREOF:
		m.tapes.EndFile(w[0])

	case isa.OPENDISK:
		m.disks.Open(w[0], w[1])
		m.warnOfRepeatedUpdates()
	case isa.SEEK, isa.RDDISK:
		m.disks.Read(w[0], m.engine.Accumulator[recordAccumulator].Int64(), field)
	case isa.WRDISK:
		m.disks.Write(w[0], m.engine.Accumulator[recordAccumulator].Int64(), field)
	case isa.CLOSEDISK:
		m.disks.Close(w[0])

	case isa.DUMP:
		m.disks.Dump(field, count.Int())
	case isa.RETRIEVE:
		m.reportCounts()
		m.disks.Retrieve(field, count.Int())
	case isa.LDPROG:
		m.loadOverlay()
	case isa.CHECKPOINT:
		m.checkpoint()
	case isa.RESTART:
		m.restart()
	}
	m.partial = partial{}
	return jump
}

// partial is how far the instruction at some address had come when it had to wait.
type partial struct {
	at pdp7.Addr
	fault.Progress
}

func (m *Machine) begin() {
	if m.console.Device != nil {
		m.console.NewLine()
	}
	m.closeFiles()
	m.engine.Calls, m.cardsInUse = engine.CallStack{}, false
}

func (s *system) RecordLength(device isa.Device, unit pdp7.Word) (int, bool) {
	if device == isa.Disk {
		return s.disks.RecordLength(unit)
	}
	return s.tapes.RecordLength(unit)
}

func (s *system) Halted() { (*Machine)(s).halt(Halted) }

func (s *system) Returned(exit int) {
	(*Machine)(s).endHostCall()
	(*Machine)(s).halt(Returned).Exit = exit
}

func (s *system) Notify(at pdp7.Addr, err error) { (*Machine)(s).notifyAt(at, err) }

// IsZero is true of a 0 in the source, as in "cent, 1 0 0". Where unset words are marked,
// it is true of its copies too.
func (s *system) IsZero(at pdp7.Addr) bool {
	_, loaded := (*Machine)(s).programAt(at).Word(at)
	return s.core[at] == 0 && (loaded || s.marksUnset)
}

func (s *system) Intercepts(at pdp7.Addr) bool {
	return (*Machine)(s).isTrapped(at, anyTrap)
}
