package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/pdp7"
)

var errNoSource = errors.New("there is no source there")

// linePlace is [FILE:]LINE. A number with a leading 0 is an octal address instead.
var linePlace = regexp.MustCompile(`^(?:(.+):)?([1-9][0-9]{0,8})$`)

// instructionAt finds the first instruction at or after a line or a label, so that
// the label of a method 1 subroutine means its first instruction.
func (d *debugger) instructionAt(place string) (buspak.Location, error) {
	if match := linePlace.FindStringSubmatch(place); match != nil {
		line, _ := strconv.Atoi(match[2])
		return d.instructionFrom(match[1], line)
	}
	addr, err := d.Address(place)
	if err != nil {
		return buspak.Location{}, err
	}
	prog := d.programWith(place)
	if isAddress := place[0] == '0'; !isAddress {
		word, isLoaded := prog.Word(addr)
		if symbol, _ := prog.Lookup(place); symbol.Size > 0 && !isLoaded {
			return buspak.Location{}, fmt.Errorf("%s is a field, not an instruction", place)
		}
		if isLoaded && word == 0 && isInstruction(prog, addr+1) {
			addr++
		}
	}
	return buspak.Location{Addr: addr, Pos: prog.Position(addr)}, nil
}

func isInstruction(prog *asm.Program, addr pdp7.Addr) bool {
	return slices.Contains(slices.Collect(prog.Instructions()), addr)
}

// programWith returns the program whose label the machine takes a name for.
func (d *debugger) programWith(label string) *asm.Program {
	for _, prog := range d.programs {
		if _, err := prog.Eval(label); err == nil {
			return prog
		}
	}
	return d.programs[0]
}

// programIn returns the program of a source file, which is the main one for "".
func (d *debugger) programIn(file string) *asm.Program {
	paths := slices.Concat([]string{d.options.program}, d.options.overlays)
	i := slices.Index(paths, file)
	if i < 0 {
		i = slices.IndexFunc(paths, func(path string) bool { return file == "" || filepath.Base(path) == file })
	}
	if i < 0 {
		return nil
	}
	return d.programs[i]
}

func (d *debugger) instructionFrom(file string, line int) (best buspak.Location, err error) {
	prog := d.programIn(file)
	if prog == nil {
		return best, fmt.Errorf("%s is not the program or one of its overlays", file)
	}
	for addr := range prog.Instructions() {
		if pos := prog.Position(addr); pos.Line >= line && (!best.Pos.IsValid() || pos.Line < best.Pos.Line) {
			best = buspak.Location{Addr: addr, Pos: pos}
		}
	}
	if !best.Pos.IsValid() {
		return best, fmt.Errorf("there is no instruction at or after line %d", line)
	}
	return best, nil
}

func sameLine(a, b asm.Position) bool { return a.File == b.File && a.Line == b.Line }

func (d *debugger) showNext() {
	in := d.Next()
	pos := in.At.Pos
	if !pos.IsValid() {
		d.printf("%v: %s\n", in.At, d.spell(in))
		return
	}
	text := strings.Join(strings.Fields(in.Source), " ")
	if sameLine(d.programIn(pos.File).Position(in.At.Addr-1), pos) {
		text += fmt.Sprintf(" [at %s]", d.spell(in))
	}
	d.printf("%s:%d: %s\n", pos.File, pos.Line, text)
}

// lineAt is like instructionAt, but also finds lines that hold no instruction.
func (d *debugger) lineAt(place string) (asm.Position, error) {
	if place == "" {
		return d.Next().At.Pos, nil
	}
	if symbol, _ := d.programWith(place).Lookup(place); symbol.Pos.IsValid() {
		return symbol.Pos, nil
	}
	if match := linePlace.FindStringSubmatch(place); match != nil {
		first, err := d.instructionFrom(match[1], 1)
		first.Pos.Line, _ = strconv.Atoi(match[2])
		return first.Pos, err
	}
	at, err := d.instructionAt(place)
	return at.Pos, err
}

func (d *debugger) list(_ context.Context, place string) error {
	const around = 4
	centre, err := d.lineAt(place)
	if err != nil {
		return err
	} else if !centre.IsValid() {
		return errNoSource
	}
	prog, next := d.programIn(centre.File), d.Next().At.Pos
	pos, last := centre, centre
	// Past the end of the file every line is empty.
	for last.Line += around; last.Line >= centre.Line-around && prog.Line(last) == ""; {
		last.Line--
	}
	if pos.Line = max(pos.Line-around, 1); last.Line < pos.Line {
		return errNoSource
	}
	for ; pos.Line <= last.Line; pos.Line++ {
		marks := []byte("  ")
		if slices.ContainsFunc(d.breakpoints, func(at buspak.Location) bool { return sameLine(at.Pos, pos) }) {
			marks[0] = '*'
		}
		if sameLine(next, pos) {
			marks[1] = '>'
		}
		d.printf("%s\n", strings.TrimRight(fmt.Sprintf("%s%5d\t%s", marks, pos.Line, prog.Line(pos)), "\t"))
	}
	return nil
}

func (d *debugger) stack(context.Context, string) error {
	for _, frame := range d.CallStack() {
		name := cmp.Or(frame.Label, frame.Subroutine.String())
		if frame.Caller == (buspak.Location{}) {
			d.printf("%s, called from the debugger\n", name)
		} else {
			d.printf("%s, called at %v\n", name, frame.Caller)
		}
	}
	return nil
}
