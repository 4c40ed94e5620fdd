package main

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/decimal"
	"github.com/buspak/sdk/pdp7"
)

var registerName = regexp.MustCompile(`^(ac|x|ctr|sw)(1[0-5]|[1-9])$`)

// parseRegister reads a name such as ac1. A label of the program comes first.
func (d *debugger) parseRegister(name string) (kind string, n int, ok bool) {
	match := registerName.FindStringSubmatch(strings.ToLower(name))
	if _, isLabel := d.Program().Lookup(name); match == nil || isLabel && match[1] != "x" {
		return "", 0, false
	}
	n, _ = strconv.Atoi(match[2])
	return match[1], n, true
}

func registerText(regs *buspak.Registers, kind string, n int) string {
	switch kind {
	case "ac":
		return regs.Accumulator[n].String() + map[bool]string{true: " (overflow)"}[regs.Overflow[n]]
	case "x":
		return strconv.Itoa(regs.Index[n].Int())
	case "ctr":
		return strconv.Itoa(int(regs.Counter[n]))
	}
	return map[bool]string{false: "off", true: "on"}[regs.ProgramSwitch[n]]
}

func (d *debugger) registers(context.Context, string) error {
	regs := d.Registers()
	for _, kind := range []string{"ac", "x", "ctr", "sw"} {
		for n := 1; n < len(regs.Index); n++ {
			if text := registerText(regs, kind, n); text != registerText(new(buspak.Registers), kind, n) {
				d.printf("%s%d = %s\n", kind, n, text)
			}
		}
	}
	if regs.DoubleIndex != 0 {
		d.printf("double index = x%d\n", regs.DoubleIndex)
	}
	return nil
}

// parseField reads "LABEL [N]". The length defaults to what the label reserves.
func (d *debugger) parseField(operands string) (label string, n int, err error) {
	label, length := cutWord(operands)
	symbol, _ := d.Program().Lookup(label)
	n, err = parseCount(length, max(symbol.Size, 1))
	return label, n, err
}

var looksNumeric = regexp.MustCompile(`^[0-9]+[0-9?!A-R]$`)

func (d *debugger) print(_ context.Context, operands string) error {
	if kind, n, ok := d.parseRegister(operands); ok {
		d.printf("%s = %s\n", operands, registerText(d.Registers(), kind, n))
		return nil
	}
	label, n, err := d.parseField(operands)
	if err != nil {
		return err
	}
	text, err := d.Text(label, n)
	if err != nil {
		return err
	}
	d.printf("%s = %q", label, text)
	if number, err := d.Number(label, n); err == nil && looksNumeric.MatchString(text) {
		d.printf(" (%d)", number)
	} else if addr, err := d.Address(label); err == nil && n == 1 {
		d.printf(" (word %v)", d.CPU().Core[addr])
	}
	d.printf("\n")
	return nil
}

func (d *debugger) set(_ context.Context, operands string) error {
	name, value := cutWord(operands)
	kind, n, ok := d.parseRegister(name)
	if !ok {
		if unquoted, err := strconv.Unquote(value); err == nil {
			value = unquoted
		}
		return d.SetText(name, utf8.RuneCountInString(value), value)
	}
	limits := map[string][2]int64{"ac": {-decimal.Max, decimal.Max}, "x": {-0o377777, 0o377777}, "ctr": {0, 0o777777}, "sw": {0, 1}}[kind]
	number, err := strconv.ParseInt(value, 10, 64)
	if err != nil || number < limits[0] || number > limits[1] {
		return fmt.Errorf("%s takes a number from %d to %d", name, limits[0], limits[1])
	}
	switch regs := d.Registers(); kind {
	case "ac":
		regs.Accumulator[n], _ = decimal.New(number)
	case "x":
		regs.Index[n] = pdp7.FromInt(int(number))
	case "ctr":
		regs.Counter[n] = pdp7.Word(number)
	default:
		regs.ProgramSwitch[n] = number == 1
	}
	return nil
}

func (d *debugger) list(_ context.Context, place string) error {
	const around = 4
	next := d.Next().At
	centre := next
	if place != "" {
		addr, err := d.instructionAt(place)
		if err != nil {
			return err
		}
		centre = buspak.Location{Addr: addr, Pos: d.Program().Position(addr)}
	}
	if !centre.Pos.IsValid() {
		return fmt.Errorf("there is no source for %v", centre)
	}
	pos := centre.Pos
	for pos.Line = max(pos.Line-around, 1); pos.Line <= centre.Pos.Line+around; pos.Line++ {
		marker, text := "  ", ""
		if slices.ContainsFunc(d.breakpoints, func(addr pdp7.Addr) bool { return d.Program().Position(addr).Line == pos.Line }) {
			marker = "* "
		}
		if pos.File == next.Pos.File && pos.Line == next.Pos.Line {
			marker = marker[:1] + ">"
		}
		for _, prog := range d.programs {
			text += prog.Line(pos)
		}
		d.printf("%s\n", strings.TrimRight(fmt.Sprintf("%s%5d\t%s", marker, pos.Line, text), "\t"))
	}
	return nil
}

func (d *debugger) stack(context.Context, string) error {
	for _, frame := range d.CallStack() {
		if frame.Caller == (buspak.Location{}) {
			d.printf("%s, called from the debugger\n", frame.Label)
		} else {
			d.printf("%s, called at %v\n", frame.Label, frame.Caller)
		}
	}
	return nil
}
