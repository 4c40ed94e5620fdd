package charset

// An AnelexCode is a character in the six-bit code of the Anelex line printer,
// which is also how the assembler stores TEXT and CHAR constants.
type AnelexCode uint8

// Anelex returns c in the printer's code.
func (c Char) Anelex() AnelexCode { return chart[c.Rank()].anelex }

// Char returns the BCD character for the low six bits of a.
func (a AnelexCode) Char() Char { return fromAnelex[a&charMask] }
