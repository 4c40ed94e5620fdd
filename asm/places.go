package asm

import (
	"cmp"
	"slices"

	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// places are the symbols that name addresses, in order, one for each address.
type places []*symbol

// nearest returns the index of the last place at or below addr, or -1.
func (ps places) nearest(addr pdp7.Addr) int {
	n, _ := slices.BinarySearchFunc(ps, pdp7.Word(addr)+1, func(s *symbol, addr pdp7.Word) int { return cmp.Compare(s.value, addr) })
	return n - 1
}

// An outline is what disassembly needs to know of a program. It is worked out
// at first use, so that assembling does not pay for it.
type outline struct {
	places        places
	isMachineCode bool
}

func (p *Program) outlined() *outline {
	p.outlineOnce.Do(func() {
		var ps places
		first, end := p.Bounds()
		for _, sym := range p.symbols {
			isInside := sym.value >= pdp7.Word(first) && sym.value < pdp7.Word(end)
			if sym.origin == label || sym.origin == variable || sym.isPlace || sym.origin == preloaded && !isInside {
				ps = append(ps, sym)
			}
		}
		rank := func(s *symbol) int { return slices.Index([]origin{label, variable, parameter, preloaded}, s.origin) }
		slices.SortStableFunc(ps, func(a, b *symbol) int {
			return cmp.Or(cmp.Compare(a.value, b.value), cmp.Compare(rank(a), rank(b)))
		})
		p.outline.places = slices.CompactFunc(ps, func(a, b *symbol) bool { return a.value == b.value })

		p.outline.isMachineCode = true
		for i, w := range p.words {
			if w >= isa.FirstCAL && w <= isa.LastCAL && (p.cells[i].kind == instructionWord || p.files == nil) {
				p.outline.isMachineCode = false
			}
		}
	})
	return &p.outline
}

// isMachineCode reports whether p is a program that never calls the run-time system.
func (p *Program) isMachineCode() bool { return p != nil && p.outlined().isMachineCode }

func (p *Program) defines(name string) bool {
	if p == nil {
		return false
	}
	_, ok := p.Lookup(name)
	return ok
}
