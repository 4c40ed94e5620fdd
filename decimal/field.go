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
	i := len(field) - 1
	for ; i > 0; i -= 2 {
		rest := n / 100
		pair := &digitPairs[uint8(n-100*rest)]
		field[i-1], field[i], n = C(pair[0]), C(pair[1]), rest
	}
	if i == 0 {
		rest := n / 10
		field[0], n = C(digitPairs[uint8(n-10*rest)][1]), rest
	}
	sign(field, v.Negative())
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
			field[j] = C(digitPairs[digit%10][1])
			if digit < 10 || j == 0 {
				break
			}
			digit = digit/10 + uint64(charset.Of(field[j-1]).Digit())
		}
	}
	sign(field, minus && nonzero)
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

// sign puts a sign over the last digit of a field, which must have no zone yet.
func sign[C charset.Cell](field []C, minus bool) {
	zone := charset.PlusZone
	if minus {
		zone = charset.MinusZone
	}
	field[len(field)-1] |= C(zone)
}

// digitPairs holds 00 to 99 as BCD characters, to halve the steps of a store. Its
// length spares a byte index the bounds check.
var digitPairs = func() (pairs [256][2]charset.Char) {
	digits := [10]charset.Char{charset.Zero, 1, 2, 3, 4, 5, 6, 7, 8, 9}
	for n := range 100 {
		pairs[n] = [2]charset.Char{digits[n/10], digits[n%10]}
	}
	return pairs
}()
