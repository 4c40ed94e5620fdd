package engine

import (
	"fmt"
	"iter"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/internal/fault"
	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// observers are what an engine can note as it goes, at a small cost.
type observers struct {
	checking, watching bool
	tallying           bool // for counts or for recent

	counts  *[lowerWords]Count
	counted []pdp7.Addr // those with a count
	recent  []Executed  // a ring
	latest  int
}

// A Count is how often an instruction was executed, and how often it jumped.
type Count struct{ Executed, Taken int64 }

// An Executed is an instruction that has run.
type Executed struct {
	At     pdp7.Addr
	Taken  bool
	Fields [3]span // of the address operands, in order
	done   bool
}

// Check turns on the notices of non-digits, dropped digits and untested overflows.
func (e *Engine) Check() {
	e.checking = true
	e.Recompile()
}

// Count turns on the counts that TakeCounts gives.
func (e *Engine) Count() {
	if e.counts == nil {
		e.counts, e.tallying = new([lowerWords]Count), true
		e.Recompile()
	}
}

// TakeCounts gives f each count that has grown since the last call.
func (e *Engine) TakeCounts(f func(pdp7.Addr, Count)) {
	for _, at := range e.counted {
		f(at, e.counts[at])
		e.counts[at] = Count{}
	}
	e.counted = e.counted[:0]
}

// Remember has the engine keep its last n instructions.
func (e *Engine) Remember(n int) {
	e.recent, e.tallying = make([]Executed, n), true
	e.Recompile()
}

// Recent yields those instructions, the oldest first.
func (e *Engine) Recent() iter.Seq[Executed] {
	return func(yield func(Executed) bool) {
		for i := range e.recent {
			if x := e.recent[(e.latest+1+i)%len(e.recent)]; x.done && !yield(x) {
				return
			}
		}
	}
}

func (e *Engine) observing(in *op) bool {
	return e.tallying || e.checking && in.row != nil && in.row.number >= 0
}

// carefully executes an op with all that can be asked for.
func (e *Engine) carefully(in *op) *link {
	e.At = in.at
	if in.row != nil {
		if in.soft != 0 {
			e.bind(in, in.soft)
		}
		if e.checking && in.row.number >= 0 {
			e.checkDigits(in)
		}
	}
	switch {
	case !e.tallying || in == &e.indirect:
		return in.meaning(e, in)
	case in.row != nil && in.row.loads: // perhaps over itself, so it is counted while it is there
		e.tally(in, false)
		return in.meaning(e, in)
	}
	next := in.meaning(e, in)
	e.tally(in, in.row != nil && in.row.Flow == isa.Conditional && next.at == in.end())
	return next
}

func (e *Engine) tally(in *op, taken bool) {
	if e.counts != nil {
		c := &e.counts[int(in.at)%lowerWords]
		if c.Executed++; c.Executed == 1 {
			e.counted = append(e.counted, in.at)
		}
		if taken {
			c.Taken++
		}
	}
	if len(e.recent) > 0 {
		if e.latest++; e.latest >= len(e.recent) {
			e.latest = 0
		}
		x := &e.recent[e.latest]
		x.At, x.Taken, x.done = in.at, taken, true
		x.Fields[0], x.Fields[1], x.Fields[2] = in.from().span, in.to().span, in.by().span
	}
}

// checkDigits gives notice if the instruction is to read a field as a number that is
// not one. Blanks in front are allowed, and a sign over the last digit.
func (e *Engine) checkDigits(in *op) {
	f, edited := in.only(), in.row.Operands[in.row.number].Length == isa.Edited
	number := f.slice()
	if in.memo != nil {
		number = f.rest()[:min(in.memo.digits, len(f.rest()))]
	} else if edited {
		number = f.words[:e.Field(in.row.Instruction, in.at, in.row.number).N]
	}
	i, leading := 0, true
	for ; i < len(number) && charset.Of(number[i])-1 < charset.Zero; i++ { // as nearly all are
		leading = false
	}
	for ; i < len(number); i++ {
		c := charset.Of(number[i])
		if leading = leading && c == charset.Blank; leading || c-1 < charset.Zero || c == 0 && e.system.IsZero(pdp7.Addr(f.addr)+pdp7.Addr(i)) {
			continue
		}
		// One EDIT may take several signed numbers, so there a sign can be anywhere.
		if mayBeSigned := edited || i == len(number)-1; !mayBeSigned || c.Zone() < charset.MinusZone || c.Numeric()-1 >= charset.Zero {
			e.enter(in, in.at)
			e.system.Notify(in.at, fmt.Errorf("%w: column %d of %q is %s", fault.ErrNonDigit, i+1, charset.Text(number), describe(c)))
			return
		}
	}
}

func describe(c charset.Char) string {
	if c == 0 {
		return "code 00, as in core that was never set"
	}
	return fmt.Sprintf("%q", c.ASCII())
}

// LoseOverflows is called before the engine is put into another state, or none.
func (e *Engine) LoseOverflows(next *State) {
	for ac, at := range &e.OverflowAt {
		if at != 0 && (at != next.OverflowAt[ac] || !next.Overflow[ac]) {
			e.loseOverflow(uint8(ac))
		}
	}
}

func (e *Engine) loseOverflow(ac uint8) {
	at := e.OverflowAt[ac]
	e.OverflowAt[ac] = 0
	if at != 0 && e.Overflow[ac] && e.checking {
		e.system.Notify(at, UntestedOverflow(int(ac)))
	}
}

// UntestedOverflow returns the cause of a notice at the instruction that overflowed.
func UntestedOverflow(ac int) error {
	return fmt.Errorf("%w: accumulator %d overflowed here, and no TAO followed", fault.ErrOverflowUntested, ac)
}
