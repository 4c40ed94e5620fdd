package analysis

import (
	"fmt"
	"slices"

	"github.com/buspak/sdk/asm/internal/flow"
	"github.com/buspak/sdk/asm/internal/wordset"
	"github.com/buspak/sdk/internal/isa"
)

// checkData finds where control runs or jumps into something that is not an instruction.
func checkData(v *pass) {
	for _, stray := range v.graph.Strays {
		what := describeWord(v, stray.Addr)
		switch from := stray.From; {
		case v.leadsElsewhere(stray) || isLaterExit(stray.Edge):
		case lacksGotosv(v, stray.Addr):
			v.report(stray.Addr, "%s is a method 1 subroutine, so a call of it needs gotosv", v.where(int(v.graph.Words[stray.Addr])))
		case from == nil:
			v.report(stray.Addr, "the program starts at %s", what)
		case v.steps[from.Index].rewritten&1 != 0 || isExhaustive(v, stray) || isGuess(v, from):
		case from.Row != nil && from.Row.Flow == isa.Transfer && stray.Kind != flow.Returned || isa.IsCall(from.Word) && stray.Kind != flow.Returned:
			v.report(from.First, "control jumps to %s", what)
		default:
			v.report(from.First, "control runs on into %s", what)
		}
	}
}

// lacksGotosv reports whether the word at addr is a method 2 call of a method 1 subroutine.
func lacksGotosv(v *pass, addr int) bool {
	return v.graph.Role(addr) == flow.Data && !v.isUsed(wordset.At(addr, 1)) && v.graph.Role(int(v.graph.Words[addr])) == flow.Head
}

// isGuess reports whether n may be data that only looks like an instruction.
func isGuess(v *pass, n *flow.Node) bool { return !n.Reached && !v.graph.HasSource() && n.Row == nil }

func describeWord(v *pass, addr int) string {
	switch role := v.graph.Role(addr); {
	case !flow.Lower().Has(addr) || !v.graph.Bounds.Has(addr):
		return fmt.Sprintf("address %o octal, which is outside the program", addr)
	case role == flow.Head:
		return v.where(addr) + ", which is the word for a return address"
	case role == flow.Operand:
		return v.where(addr) + ", which is an operand of an instruction"
	}
	return v.where(addr) + ", which is data"
}

// isExhaustive reports whether a stray is what is left after comparisons of the same two
// things, one of which must hold.
func isExhaustive(v *pass, stray flow.Stray) bool {
	last := &v.steps[stray.From.Index]
	covered := last.jumpsIf()
	if covered == 0 {
		return false
	}
	for _, s := range v.leadUpTo(last) {
		if s.jumpsIf() == 0 || s.op() == isa.TCE || s.Row.Operands[0] != last.Row.Operands[0] || !slices.Equal(s.operands, last.operands) {
			break
		}
		covered |= s.jumpsIf()
	}
	return covered == isa.AnyRelation && stray.Kind == flow.Onward
}
