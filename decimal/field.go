package decimal

import (
	"cmp"

	"github.com/buspak/sdk/charset"
)

// Load returns the value of a field. Zeros under a minus zone are minus zero, and
// an empty field is +0.
func Load[C charset.Cell](field []C) (v Value, overflow bool) {
	n := digits(field)
	if negative(field) {
		return Value{n: -int64(n & Max), minusZero: n&Max == 0}, n > Max
	}
	return Value{n: int64(n & Max)}, n > Max
}

// Store fills a field with the low digits of v, and puts the sign of v over the
// last: +123 is "12C" and -123 is "12L". It reports whether any digit was dropped.
func Store[C charset.Cell](field []C, v Value) (truncated bool) {
	n := magnitude(v.n)
	if len(field) == 0 {
		return n != 0
	}
	units := &field[len(field)-1]
	for ; len(field) >= 3; field = field[:len(field)-3] {
		rest := n / 1000
		digits, cells := digitTriples[(n-1000*rest)%1024], field[len(field)-3:]
		cells[0], cells[1], cells[2], n = C(digits>>16), C(uint8(digits>>8)), C(uint8(digits)), rest
	}
	for i := len(field) - 1; i >= 0; i-- {
		rest := n / 10
		field[i], n = C(digitChars[(n-10*rest)%16]), rest
	}
	*units |= C(signZone(v.Negative()))
	return n != 0
}

// AddField returns v + field. A field beyond [Max] is itself an overflow.
func AddField[C charset.Cell](v Value, field []C) (sum Value, overflow bool) {
	n := digits(field)
	sum, overflow = New(v.n + withSign(n, negative(field)))
	return sum, overflow || n > Max
}

// SubField returns v - field. A field beyond [Max] is itself an overflow.
func SubField[C charset.Cell](v Value, field []C) (difference Value, overflow bool) {
	n := digits(field)
	difference, overflow = New(v.n - withSign(n, negative(field)))
	return difference, overflow || n > Max
}

// MulField returns v × field. A field beyond [Max] is itself an overflow.
func MulField[C charset.Cell](v Value, field []C) (product Value, overflow bool) {
	n := digits(field)
	product, overflow = multiply(magnitude(v.n), n, v.n < 0 != negative(field))
	return product, overflow || n > Max
}

// DivField returns v ÷ field, truncated toward zero.
func DivField[C charset.Cell](v Value, field []C) (Value, error) {
	return divide(v.n, withSign(digits(field), negative(field)))
}

// CmpField returns -1, 0 or +1 as v is less than, equal to or greater than field.
func CmpField[C charset.Cell](v Value, field []C) int {
	return cmp.Compare(v.n, withSign(digits(field), negative(field)))
}

// DivInto replaces a field with field ÷ v, truncated toward zero. The quotient is
// exact even if it is beyond [Max].
func DivInto[C charset.Cell](field []C, v Value) error {
	if v.n == 0 {
		return ErrDivideByZero
	}
	if len(field) == 0 {
		return nil
	}
	minus := negative(field) != (v.n < 0)
	divisor := magnitude(v.n)
	var remainder uint64
	nonzero := false
	for i, cell := range field {
		remainder = remainder*10 + uint64(charset.Of(cell).Digit())
		digit := remainder / divisor
		remainder %= divisor
		nonzero = nonzero || digit != 0
		// Only a non-digit in the dividend can make a digit of ten or more.
		for j := i; j >= 0; j-- {
			field[j] = C(digitChars[digit%10])
			if digit < 10 || j == 0 {
				break
			}
			digit = digit/10 + uint64(charset.Of(field[j-1]).Digit())
		}
	}
	field[len(field)-1] |= C(signZone(minus && nonzero))
	return nil
}

// digits returns the magnitude of a field. For one far beyond Max it returns a
// stand-in that is also far beyond, and equal to it modulo 2^35, which is all that
// any result depends on. It is kept small enough to be inlined.
func digits[C charset.Cell](field []C) uint64 {
	const huge = 1 << 40
	var n, seen uint64
	for _, cell := range field {
		n = n*10 + uint64(charset.Char(cell).Digit())
		seen |= n // n may wrap round, but is huge on the way
	}
	if seen >= huge {
		return huge | n&Max
	}
	return n
}

func negative[C charset.Cell](field []C) bool {
	return len(field) > 0 && charset.Char(field[len(field)-1]).Zone() == charset.MinusZone
}

func signZone(minus bool) charset.Zone {
	if minus {
		return charset.MinusZone
	}
	return charset.PlusZone
}

// The lengths of these tables are powers of two, which spares them bounds checks.
var (
	digitChars = [16]charset.Char{charset.Zero, 1, 2, 3, 4, 5, 6, 7, 8, 9}

	// digitTriples has 000 to 999, a character a byte, to cut the steps of a store.
	digitTriples = func() (triples [1024]uint32) {
		for n := range 1000 {
			triples[n] = uint32(digitChars[n/100])<<16 | uint32(digitChars[n/10%10])<<8 | uint32(digitChars[n%10])
		}
		return triples
	}()
)
