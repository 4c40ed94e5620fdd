package analysis

import (
	"github.com/buspak/sdk/asm/internal/flow"
	"github.com/buspak/sdk/asm/internal/wordset"
	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/internal/isa"
)

// jumpsIf returns how a comparison's first operand must stand to its second for it to
// jump, or 0 for any other instruction.
func (s *step) jumpsIf() isa.Relation {
	if s.Row == nil {
		return 0
	}
	return s.Row.JumpsIf
}

// tested narrows v, the value of some words before an instruction, by what its going
// along an edge shows of them.
func (e *evaluator) tested(at site, edge flow.EdgeKind, words wordset.Span, v value) value {
	holds := at.jumpsIf()
	if holds == 0 || !v.known || at.rewritten != 0 {
		return v
	}
	if edge != flow.Taken {
		holds ^= isa.AnyRelation
	}
	left, right := at.useOf(isa.From), at.useOf(isa.To)
	if right == nil {
		return v
	}
	ac, isNumeric := at.register(isa.AC)
	switch {
	case isNumeric && (words == ac || words == at.copied):
		return v.narrowed(holds, e.field(at))
	case isNumeric && right.isExact() && right.Span == words:
		return v.narrowed(holds.Flipped(), e.accumulator(at))
	case isNumeric:
	case left != nil && left.startsLike(words):
		return v.narrowedAtStart(holds, e.read(at, right, right.Span), words.End-left.End)
	case left != nil && right.startsLike(words):
		return v.narrowedAtStart(holds.Flipped(), e.read(at, left, left.Span), words.End-right.End)
	case at.op() == isa.TCE && right.startsLike(words):
		return v.narrowedAtStart(holds, exactly(int64(charset.AnelexCode(at.operands[0]).Char().Digit())), words.End-right.End)
	}
	return v
}

func (u *use) startsLike(words wordset.Span) bool {
	return u.isExact() && u.First == words.First && u.End <= words.End
}

// narrowedAtStart is narrowed for a comparison of all but the last digits of v.
func (v value) narrowedAtStart(r isa.Relation, start value, last int) value {
	if last == 0 || !start.known {
		return v.narrowed(r, start)
	}
	bound := start.multiplied(exactly(power(last)))
	if r&isa.Equal != 0 {
		bound = bound.plus(anyDigits(last))
	}
	return v.narrowed(r, bound)
}

// copiedField returns the field that a comparison's accumulator has just been loaded from or stored in.
func (p *Program) copiedField(s *step) wordset.Span {
	ac, ok := s.register(isa.AC)
	if !ok || s.jumpsIf() == 0 {
		return wordset.Span{}
	}
	var changed wordset.Set
	for _, earlier := range p.leadUpTo(s) {
		if own, _ := earlier.register(isa.AC); own == ac && (earlier.op() == isa.LOADAC || earlier.op() == isa.DEPAC) {
			if u := earlier.useOf(earlier.Row.Operands[2].Kind); u != nil && u.isExact() && !changed.Any(u.Span) && !changed.Any(ac) {
				return u.Span
			}
		}
		earlier.eachTouch(func(t touch) {
			if t.writes() {
				changed.Add(t.reach)
			}
		})
	}
	return wordset.Span{}
}
