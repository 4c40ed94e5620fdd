package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/pdp7"
)

type processorOptions struct {
	program, reader                string
	punch                          output
	readIn, start, stopAt, console octal
	pdp4                           bool
	coreK                          int
	maxSteps                       uint64
}

func (p *process) pdp7(ctx context.Context, args []string) (err error) {
	address := octal{bits: 15}
	o := processorOptions{readIn: address, start: address, stopAt: address, console: octal{bits: 18}}
	flags := newFlagSet("pdp7")
	flags.Var(&o.readIn, "readin", "load the file as a hardware read-in tape at `address`")
	flags.Var(&o.start, "start", "start at `address` (default the program's own)")
	flags.Var(&o.stopAt, "break", "stop on reaching `address`")
	flags.Var(&o.console, "switches", "set the console's switches to `word`")
	flags.StringVar(&o.reader, "reader", "", "put `file` in the paper tape reader")
	flags.StringVar(&o.punch.path, "punch", "", "punch paper tape to `file`")
	flags.BoolVar(&o.pdp4, "pdp4", false, "be a PDP-4")
	flags.IntVar(&o.coreK, "core", 8, "have `k` thousand words of core: 4, 8 and so on to 32")
	flags.Uint64Var(&o.maxSteps, "max-steps", 0, "fail after `n` instructions, in decimal (default no limit)")
	operands, err := p.parse(flags, "TAPE-OR-SOURCE", args)
	if err != nil {
		return err
	}
	o.program = operands[0]
	if err := o.validate(); err != nil {
		return err
	}
	if err := p.checkDistinct([]string{o.program, o.reader}, []string{o.punch.path}); err != nil {
		return err
	}

	surviveBrokenPipe()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var files openFiles
	defer files.closeInto(&err)
	punch := bufio.NewWriter(&o.punch)
	cpu, err := p.loadProcessor(ctx, &o, &files, punch)
	if err != nil {
		return err
	}
	if err := p.create(&files, false, &o.punch); err != nil {
		return err
	}
	defer cancelOn(cancel, stopSignals()...)()
	stop, err := cpu.Run(ctx, int64(min(o.maxSteps, math.MaxInt64)))
	if flushErr := punch.Flush(); flushErr != nil {
		err = flushErr
	}
	return p.reportHalt(cpu, stop, err)
}

func (o *processorOptions) validate() error {
	if o.coreK < 4 || o.coreK > 32 || o.coreK%4 != 0 {
		return usagef("-core must be 4, 8 and so on to 32")
	}
	for _, addr := range []octal{o.readIn, o.start, o.stopAt} {
		if int(addr.value) >= o.coreK*1024 {
			return usagef("the address %o is beyond %dK of core; see -core", uint32(addr.value), o.coreK)
		}
	}
	return nil
}

func (p *process) loadProcessor(ctx context.Context, o *processorOptions, files *openFiles, punch io.Writer) (*pdp7.CPU, error) {
	tapes := []string{o.reader}
	if o.readIn.given {
		tapes = []string{o.program, o.reader}
	}
	var readers []io.Reader
	for _, path := range tapes {
		if path == "" {
			continue
		}
		r, err := p.open(files, path)
		if err != nil {
			return nil, err
		}
		readers = append(readers, interruptible(ctx, r))
	}
	config := pdp7.Config{CoreSize: o.coreK * 1024, FastIO: true, Reader: bufio.NewReader(io.MultiReader(readers...)), Punch: punch}
	if o.pdp4 {
		config.Model = pdp7.PDP4
	}
	var keys *keyboard
	if o.program != standardStream && o.reader != standardStream {
		keys = newKeyboard(p.stdin, p.interactive)
	}
	p.connectTeletype(&config, keys)
	cpu, err := pdp7.New(config)
	if err != nil {
		return nil, usageError{err}
	}

	hasStart, err := p.loadCore(o, cpu)
	if err != nil {
		return nil, err
	}
	if o.start.given {
		cpu.PC = pdp7.Addr(o.start.value)
	} else if !hasStart {
		return nil, fmt.Errorf("%s has no start address; give one with -start", o.program)
	}
	cpu.Switches = o.console.value
	cpu.SetBreakpoint(pdp7.Addr(o.stopAt.value), o.stopAt.given)
	return cpu, nil
}

func (p *process) loadCore(o *processorOptions, cpu *pdp7.CPU) (hasStart bool, err error) {
	if o.readIn.given {
		halted, err := cpu.ReadIn(pdp7.Addr(o.readIn.value))
		if err != nil {
			return false, fmt.Errorf("%s: %w", o.program, err)
		}
		return !halted, nil
	}
	prog, err := p.loadProgram(asm.Config{}, o.program)
	if err != nil {
		return false, err
	}
	if _, end := prog.Bounds(); int(end) > len(cpu.Core) {
		return false, fmt.Errorf("%s reaches %v, beyond %dK of core; see -core", o.program, end-1, len(cpu.Core)/1024)
	}
	prog.Load(cpu.Core)
	cpu.PC, hasStart = prog.Start()
	return hasStart, nil
}

func processorState(cpu *pdp7.CPU) string {
	link := 0
	if cpu.Link {
		link = 1
	}
	return fmt.Sprintf("PC=%v AC=%v L=%d", cpu.PC, cpu.AC, link)
}

func (p *process) reportHalt(cpu *pdp7.CPU, stop pdp7.Stop, err error) error {
	state := fmt.Sprintf("%s steps=%d", processorState(cpu), stop.Steps)
	switch {
	case errors.Is(err, context.Canceled):
		return interruption{state}
	case err != nil:
		return fmt.Errorf("%s: %w", state, err)
	case stop.Reason == pdp7.StepLimit:
		return fmt.Errorf("%s: step limit reached", state)
	case stop.Reason == pdp7.Starved:
		return fmt.Errorf("%s: the program is waiting for input that has ended", state)
	}
	p.stdout.startLine()
	_, err = fmt.Fprintln(p.stdout, state)
	return err
}
