package asm

import (
	"math/bits"
	"strings"
	"unicode/utf8"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/internal/textfile"
)

// decode turns a source into text, and reports whether it is worth parsing.
func (a *assembler) decode(index int32, data []byte) bool {
	whole := place{file: index}
	text := string(data)
	switch {
	case isPlain(text):
	case IsObject(data):
		a.errorf(whole, BadCharacter, "this is an object tape, not source")
		return false
	case isSourceTape(data):
		text = a.decodeTape(index, data)
	default:
		var err error
		if text, err = textfile.Decode(data); err != nil {
			a.errorf(whole, BadCharacter, "%v", err)
			return false
		}
		// Tape feed, deletes and stop codes survive in text that was transcribed from a tape.
		for _, ignored := range []string{"\x00", "\x7f", "\f"} {
			text = strings.ReplaceAll(text, ignored, "")
		}
		if isBinary(text) {
			a.errorf(whole, BadCharacter, "this is not text, nor a FIO-DEC source tape")
			return false
		}
	}
	a.files[index].text = text
	return true
}

// isPlain reports whether text is only printing ASCII, tabs, new lines and the
// language's own glyphs. Most source is, and needs no decoding.
func isPlain(text string) bool {
	for _, r := range text {
		if (r < ' ' || r > '~') && r != '\t' && r != '\n' && !strings.ContainsRune("→∧∨", r) {
			return false
		}
	}
	return true
}

// isBinary reports whether the start of text is thick with control characters.
func isBinary(text string) bool {
	text = text[:min(len(text), 1024)]
	controls := 0
	for i := range len(text) {
		if c := text[i]; c < ' ' && c != '\t' && c != '\n' && c != '\f' {
			controls++
		}
	}
	return controls > 4+len(text)/20
}

// The frames of a FIO-DEC tape.
const (
	feedFrame   = 0o000
	seventhHole = 0o100 // punched only to delete a frame
	eighthHole  = 0o200
	deleteFrame = 0o177
	returnFrame = 0o277
)

func isIgnoredFrame(frame byte) bool { return frame == feedFrame || frame&seventhHole != 0 }
func hasOddParity(frame byte) bool   { return bits.OnesCount8(frame)%2 == 1 }

// isSourceTape reports whether data is a FIO-DEC tape, perhaps with a few bad
// frames. Text is not: its letters all have the seventh hole, and only half of
// its other characters have odd parity.
func isSourceTape(data []byte) bool {
	if utf8.Valid(data) {
		return false
	}
	good, bad, returns := 0, 0, 0
	for _, frame := range data[:min(len(data), 1<<14)] {
		switch {
		case frame == feedFrame || frame&deleteFrame == deleteFrame:
		case frame == returnFrame:
			returns++
		case frame&seventhHole == 0 && hasOddParity(frame):
			good++
		default:
			bad++
		}
	}
	return returns > 0 && good > 4*bad
}

// decodeTape reads a FIO-DEC tape, reporting and leaving out the frames that it cannot read.
func (a *assembler) decodeTape(index int32, data []byte) string {
	type badFrame struct{ offset, kept int }
	var bad []badFrame
	kept := make([]byte, 0, len(data))
	for offset, frame := range data {
		switch code := frame & 0o77; {
		case isIgnoredFrame(frame) || frame == stopCodeFrame:
		case !hasOddParity(frame) || strings.IndexByte(unusedCodes, code) >= 0:
			if len(bad) <= maxDiagnostics {
				bad = append(bad, badFrame{offset, len(kept)})
			}
		default:
			kept = append(kept, frame)
		}
	}
	decoded, err := charset.FIODEC.NewDecoder().Bytes(kept)
	if err != nil {
		a.errorf(place{file: index}, BadCharacter, "%v", err)
	}

	at, passed := place{index, 1, 1}, 0
	for _, b := range bad {
		for ; passed < b.kept; passed++ {
			if frame := kept[passed]; frame == returnFrame {
				at.line, at.column = at.line+1, 1
			} else if strings.IndexByte(shiftCodes, frame&0o77) < 0 {
				at.column++
			}
		}
		if frame := data[b.offset]; hasOddParity(frame) {
			a.errorf(at, BadCharacter, "the frame %03o, at offset %d of the tape, is not a FIO-DEC character", frame, b.offset)
		} else {
			a.errorf(at, BadParity, "the frame %03o, at offset %d of the tape, has even parity", frame, b.offset)
		}
	}
	return string(decoded)
}

const (
	stopCodeFrame = 0o013
	shiftCodes    = "\034\035\072\074" // of the ribbon and of the case: they take no column
	unusedCodes   = "\012\014\015\016\017\032\037\052\053\060\076"
)
