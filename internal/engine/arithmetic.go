package engine

import (
	"fmt"
	"math"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/decimal"
	"github.com/buspak/sdk/internal/fault"
	"github.com/buspak/sdk/internal/zoned"
)

// registers returns the range of a register operand for which 0 means all fifteen.
func (in *op) registers() (first, last uint8) {
	if in.register == 0 {
		return 1, lastRegister
	}
	return in.reg(), in.reg()
}

func clrac(e *Engine, in *op) *link {
	for ac, last := in.registers(); ac <= last; ac++ {
		if e.OverflowAt[ac] != 0 {
			e.enter(in, in.end())
			e.loseOverflow(ac)
		}
		e.Accumulator[ac], e.Overflow[ac] = decimal.Value{}, false
	}
	return &in.next
}

// read returns the value of the field that is read as a number, which may be beyond what
// an accumulator holds, and its sign, which a zero has too.
func (in *op) read() (n int64, minus bool) {
	d, w := in.only().words, in.weights
	n = w[0][uint8(d[0])] + w[1][uint8(d[1])] + w[2][uint8(d[2])] + w[3][uint8(d[3])]
	if in.n > 4 {
		n += w[4][uint8(d[4])] + w[5][uint8(d[5])] + w[6][uint8(d[6])] + w[7][uint8(d[7])]
		if in.n > 8 {
			n += w[8][uint8(d[8])] + w[9][uint8(d[9])] + w[10][uint8(d[10])] + w[11][uint8(d[11])]
			if in.n > zoned.Short {
				last := zoned.WeightsOf(1)[0][uint8(d[(in.n-1)%lowerWords])]
				n = zoned.Magnitude(in.only().slice()) | last&zoned.Minus
			}
		}
	}
	if n < 0 {
		return zoned.Minus - n, true
	}
	return n, false
}

func loadac(e *Engine, in *op) *link {
	n, minus := in.read()
	if !minus && 0 <= n && n <= math.MaxInt32 { // as nearly always, and quicker to see than Max
		*in.ac, _ = decimal.New(n)
		return &in.next
	}
	value, tooBig := decimal.New(max(n, -n))
	if minus {
		value = value.Neg()
	}
	if *in.ac = value; tooBig {
		e.noteTooBig(in, value.String())
	}
	return &in.next
}

func (e *Engine) noteTooBig(in *op, loaded string) {
	e.notify(in, fmt.Errorf("%w: %q loaded as %s", fault.ErrTooBig, charset.Text(in.only().slice()), loaded))
}

func depac(e *Engine, in *op) *link {
	if ac := in.ac; zoned.Write(in.only().slice(), ac.Int64(), ac.Negative()) {
		e.noteDropped(in, *ac)
	}
	return &in.next
}

func addac(e *Engine, in *op) *link {
	n, _ := in.read()
	*in.ac = e.sum(in, in.ac.Int64(), n)
	return &in.next
}

func subac(e *Engine, in *op) *link {
	n, _ := in.read()
	*in.ac = e.sum(in, in.ac.Int64(), -n)
	return &in.next
}

func mulac(e *Engine, in *op) *link {
	n, _ := in.read()
	if product := in.ac.Int64() * n; uint64(n) < 1<<28 && uint64(product) <= decimal.Max { // as nearly always
		*in.ac, _ = decimal.New(product)
	} else {
		*in.ac = e.product(in, n)
	}
	return &in.next
}

func divac(e *Engine, in *op) *link {
	n, _ := in.read()
	if n == 0 {
		e.must(in, decimal.ErrDivideByZero)
	}
	*in.ac, _ = decimal.New(in.ac.Int64() / n)
	return &in.next
}

func addmem(e *Engine, in *op) *link {
	n, _ := in.read()
	return e.store(in, e.sum(in, in.ac.Int64(), n))
}

func submem(e *Engine, in *op) *link {
	n, _ := in.read()
	return e.store(in, e.sum(in, -in.ac.Int64(), n))
}

func mulmem(e *Engine, in *op) *link {
	n, _ := in.read()
	return e.store(in, e.product(in, n))
}

// sum adds a field, which is itself an overflow if it is too big for an accumulator.
func (e *Engine) sum(in *op, held, field int64) decimal.Value {
	sum, overflow := decimal.New(held + field)
	if overflow || uint64(field+decimal.Max) > 2*decimal.Max {
		e.overflow(in)
	}
	return sum
}

func (e *Engine) product(in *op, n int64) decimal.Value {
	factor, tooBig := decimal.New(n)
	product, overflow := in.ac.Mul(factor)
	if overflow || tooBig {
		e.overflow(in)
	}
	return product
}

func divmem(e *Engine, in *op) *link {
	e.must(in, decimal.DivInto(in.only().slice(), *in.ac))
	return &in.next
}

func shftl(e *Engine, in *op) *link {
	var overflow bool
	if *in.ac, overflow = in.ac.ShiftLeft(uint(in.value)); overflow {
		e.overflow(in)
	}
	return &in.next
}

func shftr(_ *Engine, in *op) *link {
	*in.ac = in.ac.ShiftRight(uint(in.value))
	return &in.next
}

func shftrr(_ *Engine, in *op) *link {
	*in.ac = in.ac.ShiftRightRound(uint(in.value))
	return &in.next
}

// store ends an instruction whose result goes to its field.
func (e *Engine) store(in *op, result decimal.Value) *link {
	if zoned.Write(in.only().slice(), result.Int64(), result.Negative()) {
		e.noteDropped(in, result)
	}
	return &in.next
}

func (e *Engine) noteDropped(in *op, value decimal.Value) {
	if e.checking {
		e.notify(in, fmt.Errorf("%w: %v stored as %q", fault.ErrDigitsDropped, value, charset.Text(in.only().slice())))
	}
}

func (e *Engine) overflow(in *op) {
	if ac := in.reg(); !e.Overflow[ac] {
		e.Overflow[ac], e.OverflowAt[ac] = true, in.at
	}
}

func tao(e *Engine, in *op) *link {
	set := e.Overflow[in.reg()]
	e.Overflow[in.reg()], e.OverflowAt[in.reg()] = false, 0
	return in.branch(set)
}
