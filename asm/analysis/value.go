package analysis

import (
	"github.com/buspak/sdk/asm/internal/wordset"
	"github.com/buspak/sdk/internal/isa"
)

// A value is the numbers that something can be seen to hold: lo, lo+step and so on to hi.
// What cannot be seen is left out, such as all but the first pass of a running total, so
// a check that goes by a value errs toward silence. The zero value holds nothing.
type value struct {
	lo, hi int64
	step   int64 // 0 if lo is hi
	known  bool

	// The value is that of origin, multiplied by others that come to times at most.
	origin *use
	times  int64

	// The value is a quotient by the field divisor, of a number no larger than dividend.
	divisor  wordset.Span
	dividend int64
}

// huge stands for anything larger. Sums and differences of two still fit an int64.
const (
	mostDigits       = 18
	huge       int64 = 1e18
)

func between(lo, hi, step int64) value {
	if lo == hi {
		step = 0
	}
	clamp := func(n int64) int64 { return max(-huge, min(n, huge)) }
	return value{lo: clamp(lo), hi: clamp(hi), step: step, known: lo <= hi}
}

func exactly(n int64) value { return between(n, n, 0) }

// anyDigits is what a field of n digits that comes from outside may hold. Its sign would
// make no difference to a product, and one test of its size is taken to be enough.
func anyDigits(n int) value { return between(0, power(n)-1, 1) }

func power(n int) int64 {
	p := int64(1)
	for range min(n, mostDigits) {
		p *= 10
	}
	return p
}

func abs(n int64) int64 { return max(n, -n) }

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return abs(a)
}

func product(a, b int64) int64 {
	if a != 0 && abs(b) > huge/abs(a) {
		return huge * (a / abs(a)) * (b / abs(b))
	}
	return a * b
}

func (v value) magnitude() int64 { return max(abs(v.lo), abs(v.hi)) }

func (v value) join(w value) value {
	if !v.known || v == w {
		return w
	}
	if !w.known {
		return v
	}
	joined := v
	if w.magnitude() > v.magnitude() {
		joined = w
	}
	joined.lo, joined.hi, joined.step = min(v.lo, w.lo), max(v.hi, w.hi), gcd(gcd(v.step, w.step), v.lo-w.lo)
	return joined
}

func (v value) negated() value {
	v.lo, v.hi = -v.hi, -v.lo
	return v
}

func (v value) unsigned() value {
	switch {
	case v.lo >= 0:
		return v
	case v.hi <= 0:
		return v.negated()
	}
	return between(0, v.magnitude(), 1)
}

func (v value) plus(w value) value {
	if !v.known || !w.known {
		return value{}
	}
	return between(v.lo+w.lo, v.hi+w.hi, gcd(v.step, w.step))
}

func (v value) multiplied(w value) value {
	switch {
	case !v.known || !w.known:
		return value{}
	case w.origin != nil && v.divisor == w.origin.Span: // as in finding a remainder
		return between(0, v.dividend, 1)
	case v.origin != nil && w.divisor == v.origin.Span:
		return between(0, w.dividend, 1)
	}
	a, b, c, d := product(v.lo, w.lo), product(v.lo, w.hi), product(v.hi, w.lo), product(v.hi, w.hi)
	step := gcd(product(v.step, w.step), gcd(product(v.step, w.lo), product(w.step, v.lo)))
	result := between(min(a, b, c, d), max(a, b, c, d), step)
	if larger, smaller := byReach(v, w); larger.origin != nil {
		result.origin, result.times = larger.origin, product(larger.times, smaller.magnitude())
	}
	return result
}

// byReach puts first the factor that is more to blame for a large product: one that
// varies before one that does not, and otherwise the larger.
func byReach(v, w value) (larger, smaller value) {
	if v.step == 0 && w.step != 0 || w.step != 0 && w.magnitude() > v.magnitude() {
		return w, v
	}
	return v, w
}

func (v value) divided(w value) value {
	if !v.known || !w.known {
		return value{}
	}
	least, most := max(w.unsigned().lo, 1), max(w.magnitude(), 1)
	q := between(min(v.lo/least, v.lo/most), max(v.hi/least, v.hi/most), 1)
	if w.lo < 0 {
		q = q.join(q.negated())
	}
	if w.origin != nil {
		q.divisor, q.dividend = w.origin.Span, v.magnitude()
	}
	return q
}

// within returns what is left of v where only numbers up to limit fit.
func (v value) within(limit int64) value {
	if v.magnitude() <= limit {
		return v
	}
	return between(max(min(v.lo, 0), -limit), min(max(v.hi, 0), limit), 1)
}

// narrowed returns the part of v that stands in a relation to some part of w.
func (v value) narrowed(r isa.Relation, w value) value {
	if !v.known || !w.known {
		return v
	}
	strict, step := int64(1), max(v.step, 1)
	if r&isa.Equal != 0 {
		strict = 0
	}
	if excess := v.hi - (w.hi - strict); r&isa.Greater == 0 && excess > 0 {
		v.hi -= (excess + step - 1) / step * step
	}
	if lack := w.lo + strict - v.lo; r&isa.Less == 0 && lack > 0 {
		v.lo += (lack + step - 1) / step * step
	}
	if v.lo > v.hi {
		return value{}
	}
	return v
}
