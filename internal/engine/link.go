package engine

import (
	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// A link leads from one op to the next. It may pass an index step, a count and a GOTO on
// the way, which end nearly every loop and are not worth ops of their own.
type link struct {
	to      *op
	cost    cost     // of the op that it leaves, and of all that it passes
	stepper *stepper // or nil

	// A run that ends with the op passes nothing. It pays a step and these cycles.
	at     pdp7.Addr
	cycles uint8
}

// A cost is steps above the processor's cycles, so that one addition counts both.
type cost int64

const (
	cycle cost = 1
	step  cost = 1 << 32
)

// A stepper is the ADDIDX and the TSTCTR that a link passes. One that is missing has an
// idle register.
type stepper struct {
	index, counter *pdp7.Word
	by             pdp7.Word

	done link // when the count runs out; its cost takes back that of the GOTO
}

// linkTo returns the link for an op that takes so many cycles and goes on at an address.
func (e *Engine) linkTo(at pdp7.Addr, cycles uint8) link {
	return link{to: e.op(at), cost: step + cost(cycles), at: at, cycles: cycles}
}

// lengthen has a new link pass what it can.
func (e *Engine) lengthen(l *link, s *stepper) {
	*s = stepper{index: &e.idle[0], counter: &e.idle[1]}
	at := l.at
	passes := func(word isa.Op, size pdp7.Addr) (words *Operands) {
		if words = e.operands(at); e.core[at%CoreWords] != word || words[0]-1 >= lastRegister || !e.absorb(at, size) {
			return nil
		}
		at, l.cost, l.stepper = at+size, l.cost+step, s
		return words
	}
	if words := passes(isa.ADDIDX, 3); words != nil {
		s.index, s.by = &e.Index[words[0]], Normalized(words[1])
	}
	if words := passes(isa.TSTCTR, 2); words != nil {
		s.counter, s.done.to = &e.Counter[words[0]], e.op(at+1)
	}
	if word := e.core[at%CoreWords]; word&^isa.AddressMask == isa.GOTO && e.absorb(at, 1) {
		at, l.cost, s.done.cost = pdp7.Addr(word&isa.AddressMask), l.cost+step+cycle, -step-cycle
	}
	if l.to = e.op(at); s.done.to == nil {
		s.done = link{to: l.to}
	}
}

// absorb reports whether a link can stand for the n words at an address.
func (e *Engine) absorb(at, n pdp7.Addr) bool {
	return at+n+2 < lowerWords && !e.system.Intercepts(at) && e.bake(Extent{int(at), int(n)})
}
