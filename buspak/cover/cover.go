// Package cover measures which lines of Bus-Pak source were executed, and which
// ways each conditional instruction went.
//
// Add a program to a [Profile], and make [Profile.Record] the machine's trace.
// Package buspaktest does both for tests.
package cover

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/internal/isa"
)

// A Profile gathers counts by source position, so it merges any number of machines
// and assemblies of one file. The zero value is empty and ready for use by many
// goroutines.
type Profile struct {
	mu           sync.Mutex
	instructions map[asm.Position]*instruction
}

type instruction struct {
	pos             asm.Position
	source          string
	conditional     bool
	executed, taken int64
}

// Add makes a program's instructions part of the profile.
func (p *Profile) Add(prog *asm.Program) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.instructions == nil {
		p.instructions = map[asm.Position]*instruction{}
	}
	for addr := range prog.Instructions() {
		if pos := prog.Position(addr); p.instructions[pos] == nil {
			word, _ := prog.Word(addr)
			row := isa.Decode(word)
			p.instructions[pos] = &instruction{pos: pos, source: prog.Line(pos), conditional: row != nil && row.Flow == isa.Conditional}
		}
	}
}

// Record counts one execution, if the instruction is of a program that was added.
func (p *Profile) Record(in buspak.Instruction) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if counts := p.instructions[in.At.Pos]; counts != nil {
		counts.executed++
		if in.Taken {
			counts.taken++
		}
	}
}

// A Summary counts the lines that hold instructions, and two branches for each
// conditional instruction.
type Summary struct {
	Lines, LinesCovered       int
	Branches, BranchesCovered int
}

// Complete reports whether everything was covered.
func (s Summary) Complete() bool { return s.LinesCovered == s.Lines && s.BranchesCovered == s.Branches }

func (s Summary) String() string {
	return fmt.Sprintf("%s lines, %s branches", share(s.LinesCovered, s.Lines), share(s.BranchesCovered, s.Branches))
}

// share rounds down, so that only all is 100%.
func share(part, whole int) string {
	percent := 100
	if whole > 0 {
		percent = 100 * part / whole
	}
	return fmt.Sprintf("%d/%d (%d%%)", part, whole, percent)
}

// Summary returns the totals over all files.
func (p *Profile) Summary() Summary { return summarize(slices.Concat(p.files()...)) }

// A line is the instructions that start on one source line.
type line []instruction

func (l line) executed() int64 {
	return slices.MaxFunc(l, func(a, b instruction) int { return cmp.Compare(a.executed, b.executed) }).executed
}

func summarize(lines []line) (s Summary) {
	for _, l := range lines {
		s.Lines++
		s.LinesCovered += int(min(l.executed(), 1))
		for _, in := range l {
			if in.conditional {
				s.Branches += 2
				s.BranchesCovered += int(min(in.taken, 1) + min(in.executed-in.taken, 1))
			}
		}
	}
	return s
}

// files returns a copy of the counts, as each file's lines in order.
func (p *Profile) files() (files [][]line) {
	p.mu.Lock()
	defer p.mu.Unlock()
	var previous asm.Position
	for _, pos := range slices.SortedFunc(maps.Keys(p.instructions), comparePositions) {
		if files == nil || pos.File != previous.File {
			files, previous = append(files, nil), asm.Position{}
		}
		lines := &files[len(files)-1]
		if *lines == nil || pos.Line != previous.Line {
			*lines = append(*lines, nil)
		}
		last := &(*lines)[len(*lines)-1]
		*last, previous = append(*last, *p.instructions[pos]), pos
	}
	return files
}

func comparePositions(a, b asm.Position) int {
	return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
}
