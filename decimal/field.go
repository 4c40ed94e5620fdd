package decimal

import (
	"cmp"

	"github.com/buspak/sdk/charset"
)

// Load returns the value of a field. Zeros under a minus zone are minus zero, and
// an empty field is +0.
func Load[C charset.Cell](field []C) (v Value, overflow bool) {
	n := read(field)
	v, overflow = New(n)
	v.minusZero = v.n == 0 && negative(field)
	return v, overflow
}

// Store fills a field with the low digits of v, and puts the sign of v over the
// last: +123 is "12C" and -123 is "12L". It reports whether any digit was dropped.
func Store[C charset.Cell](field []C, v Value) (truncated bool) {
	n := magnitude(v.n)
	if len(field) == 0 {
		return n != 0
	}
	i := len(field)
	for ; i >= 2; i -= 2 {
		pair := &digitPairs[n%100]
		field[i-2], field[i-1] = C(pair[0]), C(pair[1])
		n /= 100
	}
	if i == 1 {
		field[0] = C(digitPairs[n%10][1])
		n /= 10
	}
	sign(field, v.Negative())
	return n != 0
}

// AddField returns v + field. A field beyond [Max] is itself an overflow.
func AddField[C charset.Cell](v Value, field []C) (sum Value, overflow bool) {
	n := read(field)
	sum, overflow = New(v.n + n)
	return sum, overflow || magnitude(n) > Max
}

// SubField returns v - field. A field beyond [Max] is itself an overflow.
func SubField[C charset.Cell](v Value, field []C) (difference Value, overflow bool) {
	n := read(field)
	difference, overflow = New(v.n - n)
	return difference, overflow || magnitude(n) > Max
}

// MulField returns v × field. A field beyond [Max] is itself an overflow.
func MulField[C charset.Cell](v Value, field []C) (product Value, overflow bool) {
	n := read(field)
	product, overflow = multiply(v.n, n)
	return product, overflow || magnitude(n) > Max
}

// DivField returns v ÷ field, truncated toward zero.
func DivField[C charset.Cell](v Value, field []C) (Value, error) {
	return divide(v.n, read(field))
}

// CmpField returns -1, 0 or +1 as v is less than, equal to or greater than field.
func CmpField[C charset.Cell](v Value, field []C) int {
	return cmp.Compare(v.n, read(field))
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

// exactDigits is how many digits cannot overflow read's sum, even if each counts as 15.
const exactDigits = 17

// read returns the value of a field. For one too big for an int64 it returns a
// stand-in that is also far beyond Max and is equal to it modulo 2^35, which is
// all that any result depends on.
func read[C charset.Cell](field []C) int64 {
	const huge = 1 << 40
	var n uint64
	head := field[:min(len(field), exactDigits)]
	for _, cell := range head {
		n = n*10 + uint64(charset.Char(cell).Digit())
	}
	for _, cell := range field[len(head):] {
		if n >= huge {
			n = huge | n&Max
		}
		n = n*10 + uint64(charset.Char(cell).Digit())
	}
	return withSign(n, negative(field))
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

// digitPairs holds 00 to 99 as BCD characters, to halve the steps of a store.
var digitPairs = func() (pairs [100][2]charset.Char) {
	digits := [10]charset.Char{charset.Zero, 1, 2, 3, 4, 5, 6, 7, 8, 9}
	for n := range pairs {
		pairs[n] = [2]charset.Char{digits[n/10], digits[n%10]}
	}
	return pairs
}()
