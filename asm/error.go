package asm

import (
	"cmp"
	"strconv"
	"strings"
)

// A Position is a place in a source. Lines and columns count from 1, and every
// character, a tab too, is one column.
type Position struct {
	File         string
	Line, Column int
}

// IsValid reports whether the position names a line.
func (p Position) IsValid() bool { return p.Line > 0 }

// String returns "file:line:column", leaving out the parts that are not known,
// or "-" if none is.
func (p Position) String() string {
	text := p.File
	if p.IsValid() {
		if text != "" {
			text += ":"
		}
		text += strconv.Itoa(p.Line)
		if p.Column > 0 {
			text += ":" + strconv.Itoa(p.Column)
		}
	}
	return cmp.Or(text, "-")
}

// A Code names a kind of diagnostic.
type Code string

// The three-letter codes of DEC's assembler.
const (
	BadCharacter       Code = "ich"
	BadLabel           Code = "ifc"
	BadText            Code = "ifi" // a malformed TEXT, CHAR or FLEX
	BadParameter       Code = "ifp"
	BadStart           Code = "ifs"
	BadParity          Code = "ilp"
	LabelRedefined     Code = "mdt"
	ParameterRedefined Code = "rda"
	ReservedName       Code = "rps"
	LimitExceeded      Code = "sce"
	UndefinedInLabel   Code = "tua"
	UndefinedLocation  Code = "uaa"
	UndefinedParameter Code = "upa"
	UndefinedStart     Code = "ust"
)

// Codes for mistakes that DEC's assembler let pass, and for files that it did not have.
const (
	BadAddress    Code = "address"    // an address that spills out of its field
	AlikeNames    Code = "alike"      // two spellings with the same first six characters
	BadExpression Code = "expression" // a malformed expression, or a sum that was probably not meant
	FoldedLetter  Code = "folded"     // an accented letter read as its base letter
	BadFormat     Code = "format"     // a damaged object tape or symbol table
	WrongMode     Code = "mode"       // characters in a code that their instruction does not read
	BadOperand    Code = "operand"    // an operand missing, left over or of the wrong kind
	Overlap       Code = "overlap"    // two things at one address
	Overrun       Code = "overrun"    // a field longer than its reserved area
	DefaultRadix  Code = "radix"      // a Bus-Pak program read in octal for want of DECIMAL
	DoubtfulSlash Code = "slash"      // a slash that may or may not start a comment
	MissingTitle  Code = "title"      // a first line that looks like code
	Undefined     Code = "undefined"  // a name that nothing defines
	Unsupported   Code = "reserved"   // a reserved name whose meaning is not known
)

// An Error is one diagnostic.
type Error struct {
	Pos        Position
	Code       Code
	Msg        string
	Suggestion string // the name that was probably meant, if Msg offers one
	Warning    bool   // this alone does not stop the assembly
}

// Error returns "file:line:column: code: explanation", with "warning: " before
// the code of a warning.
func (e *Error) Error() string {
	text := string(e.Code) + ": " + e.Msg
	if e.Warning {
		text = "warning: " + text
	}
	if e.Pos == (Position{}) {
		return text
	}
	return e.Pos.String() + ": " + text
}

func (e *Error) suggest(name string) {
	if name != "" {
		e.Suggestion = name
		e.Msg += "; did you mean " + name + "?"
	}
}

// An ErrorList holds diagnostics in source order.
type ErrorList []*Error

// Error returns every diagnostic, one a line.
func (l ErrorList) Error() string {
	lines := make([]string, len(l))
	for i, e := range l {
		lines[i] = e.Error()
	}
	return strings.Join(lines, "\n")
}

// Unwrap returns the diagnostics with the warnings last, so that [errors.As]
// finds the first real [*Error].
func (l ErrorList) Unwrap() []error {
	var errs, warnings []error
	for _, e := range l {
		if e.Warning {
			warnings = append(warnings, e)
		} else {
			errs = append(errs, e)
		}
	}
	return append(errs, warnings...)
}
