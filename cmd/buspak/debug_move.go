package main

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/device"
)

// stepsBetweenLooks keeps a long "step" quick to answer Ctrl-C.
const stepsBetweenLooks = 4096

// A move is a way to run the machine. It comes in legs, since a deck may need
// loading or a checkpoint may come on the way.
type move struct {
	leg    func(taken int64) (buspak.Stop, error) // given the steps taken so far
	isOver func(taken int64) bool                 // nil if only a stop ends it
	limit  int64                                  // in steps; 0 for none
}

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
	return d.proceed(ctx, move{
		leg: func(taken int64) (buspak.Stop, error) {
			if taken == 0 {
				return d.Step(1) // which passes a breakpoint where the machine stands
			}
			return d.Step(int(min(int64(n)-taken, stepsBetweenLooks)))
		},
		isOver: func(taken int64) bool { return taken == int64(n) },
	})
}

func (d *debugger) next(ctx context.Context, _ string) error {
	depth := len(d.CallStack())
	return d.proceed(ctx, move{
		leg:    func(int64) (buspak.Stop, error) { return d.StepOver(ctx) },
		isOver: func(taken int64) bool { return taken > 0 && len(d.CallStack()) <= depth },
		limit:  d.options.machine.MaxSteps,
	})
}

func (d *debugger) resume(ctx context.Context, _ string) error {
	return d.proceed(ctx, move{
		leg:   func(int64) (buspak.Stop, error) { return d.Run(ctx) },
		limit: d.options.machine.MaxSteps,
	})
}

// call is no CONTINUE, so it changes no reel, and returns to any STOP that it left.
func (d *debugger) call(ctx context.Context, label string) error {
	called := false
	_, err := d.perform(ctx, move{
		leg: func(int64) (buspak.Stop, error) {
			if called {
				return d.Run(ctx)
			}
			called = true
			return d.Call(ctx, label)
		},
		limit: d.options.machine.MaxSteps,
	})
	return err
}

// proceed makes a move from where the program stands.
func (d *debugger) proceed(ctx context.Context, m move) error {
	if d.atStop {
		if err := d.changeReels(); err != nil {
			return err
		}
	}
	stop, err := d.perform(ctx, m)
	d.atStop = stop.Reason == buspak.Stopped || stop.Reason == buspak.Halted
	return err
}

// perform makes a move, and says how it ended.
func (d *debugger) perform(ctx context.Context, m move) (buspak.Stop, error) {
	stop, err := d.runLegs(ctx, m)
	switch {
	case errors.Is(err, context.Canceled):
		d.printf("interrupted\n")
		err = nil
	case err != nil:
		return stop, explain(err)
	case stop.Reason == buspak.Returned:
		d.printf("returned by exit %d\n", stop.Exit)
	case stop.Reason == buspak.Breakpoint:
		d.printf("breakpoint\n")
	case stop.Reason == buspak.Watchpoint:
		d.printf("%v\n", stop)
		err = d.showField(stop.Watch, d.watches[stop.Watch])
	case errors.Is(stop.Err, device.ErrNoKey):
		d.printf("waiting at %v for a key; use \"type\"\n", stop.At)
	case stop.Reason != buspak.Stepped:
		d.printf("%s\n", d.describe(stop))
	}
	d.showNext()
	return stop, err
}

func (d *debugger) runLegs(ctx context.Context, m move) (buspak.Stop, error) {
	for start := d.Steps(); ; {
		stop, err := m.leg(d.Steps() - start)
		switch taken := d.Steps() - start; {
		case err != nil, stop.Reason != buspak.Stepped && !d.attend(stop):
			return stop, err
		case m.isOver != nil && m.isOver(taken):
			return buspak.Stop{Reason: buspak.Stepped}, nil
		case ctx.Err() != nil:
			return buspak.Stop{}, ctx.Err()
		case m.limit > 0 && taken >= m.limit:
			return buspak.Stop{}, d.stepLimitFault(taken)
		}
	}
}

func (d *debugger) jump(_ context.Context, place string) error {
	at, err := d.instructionAt(place)
	if err != nil {
		return err
	}
	if err := d.Jump("0" + at.Addr.String()); err != nil {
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
