package files

import (
	"github.com/buspak/sdk/internal/blocking"
	"github.com/buspak/sdk/internal/bulk"
	"github.com/buspak/sdk/pdp7"
)

// A File is an open tape unit: its format, and the block in its buffer.
type File struct {
	Buffer      pdp7.Addr
	Capacity    int // in words
	Blocking    int
	RecordWords int
	Alternate   int
	LowDensity  bool
	MetEndPoint bool

	Held    bool // the buffer has a block, and the position is within it
	OnTape  bool // that block, or the one it replaces, lies just behind the head
	Slot    int  // the position, as a record of the block
	End     int  // the slot after the last record that was written
	Waiting int  // how many records before End are not on the tape yet
}

func (f *File) isOpen() bool     { return f.Blocking != 0 }
func (f *File) recordChars() int { return 3 * f.RecordWords }
func (f *File) blockChars() int  { return 3 * f.RecordWords * f.Blocking }

func (f *File) empty() { f.Held, f.OnTape, f.Slot, f.End, f.Waiting = false, false, 0, 0, 0 }

// A finding is what one move along a tape passed over.
type finding int

const (
	dataRecord finding = iota
	endOfFile          // a mark, padding, or padding and the mark after it
	endOfTape          // nothing: the end of the data, or the load point
)

// slots returns the words of the buffer that hold the records from first up to end.
func (t transport) slots(first, end int) []pdp7.Word {
	return t.tapes.Core[t.Buffer:][first*t.RecordWords : end*t.RecordWords]
}

func (t transport) isPadding(slot int) bool { return blocking.IsPadding(t.slots(slot, slot+1)) }

// forward passes one record, copying it to the field if there is one. Unless
// strict, a block in another format is passed as if it were one record.
func (t transport) forward(to []pdp7.Word, strict bool) finding {
	if !t.Held {
		record := t.peek(t.head.Record)
		if record.kind == endOfData {
			return endOfTape
		}
		fits := t.accept(record, t.head.Record, strict)
		t.head.advance(t.lengthOf(record.length))
		if record.kind == tapeMark {
			return endOfFile
		} else if !fits {
			return dataRecord
		}
	}
	if slot := t.Slot; !t.isPadding(slot) {
		t.moveTo(slot + 1)
		bulk.UnpackField(to, t.slots(slot, slot+1))
		return dataRecord
	}
	next := t.Slot
	for next < t.Blocking && t.isPadding(next) {
		next++
	}
	if t.moveTo(next); !t.Held && t.peek(t.head.Record).kind == tapeMark {
		t.head.advance(t.lengthOf(1))
	}
	return endOfFile
}

// moveTo moves forward in the block, or out of it.
func (t transport) moveTo(slot int) {
	if slot < t.Blocking {
		t.Slot = slot
		return
	}
	t.writeWaiting(false)
	t.empty()
}

// backward is the reverse of forward.
func (t transport) backward(strict bool) finding {
	if t.Slot == 0 {
		if t.startOfBlock().Record == 0 {
			return endOfTape
		}
		t.writeWaiting(false)
		*t.head = t.startOfBlock()
		t.empty()

		record := t.peek(t.head.Record - 1)
		if record.kind == tapeMark {
			if !t.backOverMark() {
				return endOfFile
			}
		} else if !t.accept(record, t.head.Record-1, strict) {
			t.head.retreat(t.lengthOf(record.length))
			return dataRecord
		}
		t.Slot = t.Blocking
	}
	if t.Slot--; !t.isPadding(t.Slot) {
		return dataRecord
	}
	for t.Slot > 0 && t.isPadding(t.Slot-1) {
		t.Slot--
	}
	return endOfFile
}

// backOverMark also takes up the block before the mark, if that ends in padding.
func (t transport) backOverMark() (padded bool) {
	if index := t.head.Record - 2; index >= 0 {
		record := t.peek(index)
		padded = record.length == t.blockChars() &&
			blocking.IsPadding(record.chars[record.length-t.recordChars():]) &&
			t.accept(record, index, false)
	}
	t.head.retreat(t.lengthOf(1))
	return padded
}

// write puts a record at the position, and reports whether that sent a block.
func (t transport) write(from []pdp7.Word, compare bool) bool {
	bulk.PackField(t.slots(t.Slot, t.Slot+1), from)
	t.truncateAt(t.Slot + 1)
	t.Waiting = max(t.Waiting, 1)
	if t.Slot+1 < t.Blocking {
		t.Slot++
		return false
	}
	t.writeWaiting(compare)
	t.empty()
	return true
}

// truncateAt makes the block's records end before the given slot.
func (t transport) truncateAt(end int) {
	stale := t.Blocking
	if t.Waiting > 0 {
		stale, t.Waiting = max(t.End, end), max(t.Waiting+end-t.End, 0)
	}
	blocking.Pad(t.slots(end, stale))
	t.Held, t.End = true, end
}

// cutOff ends the tape's records at the position, ready for a mark.
func (t transport) cutOff() {
	if t.Slot > 0 {
		t.truncateAt(t.Slot)
		t.writeBuffer(true)
	} else {
		*t.head = t.startOfBlock()
	}
	t.empty()
}

func (t transport) writeWaiting(compare bool) {
	if t.Waiting > 0 {
		t.writeBuffer(compare)
	}
}

func (t transport) writeBuffer(compare bool) {
	block, _ := t.tapes.blocks()
	block = block[:t.blockChars()]
	bulk.UnpackBlock(block, t.slots(0, t.Blocking))
	*t.head = t.put(t.startOfBlock(), block, compare)
	t.OnTape, t.Waiting = true, 0
}

// startOfBlock returns where the head would be just before the buffer's block.
func (t transport) startOfBlock() Head {
	h := *t.head
	if t.OnTape {
		h.retreat(t.lengthOf(t.blockChars()))
	}
	return h
}
