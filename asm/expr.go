package asm

import (
	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// An expression is a run of the assembler's terms.
type expression struct{ first, end int32 }

func (e expression) isEmpty() bool { return e.first == e.end }

type termKind uint8

const (
	numberTerm termKind = iota
	symbolTerm
	dotTerm
	badTerm // already reported
	characterTerm
	constantTerm // the terms inside the parentheses follow it
)

type term struct {
	symbol  *symbol
	at      place
	value   pdp7.Word // of a constant, its address once it has one
	inner   int32     // how many terms a constant holds
	kind    termKind
	op      tokenKind // tokPlus, tokAnd or tokOr
	negated bool
	spaced  bool // added by a space alone
	decimal bool // a number in that radix
}

func (t *term) is(o origin) bool { return t.symbol != nil && t.symbol.origin == o }

func (t *term) class() class {
	if t.symbol == nil {
		return ordinary
	}
	return t.symbol.class
}

func (a *assembler) termsOf(e expression) []term { return a.terms[e.first:e.end] }

// expression parses the whole of tokens.
func (a *assembler) expression(tokens []token) expression {
	first := len(a.terms)
	for rest := a.parseTerms(tokens, 0); len(rest) > 0; rest = a.parseTerms(rest[1:], 0) {
		a.errorf(rest[0].at, BadExpression, "this parenthesis closes nothing")
	}
	if len(a.terms) == first {
		a.terms = append(a.terms, term{kind: badTerm, at: tokens[0].at, op: tokPlus})
	}
	if len(a.terms) > maxTerms {
		a.abandon(tokens[0].at, "the expressions hold more than %d terms", maxTerms)
	}
	return expression{int32(first), int32(len(a.terms))}
}

// parseTerms parses as far as a closing parenthesis, and returns the tokens from there on.
func (a *assembler) parseTerms(tokens []token, depth int) []token {
	next := term{op: tokPlus}
	var operator *token // the last one since a value
	for first := true; len(tokens) > 0 && tokens[0].kind != tokClose; {
		t := &tokens[0]
		tokens = tokens[1:]
		if t.kind.isOperator() {
			switch {
			case t.kind.isSign():
				next.negated = next.negated != (t.kind == tokMinus)
			case first || operator != nil:
				a.errorf(t.at, BadExpression, "%s needs a value before it", t.text)
			default:
				next.op = t.kind
			}
			operator = t
			continue
		}
		next.at, next.spaced = t.at, !first && operator == nil
		if t.kind == tokOpen {
			tokens = a.parseConstant(next, tokens, depth+1)
		} else {
			a.setValue(&next, t)
			a.terms = append(a.terms, next)
		}
		next, operator, first = term{op: tokPlus}, nil, false
	}
	if operator != nil {
		a.errorf(operator.at, BadExpression, "%s needs a value after it", operator.text)
	}
	return tokens
}

// parseConstant parses what follows an opening parenthesis. The end of the word
// closes it as well as a parenthesis does.
func (a *assembler) parseConstant(constant term, tokens []token, depth int) []token {
	if depth > maxNesting {
		a.abandon(constant.at, "constants are nested more than %d deep", maxNesting)
		return nil
	}
	constant.kind = constantTerm
	index := len(a.terms)
	a.terms = append(a.terms, constant)
	if len(tokens) == 0 || tokens[0].kind == tokClose {
		a.errorf(constant.at, BadExpression, "the constant is empty")
	}
	tokens = a.parseTerms(tokens, depth)
	a.terms[index].inner = int32(len(a.terms) - index - 1)
	return tokens[min(1, len(tokens)):]
}

func (a *assembler) setValue(to *term, t *token) {
	to.kind = badTerm
	switch t.kind {
	case tokNumber:
		to.kind, to.value, to.decimal = numberTerm, a.number(t), a.radix == 10
	case tokDot:
		to.kind, to.value = dotTerm, pdp7.Word(a.location)
	case tokChar, tokFlex:
		to.kind, to.value = characterTerm, a.characters(t)
	case tokName:
		sym := a.symbolOf(t)
		a.checkSpelling(t, sym)
		switch {
		case sym.class == unsupported:
			a.errorf(t.at, Unsupported, "%s is reserved and unsupported: the manual forbids it as a label but does not say what it does", sym.name)
		case !sym.class.hasValue():
			a.errorf(t.at, BadExpression, "%s is a pseudo-instruction, and has no value", sym.name)
		default:
			to.kind, to.symbol = symbolTerm, sym
		}
	}
}

func (a *assembler) number(t *token) pdp7.Word {
	var n pdp7.Word
	for i := range len(t.text) {
		digit := pdp7.Word(t.text[i] - '0')
		if digit >= a.radix {
			a.errorf(t.at, BadCharacter, `%s is not an octal number; put "decimal" on a line after the title`, t.text)
			return 0
		}
		if n = n*a.radix + digit; n > pdp7.WordMask {
			a.errorf(t.at, BadExpression, "%s does not fit in a word of 18 bits", t.text)
			return 0
		}
	}
	if n > 7 && !a.radixGiven && a.firstOctal == nil && !a.isAbsoluteLocation(t) {
		a.firstOctal = new(*t)
	}
	return n
}

// isAbsoluteLocation reports whether the number just taken is the whole of a
// location, as in "100/". Those are usually meant in octal.
func (a *assembler) isAbsoluteLocation(t *token) bool {
	return t.gap == tabbed && a.tokens[0].kind == tokSlash
}

func (a *assembler) value(e expression) pdp7.Word { return sum(a.termsOf(e)) }

// sum combines terms from left to right.
func sum(terms []term) pdp7.Word {
	var total pdp7.Word
	for i := 0; i < len(terms); i += 1 + int(terms[i].inner) {
		t := &terms[i]
		value := t.value
		if t.symbol != nil {
			value = t.symbol.value
		}
		total = combine(total, t.op, t.negated, value)
	}
	return total
}

func combine(total pdp7.Word, op tokenKind, negated bool, value pdp7.Word) pdp7.Word {
	if negated {
		value ^= pdp7.WordMask
	}
	switch op {
	case tokAnd:
		return total & value
	case tokOr:
		return total | value
	default:
		return total.Add(value)
	}
}

// valueNow evaluates an expression that cannot wait for later definitions.
func (a *assembler) valueNow(e expression, code Code, what string) (value pdp7.Word, ok bool) {
	ok = true
	for _, t := range a.termsOf(e) {
		switch {
		case t.kind == constantTerm:
			a.errorf(t.at, code, "a constant has no address until the program ends, so %s cannot use one", what)
			return 0, false
		case t.is(undefined):
			a.errorf(t.at, code, "%s must be defined before %s uses it", t.symbol.name, what)
			a.suggestFor(t.symbol)
			ok = false
		case t.is(yielding):
			t.symbol.usedEarly = true
		}
	}
	return a.value(e), ok
}

// hasInstruction reports whether e holds an op-code, outside any constant.
func (a *assembler) hasInstruction(e expression) bool { return opcodes(a.termsOf(e)) > 0 }

// opcodes counts the instructions that terms add up, less those that they subtract.
func opcodes(terms []term) int {
	n := 0
	for i := 0; i < len(terms); i += 1 + int(terms[i].inner) {
		switch t := &terms[i]; {
		case !t.class().isInstruction():
		case n > 0 && !t.negated && t.symbol.value <= isa.MachineAddress: // a CAL fits in an address, as in "law begin"
		case t.op != tokPlus:
			n = max(n, 1)
		case t.negated:
			n--
		default:
			n++
		}
	}
	return n
}
