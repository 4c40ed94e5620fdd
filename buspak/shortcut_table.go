package buspak

import (
	"slices"

	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// A shortcutTable keeps shortcuts true, though a program may rewrite itself. No word
// that one shortcut is made from is written by another. Whatever else may write to
// core begins a new era, and in each era a shortcut is compared with core before use.
type shortcutTable struct {
	era  uint64
	at   []shortcut // by address
	uses []wordUse  // by address
}

// cover makes room for the shortcuts of a program that ends at end.
func (t *shortcutTable) cover(end pdp7.Addr) {
	// The last instruction needs somewhere to go on or skip to.
	if n := int(min(end+2, lastRoomyAddr)); n > len(t.at) {
		t.at, t.uses = make([]shortcut, n), make([]wordUse, isa.UpperMemory)
		for i := range t.at {
			t.at[i].at = pdp7.Addr(i)
		}
	}
}

// find returns nil for an address that the table does not cover.
func (t *shortcutTable) find(addr pdp7.Addr) *shortcut {
	if int(addr) < len(t.at) {
		return &t.at[addr]
	}
	return nil
}

// renew makes s true of what is in core.
func (m *Machine) renew(s *shortcut) {
	if m.core[s.at&addressField] != s.op || operands(m.core[s.at&addressField+1:]) != s.operands ||
		s.kind == edits && !s.memo.isCurrent() {
		m.remake(s)
	}
	s.era = m.shortcuts.era
}

func (m *Machine) remake(s *shortcut) {
	s.op, s.operands, s.kind = m.core[s.at], operands(m.core[s.at+1:]), noShortcut
	end := s.at + 1
	if in := isa.Decode(s.op); in != nil {
		end = s.at + pdp7.Addr(in.Size())
	}
	table := &m.shortcuts
	if s.next, s.skip = table.find(end), table.find(end+1); s.skip == nil {
		return
	}
	if kind := m.findShortcut(s); kind != noShortcut && table.claim(m.core[s.at:end], asCode) {
		s.kind = kind
	}
}

// A wordUse is what shortcuts have claimed a word for.
type wordUse uint8

const (
	asCode wordUse = iota + 1
	asData
)

// claim reserves words for one use, unless any is reserved for the other.
func (t *shortcutTable) claim(words field, use wordUse) bool {
	uses := t.uses[coreWords-cap(words):][:len(words)]
	if slices.Contains(uses, asCode+asData-use) {
		return false
	}
	for i := range uses {
		uses[i] = use
	}
	return true
}
