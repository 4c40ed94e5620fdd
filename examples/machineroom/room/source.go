package room

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/pdp7"
)

const maxSourceBytes = 256 << 10 // more would make the editor slow

// source is the text in the editor, and what the assembler made of it.
type source struct {
	name, text  string
	program     *asm.Program
	problems    []Problem
	starts      map[int]pdp7.Addr // each line's first instruction
	breakpoints []int             // lines
}

// A Problem is an error or a warning of the assembler.
type Problem struct {
	Line    int    `json:"line"`
	Text    string `json:"text"`
	Warning bool   `json:"warning"`
}

// LoadSource replaces the program with the one in a file. After an error the room
// is as it was.
func (r *Room) LoadSource(name string, data []byte) error {
	switch {
	case len(data) == 0:
		return fmt.Errorf("%s is empty", name)
	case len(data) > maxSourceBytes:
		return fmt.Errorf("%s is over the limit of %d KiB for a source", name, maxSourceBytes>>10)
	case !utf8.Valid(data) || slices.Contains(data, 0):
		return fmt.Errorf("%s is not UTF-8 text", name)
	}
	r.source = source{name: name}
	r.Edit(plainLines(data))
	return nil
}

// plainLines gives text the line ends that an editor would.
func plainLines(data []byte) string {
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimPrefix(string(data), "\ufeff"))
}

// Edit assembles a new text of the program, and ends any job in progress.
// Breakpoints move with their lines.
func (r *Room) Edit(text string) {
	s := &r.source
	s.breakpoints = follow(s.breakpoints, s.text, text)
	s.text = text
	s.assemble()
	r.load()
}

func (s *source) assemble() {
	program, err := asm.Assemble(s.name, []byte(s.text))
	s.program, s.problems, s.starts = program, nil, map[int]pdp7.Addr{}
	diagnostics, _ := errors.AsType[asm.ErrorList](err)
	if err == nil {
		diagnostics = program.Warnings()
		for addr := range program.Instructions() {
			line := program.Position(addr).Line
			if _, seen := s.starts[line]; !seen {
				s.starts[line] = addr
			}
		}
	}
	for _, d := range diagnostics {
		s.problems = append(s.problems, Problem{d.Pos.Line, fmt.Sprintf("%s: %s", d.Code, d.Msg), d.Warning})
	}
}

// verdict points to the first error of a source that does not assemble.
func (s *source) verdict() string {
	for _, p := range s.problems {
		if !p.Warning && p.Line > 0 {
			return fmt.Sprintf("The program does not assemble: see line %d.", p.Line)
		}
	}
	return "The program does not assemble."
}

// follow returns where lines are after an edit, leaving out those it deleted.
func follow(lines []int, before, after string) (moved []int) {
	was, is := strings.Split(before, "\n"), strings.Split(after, "\n")
	shorter, head, tail := min(len(was), len(is)), 0, 0
	for head < shorter && was[head] == is[head] {
		head++
	}
	for head+tail < shorter && was[len(was)-1-tail] == is[len(is)-1-tail] {
		tail++
	}
	for _, line := range lines {
		if line > len(was)-tail {
			moved = append(moved, line+len(is)-len(was))
		} else if line <= len(is)-tail {
			moved = append(moved, line)
		}
	}
	return moved
}

// ToggleBreakpoint sets or clears the breakpoint of a line. A line that has no
// instruction stands for the next one that has.
func (r *Room) ToggleBreakpoint(line int) error {
	s := &r.source
	if s.program != nil && !slices.Contains(s.breakpoints, line) {
		lines := slices.Sorted(maps.Keys(s.starts))
		i, _ := slices.BinarySearch(lines, line)
		if i == len(lines) {
			return fmt.Errorf("there is no instruction to stop at from line %d on", line)
		}
		line = lines[i]
	}
	if i, set := slices.BinarySearch(s.breakpoints, line); set {
		s.breakpoints = slices.Delete(s.breakpoints, i, i+1)
	} else {
		s.breakpoints = slices.Insert(s.breakpoints, i, line)
	}
	r.armBreakpoints()
	return nil
}

func (r *Room) armBreakpoints() {
	if r.machine == nil {
		return
	}
	for line, addr := range r.source.starts {
		r.machine.SetBreakpoint(addr, slices.Contains(r.source.breakpoints, line))
	}
}
