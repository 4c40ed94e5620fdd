package pdp7_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/pdp7"
)

func TestWord(t *testing.T) {
	assert.Equal(t, word(0o777776), pdp7.FromInt(-1))
	assert.Equal(t, 0, word(0o777777).Int())
	assert.Equal(t, -131071, word(0o400000).Int())
	assert.Equal(t, word(0o777777), pdp7.FromInt(5).Add(pdp7.FromInt(-5)))
	assert.Equal(t, -2, pdp7.FromInt(5).Add(pdp7.FromInt(-7)).Int())
	assert.Equal(t, "000017 00017", word(15).String()+" "+addr(15).String())
}

// TestArithmetic checks the usual signed and unsigned sequences against Go's.
func TestArithmetic(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	c := boot(t, pdp7.Config{})
	// The operand follows the instruction as a magnitude, with its sign in the link.
	calculate := func(prepare, instruction, a, b word) {
		copy(c.Core[origin:], []word{lac | 0o201, prepare, dac | 0o105, lac | 0o200, instruction, 0, hlt})
		c.Core[0o200], c.Core[0o201], c.PC = a, b, origin
		runTo(t, c, pdp7.Halted)
	}
	for range 5000 {
		a, b := randomWord(r), randomWord(r)

		calculate(cll, mul, a, b)
		require.Equal(t, uint64(a)*uint64(b), uint64(c.AC)<<18|uint64(c.MQ), "%v mul %v", a, b)

		calculate(gsm, muls, a, b)
		product := int64(c.AC)<<18 | int64(c.MQ)
		if product >= 1<<35 {
			product -= 1<<36 - 1
		}
		require.Equal(t, int64(a.Int())*int64(b.Int()), product, "%v muls %v", a, b)

		calculate(cll, idiv, a, b)
		require.Equal(t, b == 0, c.Link, "%v idiv %v overflows", a, b)
		if b != 0 {
			require.Equal(t, []word{a / b, a % b}, []word{c.MQ, c.AC}, "%v idiv %v", a, b)
		}

		if b.Int() != 0 {
			calculate(gsm, idivs, a, b)
			require.Equal(t, []int{a.Int() / b.Int(), a.Int() % b.Int()}, []int{c.MQ.Int(), c.AC.Int()}, "%v idivs %v", a, b)
		}

		if a < b {
			low := randomWord(r)
			c.MQ = low
			calculate(cll, div, a, b)
			dividend := uint64(a)<<18 | uint64(low)
			require.Equal(t, []word{word(dividend / uint64(b)), word(dividend % uint64(b))}, []word{c.MQ, c.AC})
		}
	}
}
