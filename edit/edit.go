// Package edit punctuates numbers for reports, as Bus-Pak II's EDIT and MVEDIT
// instructions do. A control word is a picture of the result:
//
//	blank   a digit position; a leading zero is suppressed
//	0       a digit position, and the last where a zero is suppressed
//	*       a digit position; from here on, suppression fills with asterisks
//	, .     stays, unless it falls among the suppressed zeros
//	$       stays
//	→ or _  a dollar sign that floats right over what is suppressed
//	CR or - at the very end, stays only if the number is negative
//
// Any other character stays. A $ or → after a digit position starts a new field,
// with suppression on again, so one control word can edit several numbers.
//
// [Format] and [FormatField] work on Go strings; [Apply] works in place on BCD.
package edit

import (
	"errors"

	"github.com/buspak/sdk/charset"
)

// ErrDigitCount means that the data do not match the control word's digit positions.
var ErrDigitCount = errors.New("data do not fit the control word")

const (
	arrow    charset.Char = 0o77
	asterisk charset.Char = 0o54
	comma    charset.Char = 0o33
	dollar   charset.Char = 0o53
	letterC  charset.Char = 0o63
	letterR  charset.Char = 0o51
	minus    charset.Char = 0o40
	point    charset.Char = 0o73

	digitPositions uint64 = 1<<charset.Blank | 1<<charset.Zero | 1<<asterisk
)

func isDigitPosition(c charset.Char) bool { return digitPositions>>(c&63)&1 != 0 }

// Digits returns the number of digit positions in a control word.
func Digits[C charset.Cell](control []C) int {
	n := 0
	for _, cell := range control {
		if isDigitPosition(charset.Of(cell)) {
			n++
		}
	}
	return n
}

// Apply edits the first [Digits] characters of data into control, from left to
// right. The zone of the last one used is the sign. If data is too short, Apply
// changes nothing and returns [ErrDigitCount].
func Apply[C charset.Cell](control, data []C) error {
	if len(data) < len(control) && len(data) < Digits(control) {
		return ErrDigitCount
	}
	var e editor
	for e.position < len(control) {
		e = suppress(e, control, data)
		e = transcribe(e, control, data)
	}
	if e.last.Zone() != charset.MinusZone {
		blankSign(control)
	}
	return nil
}

// An editor is the progress of one Apply.
type editor struct {
	position int          // in the control word
	used     int          // characters of the data
	last     charset.Char // the latest of those
}

// suppress edits the start of a field, up to its first significant position.
func suppress[C charset.Cell](e editor, control, data []C) editor {
	const notFloating = -1
	filler, dollarAt, usedBefore := charset.Blank, notFloating, e.used
	for ; e.position < len(control); e.position++ {
		c := charset.Char(control[e.position] & 0o77)
		switch {
		case isDigitPosition(c):
			if charset.Char(data[e.used]).Digit() != 0 {
				return e
			}
			e.last = charset.Char(data[e.used])
			e.used++
			if c == asterisk {
				filler, dollarAt = asterisk, notFloating
			}
		case c == comma || c == point:
		case (c == dollar || c == arrow) && e.used > usedBefore:
			return e
		case c == arrow:
			filler, dollarAt = dollar, notFloating
		default:
			continue
		}
		if filler == dollar {
			if dollarAt != notFloating {
				control[dollarAt] = C(charset.Blank)
			}
			dollarAt = e.position
		}
		control[e.position] = C(filler)
		if c == charset.Zero {
			e.position++
			return e
		}
	}
	return e
}

// transcribe copies digits into the rest of a field.
func transcribe[C charset.Cell](e editor, control, data []C) editor {
	for ; e.position < len(control); e.position++ {
		c := charset.Char(control[e.position] & 0o77)
		if isDigitPosition(c) {
			e.last = charset.Char(data[e.used])
			e.used++
			control[e.position] = C(unzoned[e.last&0o17])
		} else if c == dollar || c == arrow {
			break
		}
	}
	return e
}

// unzoned maps a numeric part to the character that shows it: a blank prints as 0.
var unzoned = [16]charset.Char{charset.Zero, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}

func blankSign[C charset.Cell](control []C) {
	switch n := len(control); {
	case n >= 1 && charset.Char(control[n-1]&0o77) == minus:
		control[n-1] = C(charset.Blank)
	case n >= 2 && charset.Char(control[n-1]&0o77) == letterR && charset.Char(control[n-2]&0o77) == letterC:
		control[n-2], control[n-1] = C(charset.Blank), C(charset.Blank)
	}
}
