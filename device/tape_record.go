package device

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/buspak/sdk/charset"
)

// MaxTapeBlock is the length of the longest block that [MemTape] and [TapeFile]
// read or write. All of an 8K core holds 24,576 characters.
const MaxTapeBlock = 1 << 16

// A SIMH image is a row of little-endian 32-bit markers. Any but these is the
// length of a record, and is repeated after the record's data.
const (
	tapMarkerSize = 4

	tapMark        = 0x00000000
	tapGap         = 0xfffffffe
	tapHalfGap     = 0xfffeffff // the last half of a gap marker and the first half of the next
	tapEndOfMedium = 0xffffffff

	tapBadFlag = 0x80000000 // in a length: the drive that read the reel saw an error

	tapClassShift    = 28 // in the extended format, the top four bits give a marker's class
	tapPrivateMarker = 7
)

// A frame is one character's place on the tape, and one byte of an image.
const (
	frameData   = 0o077
	frameParity = 0o100
	frameStart  = 0o200 // in P7B, the first frame of a record
)

// A tapeRecord is a block or a tape mark as an image holds it.
type tapeRecord struct {
	frames    []byte
	mark      bool
	bad       bool // the drive saw an error
	wide      bool // it uses the eighth bit, as no seven-track tape can
	hasParity bool // even if no parity bit is set
}

func isMarkFrame(frame byte) bool { return frame&frameData == byte(charset.TapeMark) }

// decode gives the record as [Tape.ReadBlock] does.
func (r tapeRecord) decode(buf []charset.Char) (int, error) {
	if r.mark {
		return 0, ErrTapeMark
	}
	buf = buf[:min(len(buf), len(r.frames))]
	seen := copyData(buf, r.frames)
	// Few images have parity bits, and the copy has shown that of a whole record.
	if r.bad || r.wide || r.hasParity || seen&frameParity != 0 || len(buf) < len(r.frames) {
		return len(r.frames), r.fault()
	}
	return len(r.frames), nil
}

// copyData fills to with the data bits of from, and returns all the bits that were set there.
func copyData[To, From ~uint8](to []To, from []From) (seen byte) {
	const eightFrames = frameData * 0x0101010101010101
	var all uint64
	i := 0
	for ; i+8 <= len(to); i += 8 {
		eight, t := loadChars((*[8]From)(from[i:i+8:i+8])), (*[8]To)(to[i:i+8:i+8])
		all, eight = all|eight, eight&eightFrames
		t[0], t[1], t[2], t[3] = To(eight), To(eight>>8), To(eight>>16), To(eight>>24)
		t[4], t[5], t[6], t[7] = To(eight>>32), To(eight>>40), To(eight>>48), To(eight>>56)
	}
	for ; i < len(to); i++ {
		to[i], all = To(from[i]&frameData), all|uint64(from[i])
	}
	for ; all != 0; all >>= 8 {
		seen |= byte(all)
	}
	return seen
}

// loadChars compiles to a single load.
func loadChars[C ~uint8](c *[8]C) uint64 {
	return uint64(c[0]) | uint64(c[1])<<8 | uint64(c[2])<<16 | uint64(c[3])<<24 |
		uint64(c[4])<<32 | uint64(c[5])<<40 | uint64(c[6])<<48 | uint64(c[7])<<56
}

func checkTapeBlock(block []charset.Char) error {
	if len(block) == 0 || len(block) > MaxTapeBlock {
		return fmt.Errorf("a tape block has 1 to %d characters, not %d", MaxTapeBlock, len(block))
	}
	return nil
}

func appendTapMark(image []byte) []byte {
	return binary.LittleEndian.AppendUint32(image, tapMark)
}

// appendTapBlock appends a record to a SIMH image, or without padding to an E11 one.
func appendTapBlock(image []byte, block []charset.Char, flags uint32, padded bool) []byte {
	if len(block) == 1 && isMarkFrame(byte(block[0])) {
		return appendTapMark(image)
	}
	length := uint32(len(block)) | flags
	image = binary.LittleEndian.AppendUint32(image, length)
	start := len(image)
	image = slices.Grow(image, len(block))[:start+len(block)]
	copyData(image[start:], block)
	if padded && len(block)%2 == 1 {
		image = append(image, 0)
	}
	return binary.LittleEndian.AppendUint32(image, length)
}
