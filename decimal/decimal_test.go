package decimal_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/decimal"
)

const trials = 10_000

var modulus = big.NewInt(decimal.Max + 1)

func tooBig(n *big.Int) bool { return n.CmpAbs(modulus) >= 0 }

func powerOfTen(n int) *big.Int { return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil) }

// wrapped prints what an accumulator should hold for the true result n.
func wrapped(n *big.Int) string { return fmt.Sprintf("%+d", new(big.Int).Rem(n, modulus)) }

// zoned spells the low digits of n as a stored field.
func zoned(n *big.Int, width int) string {
	if width == 0 {
		return ""
	}
	digits := fmt.Sprintf("%0*d", width, new(big.Int).Abs(n))
	digits = digits[len(digits)-width:]
	signs := "?ABCDEFGHI"
	if n.Sign() < 0 {
		signs = "!JKLMNOPQR"
	}
	return digits[:width-1] + string(signs[digits[width-1]-'0'])
}

func randomValue(r *rand.Rand) (decimal.Value, *big.Int) {
	n := r.Int64N(1 << r.IntN(36))
	if r.IntN(8) == 0 {
		n = decimal.Max - r.Int64N(3)
	}
	if r.IntN(2) == 0 {
		n = -n
	}
	v, _ := decimal.New(n)
	return v, big.NewInt(n)
}

// randomField mixes leading zeros, stray zones and non-digits into up to 45 columns.
func randomField(r *rand.Rand) ([]charset.Char, *big.Int) {
	field := make([]charset.Char, r.IntN(1+r.IntN(46)))
	zeros := r.IntN(len(field)+1) * r.IntN(2)
	n := new(big.Int)
	for i := range field {
		numeric := r.IntN(16)
		if i < zeros {
			numeric = 0o12
		}
		field[i] = charset.Char(r.IntN(4)<<4 | numeric)
		if numeric == 0o12 {
			numeric = 0
		}
		n.Mul(n, big.NewInt(10)).Add(n, big.NewInt(int64(numeric)))
	}
	if len(field) > 0 && field[len(field)-1]>>4 == 2 {
		n.Neg(n)
	}
	return field, n
}

var arithmetic = []struct {
	name    string
	onValue func(v, w decimal.Value) (decimal.Value, bool)
	onField func(decimal.Value, []charset.Char) (decimal.Value, bool)
	exact   func(z, x, y *big.Int) *big.Int
}{
	{"+", decimal.Value.Add, decimal.AddField[charset.Char], (*big.Int).Add},
	{"-", decimal.Value.Sub, decimal.SubField[charset.Char], (*big.Int).Sub},
	{"×", decimal.Value.Mul, decimal.MulField[charset.Char], (*big.Int).Mul},
}

func TestArithmeticMatchesBig(t *testing.T) {
	r := rand.New(rand.NewPCG(1965, 1))
	for range trials {
		v, x := randomValue(r)
		w, y := randomValue(r)
		field, f := randomField(r)
		for _, op := range arithmetic {
			got, overflow := op.onValue(v, w)
			want := op.exact(new(big.Int), x, y)
			require.Equal(t, wrapped(want), got.String(), "%v %s %v", x, op.name, y)
			require.Equal(t, tooBig(want), overflow, "%v %s %v", x, op.name, y)

			got, overflow = op.onField(v, field)
			want = op.exact(want, x, f)
			require.Equal(t, wrapped(want), got.String(), "%v %s %v", x, op.name, f)
			require.Equal(t, tooBig(want) || tooBig(f), overflow, "%v %s %v", x, op.name, f)
		}
		require.Equal(t, x.Cmp(y), v.Cmp(w))
		require.Equal(t, x.Cmp(f), decimal.CmpField(v, field))
	}
}

func TestDivisionMatchesBig(t *testing.T) {
	r := rand.New(rand.NewPCG(1965, 2))
	for range trials {
		v, x := randomValue(r)
		w, y := randomValue(r)
		field, f := randomField(r)
		check := func(divisor *big.Int, got decimal.Value, err error) {
			if divisor.Sign() == 0 {
				require.ErrorIs(t, err, decimal.ErrDivideByZero)
			} else {
				require.Equal(t, wrapped(new(big.Int).Quo(x, divisor)), got.String(), "%v ÷ %v", x, divisor)
			}
		}
		got, err := v.Div(w)
		check(y, got, err)
		got, err = decimal.DivField(v, field)
		check(f, got, err)

		want := charset.Text(field)
		if err := decimal.DivInto(field, v); x.Sign() == 0 {
			require.ErrorIs(t, err, decimal.ErrDivideByZero)
		} else {
			want = zoned(new(big.Int).Quo(f, x), len(field))
		}
		require.Equal(t, want, charset.Text(field), "%v ÷ %v", f, x)
	}
}

func TestShiftsMatchBig(t *testing.T) {
	r := rand.New(rand.NewPCG(1965, 3))
	for range trials {
		v, x := randomValue(r)
		places := r.IntN(1 + r.IntN(45))
		scale := powerOfTen(places)

		left, overflow := v.ShiftLeft(uint(places))
		want := new(big.Int).Mul(x, scale)
		require.Equal(t, wrapped(want), left.String(), "%v left %d", x, places)
		require.Equal(t, tooBig(want), overflow, "%v left %d", x, places)

		require.Equal(t, wrapped(want.Quo(x, scale)), v.ShiftRight(uint(places)).String())

		half := new(big.Int).Rsh(scale, 1)
		want.Add(x, half.Mul(half, big.NewInt(int64(x.Sign()))))
		require.Equal(t, wrapped(want.Quo(want, scale)), v.ShiftRightRound(uint(places)).String())
	}
}

func TestLoadAndStoreMatchBig(t *testing.T) {
	r := rand.New(rand.NewPCG(1965, 4))
	for range trials {
		field, f := randomField(r)
		loaded, overflow := decimal.Load(field)
		require.Equal(t, new(big.Int).Rem(f, modulus).Int64(), loaded.Int64())
		require.Equal(t, tooBig(f), overflow)

		v, x := randomValue(r)
		truncated := decimal.Store(field, v)
		require.Equal(t, zoned(x, len(field)), charset.Text(field))
		require.Equal(t, x.CmpAbs(powerOfTen(len(field))) >= 0, truncated)
	}
}

func TestMinusZero(t *testing.T) {
	field, err := charset.Parse("00!")
	require.NoError(t, err)
	minusZero, _ := decimal.Load(field)
	assert.Equal(t, "-0", minusZero.String())
	assert.Equal(t, decimal.Value{}.Neg(), minusZero)
	assert.Equal(t, decimal.Value{}, minusZero.Neg())
	assert.Zero(t, minusZero.Cmp(decimal.Value{}))

	left, _ := minusZero.ShiftLeft(math.MaxUint)
	assert.Equal(t, "-0", left.String())
	for _, op := range arithmetic {
		got, _ := op.onValue(minusZero, minusZero)
		assert.Equal(t, "+0", got.String(), op.name)
	}
	assert.Equal(t, "+0", minusZero.ShiftRight(0).String())
	assert.Equal(t, "+0", minusZero.ShiftRightRound(0).String())

	decimal.Store(field[:2], minusZero)
	assert.Equal(t, "0!", charset.Text(field[:2]))
}

func TestNewWrapsTheExtremes(t *testing.T) {
	for n, want := range map[int64]string{math.MinInt64: "+0", math.MaxInt64: "+34359738367", -decimal.Max - 2: "-1"} {
		v, overflow := decimal.New(n)
		assert.True(t, overflow)
		assert.Equal(t, want, v.String())
	}
}
