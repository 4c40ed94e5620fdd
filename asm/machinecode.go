package asm

import (
	"maps"

	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// type647Mnemonics are the PDP-7 printer's. Two are the Type 62's names for other words.
var type647Mnemonics = []mnemonic{
	{"lpcb", 0o706502}, {"lpcd", 0o706522}, {"lpl2", 0o706526}, {"lpld", 0o706546}, {"lpl1", 0o706566},
	{"lpef", 0o706601}, {"lpcf", 0o706602}, {"lppb", 0o706606}, {"lpls", 0o706626}, {"lpps", 0o706646},
}

// belongsToBusPak reports whether s is one of the run-time system's mnemonics or modifiers.
func (s *symbol) belongsToBusPak() bool {
	return s.class == busPak || s.class == modifier && s.value != isa.Indirect
}

// machineNames returns the predefined names of plain machine code. Those of devices
// yield, because programs for other equipment define them for themselves.
func machineNames(model pdp7.Model) nameTable {
	names := make(nameTable)
	for key, sym := range permanent {
		switch {
		case sym.belongsToBusPak() || sym.class == unsupported:
		case sym.class == complete && sym.value&isa.MachineOp == isa.IOT && sym.value != isa.IOT:
			names.define(sym.name, complete, sym.value).origin = yielding
		default:
			names[key] = sym
		}
	}
	if model == pdp7.PDP7 {
		for _, m := range type647Mnemonics {
			names.define(m.name, complete, m.value).origin = yielding
		}
	}
	return names
}

// borrowedNames returns the predefined names, with those of Bus-Pak's that machine code
// has used as Bus-Pak does, such as goto. It returns nil if there are none.
func (a *assembler) borrowedNames() nameTable {
	addresses := a.usedAsAddresses()
	var names nameTable
	for _, sym := range a.symbols {
		p := permanent[sym.key]
		if p == nil || !p.belongsToBusPak() || sym.origin != undefined || sym.barred || addresses[sym] {
			continue
		}
		if names == nil {
			names = maps.Clone(a.names)
		}
		names[sym.key] = p
	}
	return names
}

// usedAsAddresses finds each name that is the start address, or the address in an
// instruction that refers to core: x1 in "dac x1" and "law x1", but not d in "dac d+5".
func (a *assembler) usedAsAddresses() map[*symbol]bool {
	found := make(map[*symbol]bool)
	note := func(address []term) {
		if len(address) == 1 || len(address) > 1 && !address[1].spaced && !address[0].isBusPakModifier() {
			found[address[0].symbol] = true
		}
	}
	note(a.termsOf(a.start.address))
	for i := range a.words {
		terms := a.termsOf(a.words[i].expr)
		if len(terms) < 2 || terms[0].class() != addressed || terms[0].symbol.value == 0 {
			continue
		}
		for _, t := range terms[1:] {
			if t.isBusPakModifier() && permanent[t.symbol.key].value > isa.MachineAddress { // it would change the op-code
				found[t.symbol] = true
			}
		}
		if terms[0].symbol.value == opLAW {
			continue
		}
		if terms[1].class() == modifier {
			terms = terms[1:]
		}
		note(terms[1:])
	}
	return found
}

// isBusPakModifier reports whether t has the name of d, or of an index register.
func (t *term) isBusPakModifier() bool {
	if t.symbol == nil {
		return false
	}
	p := permanent[t.symbol.key]
	return p != nil && p.class == modifier && p.belongsToBusPak()
}

// predefined returns what a name meant in the program's source, unless that defined it.
func (p *Program) predefined(key nameKey) *symbol {
	if p != nil && p.names[key] != nil {
		return p.names[key]
	}
	return permanent[key]
}

// spells reports whether a mnemonic has its value in the program's source.
func (p *Program) spells(m mnemonic) bool {
	key, _ := keyOf(m.name)
	sym := p.predefined(key)
	return sym != nil && sym.value == m.value && !p.defines(m.name)
}
