package files

import (
	"errors"
	"fmt"
	"slices"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/device"
	"github.com/buspak/sdk/internal/bulk"
	"github.com/buspak/sdk/internal/fault"
)

// A transport joins a unit's file to the drive that it names at present, and turns
// what the drive reports into messages. Its methods change the file and the head
// only once the drive has succeeded, so that any of them can be tried again.
type transport struct {
	*File
	tapes *Tapes
	unit  int
	head  *Head
}

func (t *Tapes) transport(unit int) transport {
	n := t.DriveOf[unit]
	if t.drives[n].tape == nil {
		fault.Raisef(fault.ErrNoDevice, "tape %d has no reel", n)
	}
	return transport{&t.Files[unit], t, unit, &t.Heads[n]}
}

func (t transport) driveNumber() int { return int(t.tapes.DriveOf[t.unit]) }
func (t transport) drive() *drive    { return &t.tapes.drives[t.driveNumber()] }

// remark reports a message after which the program goes on.
func (t transport) remark(code string, index int64, err error) {
	t.tapes.Notify(fault.Report(code, t.describe(index, err)))
}

// lengthOf returns the tape that a record of so many characters takes, with its gap.
func (t transport) lengthOf(chars int) Distance {
	if t.LowDensity {
		return Distance(chars)*lowDensity + recordGap
	}
	return Distance(chars)*highDensity + recordGap
}

func (t transport) describe(index int64, err error) error {
	return fmt.Errorf("tape %d, record %d: %w", t.driveNumber(), index+1, err)
}

func (t transport) check(err error) {
	if err != nil {
		fault.Raise(fmt.Errorf("tape %d: %w", t.driveNumber(), err))
	}
}

// peek reads a record without moving the head.
func (t transport) peek(index int64) tapeRecord {
	_, buf := t.tapes.blocks()
	if t.tapes.Journal != nil {
		t.tapes.Journal.ReadTape(t.driveNumber(), index)
	}
	record, err := t.drive().read(index, buf)
	t.check(err)
	return record
}

// accept takes a block into the buffer, if it is in the unit's format. If not, and
// strict, that is SRR or a fault.
func (t transport) accept(record tapeRecord, index int64, strict bool) bool {
	if record.kind != dataBlock {
		return false
	}
	if want := t.blockChars(); record.length != want {
		if !strict {
			return false
		}
		err := t.describe(index, fmt.Errorf("the block has %d characters, but OPEN gave %d × %d", record.length, t.Blocking, t.recordChars()))
		if record.length < want {
			fault.Raise(fault.Report("SRR", err))
		}
		fault.Raise(fmt.Errorf("%w: %w", fault.ErrLongBlock, err))
	}
	if record.parity != nil {
		t.remark("PAR", index, record.parity)
	}
	bulk.PackBlock(t.slots(0, t.Blocking), record.chars)
	t.Held, t.OnTape = true, true
	return true
}

// put writes a block, or a mark if that is nil, and returns the head after it.
func (t transport) put(at Head, block []charset.Char, compare bool) Head {
	index := at.Record
	if at.Used >= at.EndPoint+pastEndRoom {
		fault.Raisef(fault.ErrOffReel, "tape %d has been written for 25 feet past its end point", t.driveNumber())
	}
	at.advance(t.lengthOf(max(len(block), 1)))

	_, buf := t.tapes.blocks()
	if t.tapes.Journal != nil {
		t.check(t.tapes.Journal.WriteTape(t.driveNumber(), index))
	}
	err := t.drive().write(index, block, buf)
	if errors.Is(err, device.ErrEndPoint) {
		at.EndPoint = min(at.EndPoint, at.Used)
	}
	switch {
	case err == nil:
	case errors.Is(err, device.ErrWriteProtected):
		fault.Raise(fault.Report("TP", t.describe(index, err)))
	case errors.Is(err, device.ErrShortBlock):
		fault.Raise(fault.Report("SRW", t.describe(index, err)))
	case errors.Is(err, device.ErrParity):
		t.remark("PAW", index, err)
	case !errors.Is(err, device.ErrEndPoint):
		t.check(err)
	}
	if compare {
		t.verify(index, block)
	}
	return at
}

func (t transport) verify(index int64, block []charset.Char) {
	record := t.peek(index)
	if record.parity != nil {
		t.remark("PRC", index, record.parity)
	}
	if !slices.Equal(record.chars, block) {
		t.remark("CMP", index, errors.New("the block read back is not the one written"))
	}
}
