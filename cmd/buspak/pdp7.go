package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/transform"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/device"
	"github.com/buspak/sdk/pdp7"
)

type processorOptions struct {
	program, reader, punch         string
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
	flags.StringVar(&o.punch, "punch", "", "punch paper tape to `file`")
	flags.BoolVar(&o.pdp4, "pdp4", false, "be a PDP-4")
	flags.IntVar(&o.coreK, "core", 8, "have `k` thousand words of core: 4, 8 and so on to 32")
	flags.Uint64Var(&o.maxSteps, "max-steps", 0, "fail after `n` instructions, in decimal (default no limit)")
	operands, err := p.parse(flags, "TAPE-OR-SOURCE", args)
	if err != nil {
		return err
	}
	o.program = operands[0]
	if err := p.checkDistinct([]string{o.program, o.reader}, []string{o.punch}); err != nil {
		return err
	}
	ctx, stop := interruptible(ctx)
	defer stop()

	var files openFiles
	defer files.closeInto(&err)
	var frames lateWriter
	punch := bufio.NewWriter(&frames)
	cpu, err := p.loadProcessor(&o, &files, punch)
	if err != nil {
		return err
	}
	outputs, err := p.create(&files, false, o.punch)
	if err != nil {
		return err
	}
	frames.Writer = outputs[0]
	return errors.Join(p.runProcessor(ctx, cpu, o.maxSteps), punch.Flush())
}

func (p *process) loadProcessor(o *processorOptions, files *openFiles, punch io.Writer) (*pdp7.CPU, error) {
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
		readers = append(readers, r)
	}
	config := pdp7.Config{CoreSize: o.coreK * 1024, FastIO: true, Reader: bufio.NewReader(io.MultiReader(readers...)), Punch: punch}
	p.connectTeletype(&config, o.pdp4)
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

func (p *process) connectTeletype(config *pdp7.Config, pdp4 bool) {
	keyboard := newKeyboard(p.stdin, p.interactive)
	config.Teleprinter = p.stdout
	var keys io.Reader = keyboard
	if pdp4 {
		config.Model = pdp7.PDP4
		config.Teleprinter = transform.NewWriter(p.stdout, charset.Teletype.NewDecoder())
		keys = &fiveBitKeys{text: keyboard, encoder: charset.Teletype.NewEncoder()}
	}
	config.Keyboard = readerFunc(func(key []byte) (int, error) {
		n, err := keys.Read(key)
		if errors.Is(err, device.ErrNoKey) {
			return 0, nil
		}
		if n > 0 && key[0] == '\n' && !pdp4 {
			key[0] = '\r'
		}
		return n, err
	})
}

// fiveBitKeys encodes keys one at a time. A transform.Reader would take the first
// device.ErrNoKey as final.
type fiveBitKeys struct {
	text    io.Reader
	encoder transform.Transformer
	codes   []byte
}

func (k *fiveBitKeys) Read(p []byte) (int, error) {
	if len(k.codes) == 0 {
		var key [1]byte
		if n, err := k.text.Read(key[:]); n == 0 {
			return 0, err
		}
		codes := make([]byte, 8)
		n, _, err := k.encoder.Transform(codes, key[:], true)
		if err != nil {
			return 0, err
		}
		k.codes = codes[:n]
	}
	n := copy(p, k.codes)
	k.codes = k.codes[n:]
	return n, nil
}

func (p *process) runProcessor(ctx context.Context, cpu *pdp7.CPU, maxSteps uint64) error {
	stop, err := cpu.Run(ctx, maxSteps)
	link := 0
	if cpu.Link {
		link = 1
	}
	state := fmt.Sprintf("PC=%v AC=%v L=%d steps=%d", cpu.PC, cpu.AC, link, stop.Steps)
	switch {
	case ctx.Err() != nil:
		return interruption{state}
	case err != nil:
		return fmt.Errorf("%s: %w", state, err)
	case stop.Reason == pdp7.StepLimit:
		return fmt.Errorf("%s: step limit reached", state)
	case stop.Reason == pdp7.Starved:
		return fmt.Errorf("%s: the program is waiting for input that has ended", state)
	}
	_, err = fmt.Fprintln(p.stdout, state)
	return err
}
