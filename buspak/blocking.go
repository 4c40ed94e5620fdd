package buspak

import (
	"slices"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

const (
	maxBlockChars           = 3 * int(isa.UpperMemory) // more than any buffer can hold
	paddingWord   pdp7.Word = 0o171717
)

// A tapeFile is an open tape unit: its format, and the block in its buffer.
type tapeFile struct {
	buffer      pdp7.Addr
	capacity    int // in words
	blocking    int
	recordWords int
	alternate   int
	lowDensity  bool
	metEndPoint bool

	held    bool // the buffer has a block, and the position is within it
	onTape  bool // that block, or the one it replaces, lies just behind the head
	slot    int  // the position, as a record of the block
	end     int  // the slot after the last record that was written
	waiting int  // how many records before end are not on the tape yet
}

func (f *tapeFile) isOpen() bool           { return f.blocking != 0 }
func (f *tapeFile) recordChars() pdp7.Word { return pdp7.Word(3 * f.recordWords) }
func (f *tapeFile) blockChars() int        { return 3 * f.recordWords * f.blocking }

func (f *tapeFile) empty() { f.held, f.onTape, f.slot, f.end, f.waiting = false, false, 0, 0, 0 }

// dropBuffer empties a unit's buffer without writing it, and reports any loss.
func (m *Machine) dropBuffer(unit int) {
	if lost := m.unwrittenRecords(unit); lost != nil {
		m.notify(lost)
	}
	m.files[unit].empty()
}

func (m *Machine) unwrittenRecords(unit int) error {
	if n := m.files[unit].waiting; n > 0 {
		return &LostError{Unit: unit, Records: n}
	}
	return nil
}

// A finding is what one move along a tape passed over.
type finding int

const (
	dataRecord finding = iota
	endOfFile          // a mark, padding, or padding and the mark after it
	endOfTape          // nothing: the end of the data, or the load point
)

// slots returns the words of the buffer that hold the records from first up to end.
func (t transport) slots(first, end int) field {
	return t.m.core[t.buffer:][first*t.recordWords : end*t.recordWords]
}

func (t transport) isPadding(slot int) bool {
	return !slices.ContainsFunc(t.slots(slot, slot+1), func(w pdp7.Word) bool { return w != paddingWord })
}

// forward passes one record, copying it to the field if there is one. Unless
// strict, a block in another format is passed as if it were one record.
func (t transport) forward(to field, strict bool) finding {
	if !t.held {
		record := t.peek(t.head.record)
		if record.kind == endOfData {
			return endOfTape
		}
		fits := t.accept(record, t.head.record, strict)
		t.head.advance(t.lengthOf(record.length))
		if record.kind == tapeMark {
			return endOfFile
		} else if !fits {
			return dataRecord
		}
	}
	if slot := t.slot; !t.isPadding(slot) {
		t.moveTo(slot + 1)
		charset.Unpack(to, t.slots(slot, slot+1))
		return dataRecord
	}
	next := t.slot
	for next < t.blocking && t.isPadding(next) {
		next++
	}
	if t.moveTo(next); !t.held && t.peek(t.head.record).kind == tapeMark {
		t.head.advance(t.lengthOf(1))
	}
	return endOfFile
}

// moveTo moves forward in the block, or out of it.
func (t transport) moveTo(slot int) {
	if slot < t.blocking {
		t.slot = slot
		return
	}
	t.writeWaiting(false)
	t.empty()
}

// backward is the reverse of forward.
func (t transport) backward(strict bool) finding {
	if t.slot == 0 {
		if t.startOfBlock().record == 0 {
			return endOfTape
		}
		t.writeWaiting(false)
		*t.head = t.startOfBlock()
		t.empty()

		record := t.peek(t.head.record - 1)
		if record.kind == tapeMark {
			if !t.backOverMark() {
				return endOfFile
			}
		} else if !t.accept(record, t.head.record-1, strict) {
			t.head.retreat(t.lengthOf(record.length))
			return dataRecord
		}
		t.slot = t.blocking
	}
	if t.slot--; !t.isPadding(t.slot) {
		return dataRecord
	}
	for t.slot > 0 && t.isPadding(t.slot-1) {
		t.slot--
	}
	return endOfFile
}

// backOverMark also takes up the block before the mark, if that ends in padding.
func (t transport) backOverMark() (padded bool) {
	if index := t.head.record - 2; index >= 0 {
		record := t.peek(index)
		padded = record.length == t.blockChars() &&
			!slices.ContainsFunc(record.chars[record.length-int(t.recordChars()):], isData) &&
			t.accept(record, index, false)
	}
	t.head.retreat(t.lengthOf(1))
	return padded
}

func isData(c charset.Char) bool { return c != charset.TapeMark }

// write puts a record at the position, and reports whether that sent a block.
func (t transport) write(from field, compare bool) bool {
	charset.Pack(t.slots(t.slot, t.slot+1), from)
	t.truncateAt(t.slot + 1)
	t.waiting = max(t.waiting, 1)
	if t.slot+1 < t.blocking {
		t.slot++
		return false
	}
	t.writeWaiting(compare)
	t.empty()
	return true
}

// truncateAt makes the block's records end before the given slot.
func (t transport) truncateAt(end int) {
	stale := t.blocking
	if t.waiting > 0 {
		stale, t.waiting = max(t.end, end), max(t.waiting+end-t.end, 0)
	}
	padding := t.slots(end, stale)
	for i := range padding {
		padding[i] = paddingWord
	}
	t.held, t.end = true, end
}

// cutOff ends the tape's records at the position, ready for a mark.
func (t transport) cutOff() {
	if t.slot > 0 {
		t.truncateAt(t.slot)
		t.writeBuffer(true)
	} else {
		*t.head = t.startOfBlock()
	}
	t.empty()
}

func (t transport) writeWaiting(compare bool) {
	if t.waiting > 0 {
		t.writeBuffer(compare)
	}
}

func (t transport) writeBuffer(compare bool) {
	block, _ := t.m.scratch.records()
	block = block[:charset.Unpack(block, t.slots(0, t.blocking))]
	*t.head = t.put(t.startOfBlock(), block, compare)
	t.onTape, t.waiting = true, 0
}

// startOfBlock returns where the head would be just before the buffer's block.
func (t transport) startOfBlock() head {
	h := *t.head
	if t.onTape {
		h.retreat(t.lengthOf(t.blockChars()))
	}
	return h
}
