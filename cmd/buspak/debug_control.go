package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/pdp7"
)

// parseCount reads an optional positive number.
func parseCount(text string, otherwise int) (int, error) {
	if text == "" {
		return otherwise, nil
	}
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		return 0, fmt.Errorf("%q is not a positive number", text)
	}
	return n, nil
}

func (d *debugger) step(ctx context.Context, operands string) error {
	n, err := parseCount(operands, 1)
	if err != nil {
		return err
	}
	defer context.AfterFunc(ctx, d.Pause)()
	end := d.Steps() + int64(n)
	return d.advance(func() (buspak.Stop, error) { return d.Step(int(end - d.Steps())) })
}

func (d *debugger) next(ctx context.Context, _ string) error {
	return d.advance(func() (buspak.Stop, error) { return d.StepOver(ctx) })
}

func (d *debugger) resume(ctx context.Context, _ string) error {
	return d.advance(func() (buspak.Stop, error) { return d.Run(ctx) })
}

func (d *debugger) call(ctx context.Context, label string) error {
	d.atStop = false
	called := false
	return d.advance(func() (buspak.Stop, error) {
		if called {
			return d.Run(ctx)
		}
		called = true
		return d.Call(ctx, label)
	})
}

func (d *debugger) jump(_ context.Context, label string) error {
	if err := d.Jump(label); err != nil {
		return err
	}
	d.showNext()
	return nil
}

func (d *debugger) back(_ context.Context, operands string) error {
	n, err := parseCount(operands, 1)
	if err != nil {
		return err
	}
	for range n {
		if !d.StepBack() {
			d.printf("the history goes back no further\n")
			break
		}
		d.atStop = false
	}
	d.showNext()
	return nil
}

// instructionAt finds the first instruction at or after a line number or a label,
// so that the label of a method 1 subroutine means its first instruction.
func (d *debugger) instructionAt(place string) (pdp7.Addr, error) {
	prog := d.Program()
	if line, err := strconv.Atoi(place); err == nil && place[0] != '0' {
		best, bestLine := pdp7.Addr(0), 0
		for addr := range prog.Instructions() {
			if at := prog.Position(addr).Line; at >= line && (bestLine == 0 || at < bestLine) {
				best, bestLine = addr, at
			}
		}
		if bestLine == 0 {
			return 0, fmt.Errorf("there is no instruction at or after line %d", line)
		}
		return best, nil
	}
	if place == "" {
		return 0, errors.New("give a label, a line number, or an octal address with a leading 0")
	}
	addr, err := d.Address(place)
	if err != nil {
		return 0, err
	}
	for _, prog := range d.programs {
		if word, ok := prog.Word(addr); ok && word == 0 {
			return addr + 1, nil
		}
	}
	return addr, nil
}

func (d *debugger) setBreakpoint(_ context.Context, place string) error {
	listed := d.breakpoints
	if place != "" {
		addr, err := d.instructionAt(place)
		if err != nil {
			return err
		}
		if listed = []pdp7.Addr{addr}; !slices.Contains(d.breakpoints, addr) {
			d.breakpoints = append(d.breakpoints, addr)
		}
		d.SetBreakpoint(addr, true)
	}
	for _, addr := range listed {
		d.printf("breakpoint at %v\n", buspak.Location{Addr: addr, Pos: d.Program().Position(addr)})
	}
	return nil
}

func (d *debugger) deleteBreakpoint(_ context.Context, place string) error {
	addr, err := d.instructionAt(place)
	if err != nil {
		return err
	}
	i := slices.Index(d.breakpoints, addr)
	if i < 0 {
		return fmt.Errorf("there is no breakpoint at %s", place)
	}
	d.breakpoints = slices.Delete(d.breakpoints, i, i+1)
	d.SetBreakpoint(addr, false)
	return nil
}

func (d *debugger) watch(_ context.Context, operands string) error {
	label, n, err := d.parseField(operands)
	if err != nil {
		return err
	}
	return d.Watch(label, n)
}

func (d *debugger) unwatch(_ context.Context, label string) error { return d.Watch(label, 0) }

func (d *debugger) switches(_ context.Context, list string) error {
	named := map[string]buspak.Switches{"reread": buspak.Reread, "repunch": buspak.Repunch, "none": 0}
	if list != "" {
		var up buspak.Switches
		for item := range strings.FieldsSeq(strings.ReplaceAll(list, ",", " ")) {
			s, ok := named[item]
			if !ok {
				var err error
				if s, err = parseSense(item); err != nil {
					return err
				}
			}
			up |= s
		}
		d.SetSwitches(up)
	}
	var up []string
	for _, name := range []string{"reread", "repunch"} {
		if d.Switches()&named[name] != 0 {
			up = append(up, name)
		}
	}
	for n := 1; buspak.Sense(n) != 0; n++ {
		if d.Switches()&buspak.Sense(n) != 0 {
			up = append(up, strconv.Itoa(n))
		}
	}
	d.printf("switches up: %v; lights: %v\n", up, d.Lights())
	return nil
}

func (d *debugger) typeLine(_ context.Context, text string) error {
	_, err := fmt.Fprintln(&d.keyboard, text)
	return err
}
