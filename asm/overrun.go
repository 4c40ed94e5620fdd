package asm

import (
	"cmp"
	"slices"

	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

const cardColumns, printerColumns = 80, 120

// A fieldChecker finds the fields that are longer than the areas reserved for them.
type fieldChecker struct {
	*image
	reserved []*symbol      // those with a size, by address
	widest   []*symbol      // for each, whichever up to it reaches furthest
	lengths  map[unit]int32 // record lengths; -1 where the OPENs of a unit disagree
}

type unit struct {
	number pdp7.Word
	isDisk bool
}

func (s *symbol) end() int { return int(s.value) + int(s.size) }

func (m *image) newFieldChecker() *fieldChecker {
	c := &fieldChecker{image: m, lengths: make(map[unit]int32)}
	for _, sym := range m.symbols {
		if sym.size > 0 {
			c.reserved = append(c.reserved, sym)
		}
	}
	slices.SortStableFunc(c.reserved, func(a, b *symbol) int { return cmp.Compare(a.value, b.value) })
	c.widest = slices.Clone(c.reserved)
	for i := 1; i < len(c.widest); i++ {
		if c.widest[i-1].end() >= c.widest[i].end() {
			c.widest[i] = c.widest[i-1]
		}
	}

	for i := range m.words {
		in := m.words[i].instruction
		if in == nil || in.Op != isa.OPEN && in.Op != isa.OPENDISK {
			continue
		}
		if operands, ok := m.operandsOf(i); ok {
			u, length := unit{operands[0].value, in.Op == isa.OPENDISK}, int32(operands[len(operands)-1].value.Int())
			if old, seen := c.lengths[u]; seen && old != length {
				length = -1
			}
			c.lengths[u] = length
		}
	}
	return c
}

// areaAt returns the reserved area that holds addr, or nil.
func (c *fieldChecker) areaAt(addr int) *symbol {
	n, _ := slices.BinarySearchFunc(c.reserved, addr+1, func(s *symbol, addr int) int { return cmp.Compare(int(s.value), addr) })
	if n > 0 && addr < c.widest[n-1].end() {
		return c.widest[n-1]
	}
	return nil
}

func (c *fieldChecker) check(in *isa.Instruction, operands []word) {
	for i, kind := range in.Operands {
		w := &operands[i]
		if !kind.IsAddress() || w.value > isa.AddressMask || w.labelled {
			continue // indexed, indirect or perhaps rewritten, so not known until it runs
		}
		base := c.termsOf(w.expr)[0].symbol
		if base == nil || base.origin == variable && !base.barred {
			continue // an undefined name has had its own warning
		}
		if base.size == 0 {
			if base = c.areaAt(int(base.value)); base == nil {
				continue
			}
		}
		length := c.fieldLength(in, kind, operands)
		end := int(w.value) + length
		if length <= 0 || end <= base.end() {
			continue
		}
		// A field that exactly covers several areas is a record, and is meant.
		if last := c.areaAt(end - 1); w.value == base.value && last != nil && last.end() == end {
			continue
		}
		c.warnf(w.at, Overrun, "%s uses %d characters here, which go %d past the %d reserved for %s",
			in.Mnemonic, length, end-base.end(), base.size, base.name)
	}
}

// fieldLength returns how many words an address operand covers, or 0 or less if that is not known.
func (c *fieldChecker) fieldLength(in *isa.Instruction, kind isa.Operand, operands []word) int {
	switch in.Op {
	case isa.RDCRD, isa.PUNCRD:
		return cardColumns
	case isa.PRNLIN:
		return printerColumns
	case isa.RDTAPE, isa.WRTAPE, isa.WRTCMP:
		return int(c.lengths[unit{operands[0].value, false}])
	case isa.RDDISK, isa.WRDISK:
		return int(c.lengths[unit{operands[0].value, true}])
	case isa.EDIT, isa.MVEDIT, isa.MVX:
		if kind != isa.To {
			return 0 // N measures the result, and the others are shorter
		}
	}
	if i := slices.Index(in.Operands, isa.N); i >= 0 {
		return operands[i].value.Int()
	}
	return 0
}
