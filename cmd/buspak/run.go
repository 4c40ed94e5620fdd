package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/buspak/cover"
	"github.com/buspak/sdk/device"
)

// A runner takes a job to its end.
type runner struct {
	*job
	keyboard  *keyboard
	progress  *progress
	continues uint64
	maxSteps  uint64
}

func (p *process) run(ctx context.Context, args []string) (err error) {
	var (
		o                   jobOptions
		r                   runner
		trace, showCoverage bool
		lcov                string
	)
	flags := newFlagSet("run")
	o.define(flags)
	flags.Uint64Var(&r.continues, "continue", 0, "press CONTINUE at the first `n` STOPs")
	flags.Uint64Var(&r.maxSteps, "max-steps", 0, "fail after `n` instructions (default no limit)")
	flags.BoolVar(&trace, "trace", false, "list each instruction on standard error")
	flags.BoolVar(&showCoverage, "cover", false, "report the source's coverage on standard error")
	flags.StringVar(&lcov, "lcov", "", "write the source's coverage to `file`, as LCOV")
	operands, err := p.parse(flags, "PROGRAM", args)
	if err != nil {
		return err
	}
	o.program, o.otherOutputs = operands[0], []string{lcov}

	var keys io.Reader
	if inputs, _ := o.files(); slices.Contains(inputs, standardStream) {
		p.interactive = false // standard input is spoken for
	} else {
		r.keyboard = newKeyboard(p.stdin, p.interactive)
		keys = r.keyboard
	}
	if p.stderrIsTerminal && !trace {
		r.progress = newProgress(p)
		defer r.progress.erase()
	}
	r.job, err = p.startJob(&o, keys)
	defer r.close(&err)
	if err != nil {
		return err
	}

	var coverage *cover.Profile
	if showCoverage || lcov != "" {
		coverage = new(cover.Profile)
		for _, prog := range r.programs {
			coverage.Add(prog)
		}
	}
	r.observe(trace, coverage)
	ctx, stop := interruptible(ctx)
	defer stop()
	err = r.toEnd(ctx)
	if showCoverage {
		err = errors.Join(err, coverage.WriteText(p.stderr))
	}
	return errors.Join(err, p.writeWhole(lcov, coverage.WriteLCOV))
}

func (r *runner) observe(trace bool, coverage *cover.Profile) {
	if !trace && coverage == nil {
		return
	}
	r.SetTrace(func(in buspak.Instruction) {
		if coverage != nil {
			coverage.Record(in)
		}
		if trace && in.Taken {
			fmt.Fprintf(r.stderr, "%v: %v, taken\n", in.At, in)
		} else if trace {
			fmt.Fprintf(r.stderr, "%v: %v\n", in.At, in)
		}
	})
}

func (r *runner) toEnd(ctx context.Context) error {
	defer context.AfterFunc(ctx, r.Pause)()
	defer r.progress.every(r.Pause)()
	for {
		if ctx.Err() != nil {
			return interruption{r.Next().At.String()}
		}
		steps := uint64(math.MaxInt32)
		if r.maxSteps > 0 {
			if steps = min(steps, r.maxSteps-uint64(r.Steps())); steps == 0 {
				return fmt.Errorf("%v: %w after %d instructions", r.Next().At, buspak.ErrStepLimit, r.maxSteps)
			}
		}
		stop, err := r.Step(int(steps))
		switch {
		case err != nil:
			return explain(err)
		case stop.Reason == buspak.Stepped, stop.Reason == buspak.Paused:
			r.progress.show(r.Machine)
		case errors.Is(stop.Err, device.ErrNoKey):
			r.keyboard.wait(ctx)
		case !r.attend(stop):
			if more, err := r.decide(ctx, stop); !more {
				return err
			}
		}
	}
}

// decide reports whether to press CONTINUE.
func (r *runner) decide(ctx context.Context, stop buspak.Stop) (bool, error) {
	isWait := stop.Reason == buspak.Waiting
	switch {
	case !isWait && r.continues > 0:
		r.continues--
	case r.interactive && (!isWait || errors.As(stop.Err, new(buspak.Message))):
		r.logf("%s", r.describe(stop))
		if r.ask(ctx) {
			break
		} else if ctx.Err() != nil {
			return false, interruption{stop.At.String()}
		} else if isWait {
			return false, errors.New("the job was left waiting")
		}
		return false, nil
	case isWait:
		return false, errors.New(r.describe(stop))
	default:
		r.logf("%s", r.describe(stop))
		return false, nil
	}
	if isWait {
		return true, nil
	}
	if err := r.changeReels(); err != nil {
		return false, fmt.Errorf("%v: %w", stop, err)
	}
	return true, nil
}

func (r *runner) ask(ctx context.Context) bool {
	answers := bufio.NewReader(r.keyboard.blocking(ctx))
	for {
		fmt.Fprint(r.stderr, `Continue? [y, N, or "sense 1,3" to set switches first] `)
		answer, err := answers.ReadString('\n')
		answer = strings.ToLower(strings.TrimSpace(answer))
		list, isSense := strings.CutPrefix(answer, "sense")
		if err != nil || !isSense {
			return err == nil && (answer == "y" || answer == "yes")
		}
		if up, err := parseSense(list); err != nil {
			r.logf("%v", err)
		} else {
			r.SetSwitches(up)
		}
	}
}
