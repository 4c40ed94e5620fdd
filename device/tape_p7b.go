package device

import (
	"bytes"
	"io"
	"slices"
)

// A P7B image is nothing but frames, with the eighth bit set in the first of
// each record.

// readP7B reads the record at offset, and says where it ends.
func (t *TapeFile) readP7B(offset int64) (record tapeRecord, end int64, err error) {
	data, err := t.window.view(offset, MaxTapeBlock+1)
	if err != nil {
		return record, 0, err
	}
	if len(data) == 0 {
		return record, 0, io.EOF
	}
	record = firstP7BRecord(data)
	if len(record.frames) > MaxTapeBlock {
		return record, 0, t.damage(offset, "a record is over the limit of %d characters", MaxTapeBlock)
	}
	return record, offset + int64(len(record.frames)), nil
}

func firstP7BRecord(data []byte) tapeRecord {
	if i := slices.IndexFunc(data[1:], hasEighthBit); i >= 0 {
		data = data[:i+1]
	}
	// A mark may be followed by its check character, which is the same. A longer
	// run is a block of padding.
	mark := len(data) <= 2 && isMarkFrame(data[0]) && isMarkFrame(data[len(data)-1])
	return tapeRecord{frames: data, mark: mark}
}

// previousP7B returns the start of the record before offset, or the load point.
func (t *TapeFile) previousP7B(offset int64) (int64, error) {
	if offset == 0 {
		return 0, nil
	}
	from := max(0, offset-MaxTapeBlock)
	data, err := t.window.view(from, int(offset-from))
	if err != nil {
		return 0, err
	}
	for i, frame := range slices.Backward(data) {
		if hasEighthBit(frame) {
			return from + int64(i), nil
		}
	}
	return 0, t.damage(from, "changed since it was mounted")
}

// looksLikeP7B judges the start of a file. Any bytes can be split into P7B
// records, so it asks that nearly all be what a drive could have read.
func looksLikeP7B(data []byte) bool {
	if len(data) == 0 || !hasEighthBit(data[0]) {
		return false
	}
	for _, byteOrderMark := range []string{"\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"} {
		if bytes.HasPrefix(data, []byte(byteOrderMark)) {
			return false
		}
	}
	faults := bytes.Count(data, []byte{0}) // a frame with no bits leaves no trace on tape
	for rest := data; len(rest) > 0; {
		record := firstP7BRecord(rest)
		odd := oddFrames(record.frames)
		faults += min(odd, len(record.frames)-odd) // a binary record is odd throughout
		if len(record.frames) == 1 && !record.mark {
			faults++
		}
		rest = rest[len(record.frames):]
	}
	return faults <= 1+len(data)/16 && 2*faults < len(data)
}
