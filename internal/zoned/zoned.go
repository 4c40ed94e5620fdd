// Package zoned converts between numbers and the digits of a field, for package decimal
// and for the engine.
package zoned

import (
	"math"

	"github.com/buspak/sdk/charset"
)

// Max is the largest magnitude that an accumulator holds.
const Max = 1<<35 - 1

// Magnitude returns that of a field. For one far beyond Max it returns a stand-in that is
// also far beyond, and equal to it modulo 2^35, which is all that any result depends on.
func Magnitude[C charset.Cell](field []C) int64 {
	const huge = 1 << 40
	var n, seen uint64
	for _, cell := range field {
		n = n*10 + uint64(charset.Char(cell).Digit())
		seen |= n // n may wrap round, but is huge on the way
	}
	if seen >= huge {
		return int64(huge | n&Max)
	}
	return int64(n)
}

// Short is the longest field that has Weights.
const Short = 12

// Weights give what the low byte of a cell adds to a number, at each place from a field's
// start. Past its end they are 0, so that it can be read four cells at a time.
type Weights [Short][rowLength]int64

// rowLength is padded so that the rows do not share sets of the processor's cache.
const rowLength = 256 + 24

// Minus is added by a last digit that has the minus zone.
const Minus = math.MinInt64

var weights [2 * Short][rowLength]int64

// WeightsOf returns the weights for a field of n cells, or of Short if it has more.
func WeightsOf(n int) *Weights { return (*Weights)(weights[Short-min(n, Short):]) }

// The digits of 000 to 999: the first two as they lie in core, and the last. The length
// spares a bounds check.
var (
	firstTwo [1024]uint64
	lastOne  [1024]uint8
)

func init() {
	for cell := range 256 {
		c := charset.Char(cell)
		for place, scale := Short-1, int64(1); place >= 0; place, scale = place-1, scale*10 {
			weights[place][c] = scale * int64(c.Digit())
		}
		if c.Zone() == charset.MinusZone {
			weights[Short-1][c] += Minus
		}
	}
	digits := [10]uint64{uint64(charset.Zero), 1, 2, 3, 4, 5, 6, 7, 8, 9}
	for n := range 1000 {
		firstTwo[n], lastOne[n] = digits[n/100]|digits[n/10%10]<<32, uint8(digits[n%10])
	}
}

// Write fills a field with the low digits of n, which is within Max, under the sign's zone
// on the last. It reports whether any digit was dropped.
func Write[C charset.Cell](field []C, n int64, minus bool) (truncated bool) {
	rest, zone := uint64(max(n, -n)), C(charset.PlusZone)
	if minus {
		zone = C(charset.MinusZone)
	}
	for {
		high := rest / 8 * (1<<38/125 + 1) >> 38 // by 1000, in one multiplication that is exact up to Max
		low := (rest - 1000*high) % 1024
		two, last := firstTwo[low], C(lastOne[low])|zone
		if len(field) <= 3 {
			switch len(field) {
			case 3:
				field[0], field[1], field[2] = C(two), C(two>>32), last
				return rest >= 1000
			case 2:
				field[0], field[1] = C(two>>32), last
				return rest >= 100
			case 1:
				field[0] = last
				return rest >= 10
			}
			return rest != 0
		}
		three := (*[3]C)(field[len(field)-3:])
		three[0], three[1], three[2] = C(two), C(two>>32), last
		field, rest, zone = field[:len(field)-3], high, 0
	}
}
