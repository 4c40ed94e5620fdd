package pdp7

import "fmt"

// A Word is an 18-bit machine word. As a number it is in ones' complement, so
// -1 is 777776 octal and 777777 is minus zero.
type Word uint32

// An Addr is the address of a word of core.
type Addr uint16

// WordMask has all 18 bits of a [Word] set.
const WordMask Word = 0o777777

const signBit Word = 0o400000

// FromInt returns n in ones' complement, keeping the low 18 bits.
func FromInt(n int) Word {
	if n < 0 {
		return ^Word(-n) & WordMask
	}
	return Word(n) & WordMask
}

// Int returns w as a signed number. Minus zero is 0.
func (w Word) Int() int {
	if w&signBit != 0 {
		return -int(^w & WordMask)
	}
	return int(w & WordMask)
}

// Add returns the ones' complement sum, in which a carry out of the sign bit
// comes back in at the right. A number plus its negative is minus zero.
func (w Word) Add(v Word) Word {
	sum := w&WordMask + v&WordMask
	return (sum + sum>>18) & WordMask
}

// String returns w as six octal digits.
func (w Word) String() string { return fmt.Sprintf("%06o", uint32(w)) }

// String returns a as five octal digits.
func (a Addr) String() string { return fmt.Sprintf("%05o", uint16(a)) }
