package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/device"
	"github.com/buspak/sdk/pdp7"
)

// A debugger obeys commands from standard input.
type debugger struct {
	*job
	keyboard    device.Keyboard
	breakpoints []pdp7.Addr
	atStop      bool // the next move is a CONTINUE
}

type debugCommand struct {
	name, operands, help string
	do                   func(d *debugger, ctx context.Context, operands string) error
}

// debugCommands is in order of preference, since any prefix names a command.
func debugCommands() []debugCommand {
	return []debugCommand{
		{"step", "[N]", "execute one instruction, or N", (*debugger).step},
		{"next", "", "execute one instruction, or a whole call", (*debugger).next},
		{"continue", "", "run on", (*debugger).resume},
		{"break", "[PLACE]", "stop before a label or line number, or list the breakpoints", (*debugger).setBreakpoint},
		{"back", "[N]", "undo one instruction, or N", (*debugger).back},
		{"delete", "PLACE", "remove a breakpoint", (*debugger).deleteBreakpoint},
		{"watch", "LABEL [N]", "stop when a field changes", (*debugger).watch},
		{"unwatch", "LABEL", "remove a watchpoint", (*debugger).unwatch},
		{"print", "LABEL [N] | REGISTER", "show a field, or ac1, x1, ctr1, sw1 and so on", (*debugger).print},
		{"registers", "", "show every register that is not zero", (*debugger).registers},
		{"set", "LABEL TEXT | REGISTER N", "store text, in quotes if it has blanks, or a number", (*debugger).set},
		{"list", "[PLACE]", "show the source", (*debugger).list},
		{"stack", "", "show the open calls", (*debugger).stack},
		{"switches", "[LIST]", "show the switches, or put up those listed: 1-15, reread, repunch, none", (*debugger).switches},
		{"type", "[TEXT]", "type a line on the teleprinter's keyboard", (*debugger).typeLine},
		{"call", "LABEL", "run one subroutine", (*debugger).call},
		{"jump", "LABEL", "go on from somewhere else", (*debugger).jump},
		{"help", "", "show this list", (*debugger).help},
		{"quit", "", "end the job", func(*debugger, context.Context, string) error { return io.EOF }},
	}
}

func (p *process) debug(ctx context.Context, args []string) (err error) {
	var o jobOptions
	flags := newFlagSet("debug")
	o.define(flags)
	flags.IntVar(&o.machine.History, "history", 10_000, "let \"back\" undo up to `n` instructions")
	flags.Int64Var(&o.machine.MaxSteps, "max-steps", 0, "end each \"continue\" after `n` instructions (default no limit)")
	operands, err := p.parse(flags, "PROGRAM", args)
	if err != nil {
		return err
	}
	o.program = operands[0]
	if inputs, _ := o.files(); slices.Contains(inputs, standardStream) {
		return usagef("the debugger's commands come from standard input, so no file can")
	}
	d := new(debugger)
	d.job, err = p.startJob(&o, &d.keyboard)
	defer d.close(&err)
	if err != nil {
		return err
	}
	d.showNext()
	return d.session(ctx)
}

// session goes on after a bad command, but a script that had one fails.
func (d *debugger) session(ctx context.Context) error {
	const prompt = "(buspak) "
	lines, failures := bufio.NewScanner(d.stdin), 0
	for {
		if d.interactive {
			d.printf(prompt)
		}
		if !lines.Scan() {
			break
		}
		line := strings.TrimSpace(lines.Text())
		if line == "" || line[0] == '#' {
			continue
		}
		if !d.interactive {
			d.printf("%s%s\n", prompt, line)
		}
		if err := d.obey(ctx, line); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			d.printf("error: %v\n", err)
			failures++
		}
	}
	if failures > 0 && !d.interactive {
		return fmt.Errorf("%d of the script's commands failed", failures)
	}
	return lines.Err()
}

func (d *debugger) obey(ctx context.Context, line string) error {
	name, operands := cutWord(line)
	for _, command := range debugCommands() {
		if strings.HasPrefix(command.name, strings.ToLower(name)) {
			ctx, stop := interruptible(ctx)
			defer stop()
			return command.do(d, ctx, operands)
		}
	}
	return fmt.Errorf("there is no command %q; try help", name)
}

func cutWord(text string) (word, rest string) {
	if i := strings.IndexAny(text, " \t"); i >= 0 {
		return text[:i], strings.TrimSpace(text[i:])
	}
	return text, ""
}

func (d *debugger) printf(format string, args ...any) { fmt.Fprintf(d.stdout, format, args...) }

func (d *debugger) help(context.Context, string) error {
	for _, command := range debugCommands() {
		d.printf("  %-28s %s\n", command.name+" "+command.operands, command.help)
	}
	return nil
}

func (d *debugger) showNext() {
	in := d.Next()
	if in.At.Pos.IsValid() {
		d.printf("%s:%d: %s\n", in.At.Pos.File, in.At.Pos.Line, strings.Join(strings.Fields(in.Source), " "))
	} else {
		d.printf("%v: %v\n", in.At, in)
	}
}

// advance runs the machine in some way, and says how that ended.
func (d *debugger) advance(run func() (buspak.Stop, error)) error {
	if d.atStop {
		if err := d.changeReels(); err != nil {
			return err
		}
	}
	stop, err := run()
	for err == nil && errors.Is(stop.Err, buspak.ErrNoCards) && d.attend(stop) {
		stop, err = run()
	}
	d.atStop = stop.Reason == buspak.Stopped
	switch {
	case errors.Is(err, context.Canceled):
		d.printf("interrupted\n")
	case err != nil:
		return explain(err)
	case stop.Reason == buspak.Returned:
		d.printf("returned by exit %d\n", stop.Exit)
	case stop.Reason == buspak.Breakpoint:
		d.printf("breakpoint\n")
	case stop.Reason != buspak.Stepped:
		d.printf("%v\n", stop)
	}
	d.showNext()
	return nil
}
