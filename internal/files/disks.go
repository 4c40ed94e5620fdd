package files

import (
	"fmt"

	"github.com/buspak/sdk/device"
	"github.com/buspak/sdk/internal/blocking"
	"github.com/buspak/sdk/internal/bulk"
	"github.com/buspak/sdk/internal/fault"
	"github.com/buspak/sdk/internal/journal"
	"github.com/buspak/sdk/pdp7"
)

// Disks are the DECtape units, each of which may be open as a Micro-Disk.
type Disks struct {
	DiskState
	*Room
	Reels journal.Reels

	staged *Staging
}

// DiskState is all of Disks that goes back in time.
type DiskState struct {
	Units    [Units + 1]Disk
	Occupied bool // the checkpoint's blocks hold something that this job put there
}

// A Disk is a unit that is open as a Micro-Disk.
type Disk struct {
	Buffer      pdp7.Addr
	RecordWords int
	block       int // in the buffer, or 0
	changed     bool
}

// IsOpen reports whether the unit has had an OPENDISK.
func (d *Disk) IsOpen() bool { return d.RecordWords != 0 }

func (d *Disk) format() blocking.Disk { return blocking.Disk{RecordWords: d.RecordWords} }
func (d *Disk) bufferWords() int      { return d.format().PerBlock() * d.RecordWords }

func (s *Disks) buffer(d *Disk) []pdp7.Word { return s.Core[d.Buffer:][:d.bufferWords()] }

// Reset forgets every open unit, and gives notice of what that loses.
func (s *Disks) Reset() {
	for unit := range s.Units {
		if lost := s.Unwritten(unit); lost != nil {
			s.Notify(lost)
		}
		s.Units[unit] = Disk{}
	}
}

// Unwritten returns what would be lost with a unit's buffer, or nil.
func (s *Disks) Unwritten(unit int) *Lost {
	if d := &s.Units[unit]; d.changed {
		return &Lost{Unit: unit, Block: d.block}
	}
	return nil
}

// RecordLength returns the length that a unit was opened with.
func (s *Disks) RecordLength(u pdp7.Word) (int, bool) {
	unit, ok := unitOf(u)
	if !ok {
		return 0, false
	}
	return 3 * s.Units[unit].RecordWords, s.Units[unit].IsOpen()
}

// Open is OPENDISK.
func (s *Disks) Open(u, l pdp7.Word) {
	unit, d := mustUnit(u, "TNI"), Disk{RecordWords: recordWords(l)}
	if d.RecordWords > device.BlockWords {
		fault.Raisef(fault.ErrOperand, "the record length %d is more than a block's 768", l.Int())
	}
	if s.Units[unit].IsOpen() {
		fault.Raisef(fault.ErrOperand, "Micro-Disk %d is already open; a second OPENDISK needs a BEGIN first", unit)
	}
	d.Buffer = s.allocate(int64(d.bufferWords()))
	s.Units[unit] = d
}

func (s *Disks) openUnit(u pdp7.Word) (int, *Disk) {
	unit := mustUnit(u, "TUD")
	if !s.Units[unit].IsOpen() {
		fault.Raise(fault.Report("TUD", fmt.Errorf("Micro-Disk %d has had no OPENDISK", unit)))
	}
	s.Reel(unit)
	return unit, &s.Units[unit]
}

// Read is RDDISK, or with no field SEEK.
func (s *Disks) Read(u pdp7.Word, record int64, to []pdp7.Word) {
	unit, d := s.openUnit(u)
	bulk.UnpackField(to, s.find(unit, d, record))
}

// Write is WRDISK.
func (s *Disks) Write(u pdp7.Word, record int64, from []pdp7.Word) {
	unit, d := s.openUnit(u)
	if words := s.find(unit, d, record); words != nil {
		bulk.PackField(words, from)
		d.changed, s.Occupied = true, s.Occupied || holdsCheckpoint(unit, d.block)
	}
}

// Close is CLOSEDISK.
func (s *Disks) Close(u pdp7.Word) {
	unit, d := s.openUnit(u)
	s.WriteBack(unit)
	d.block = 0
}

// find brings a record into the buffer, and returns its words there, or nil if there is none.
func (s *Disks) find(unit int, d *Disk, record int64) []pdp7.Word {
	if last := d.format().Records(); record < 1 || record > int64(last) {
		s.Notify(fault.Report("NSR", fmt.Errorf("Micro-Disk %d has records 1 to %d, and no record %d", unit, last, record)))
		return nil
	}
	block, word := d.format().Place(int(record))
	if block != d.block {
		s.WriteBack(unit)
		staged := s.Staging()[:1]
		s.ReadBlocks(unit, block, staged)
		copy(s.buffer(d), staged[0][:])
		d.block = block
	}
	return s.buffer(d)[word:][:d.RecordWords]
}

// WriteBack writes a unit's block if it has changed.
func (s *Disks) WriteBack(unit int) {
	d := &s.Units[unit]
	if !d.changed {
		return
	}
	staged := s.Staging()[:1]
	if d.bufferWords() < device.BlockWords {
		s.ReadBlocks(unit, d.block, staged) // to keep the words that no record covers
	}
	copy(staged[0][:], s.buffer(d))
	s.WriteBlocks(unit, d.block, staged)
	d.changed = false
}
