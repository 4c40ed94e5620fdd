// Buspak assembles, runs and debugs Bus-Pak II programs.
//
// Usage:
//
//	buspak run [flags] PROGRAM
//	buspak debug [flags] PROGRAM
//	buspak asm [flags] SOURCE...
//	buspak tape list|print|build [flags] FILE
//	buspak pdp7 [flags] TAPE-OR-SOURCE
//
// Each command lists its flags with -h. The status is 0 for success, 1 for an
// assembly error, a fault or an unanswered wait, 2 for bad usage, and 130 after
// Ctrl-C.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/buspak/sdk/asm"
)

const usage = `usage: buspak COMMAND [flags] FILE...

  run    run a program, from source or an object tape
  debug  run a program under the debugger
  asm    assemble, list or disassemble
  tape   list, print or build a magnetic tape image
  pdp7   run machine code on the bare processor

"buspak COMMAND -h" lists a command's flags.
`

// A process is the command's surroundings, which tests replace.
type process struct {
	stdin          io.Reader
	stdout, stderr io.Writer

	interactive                        bool // there is someone at stdin to ask
	stdoutIsTerminal, stderrIsTerminal bool
}

func main() {
	p := &process{
		stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr,
		interactive: isTerminal(os.Stdin), stdoutIsTerminal: isTerminal(os.Stdout), stderrIsTerminal: isTerminal(os.Stderr),
	}
	os.Exit(p.main(context.Background(), os.Args[1:]))
}

func (p *process) main(ctx context.Context, args []string) int {
	commands := map[string]func(context.Context, []string) error{
		"run": p.run, "debug": p.debug, "asm": p.asm, "tape": p.tape, "pdp7": p.pdp7,
	}
	switch {
	case len(args) > 0 && commands[args[0]] != nil:
		return p.status(commands[args[0]](ctx, args[1:]))
	case len(args) > 0 && (args[0] == "help" || args[0] == "-h" || args[0] == "-help" || args[0] == "--help"):
		fmt.Fprint(p.stdout, usage)
		return 0
	case len(args) > 0:
		p.logf("there is no command %q", args[0])
	}
	fmt.Fprint(p.stderr, usage)
	return 2
}

// A usageError is a mistake on the command line.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func (p *process) status(err error) int {
	if err == nil || errors.Is(err, flag.ErrHelp) {
		return 0
	}
	if diagnostics, ok := errors.AsType[asm.ErrorList](err); ok {
		fmt.Fprintln(p.stderr, diagnostics)
		return 1
	}
	p.logf("%v", err)
	switch {
	case errors.As(err, new(usageError)):
		return 2
	case errors.Is(err, context.Canceled):
		return 130
	}
	return 1
}

func (p *process) logf(format string, args ...any) {
	fmt.Fprintf(p.stderr, "buspak: "+format+"\n", args...)
}

// interruptible returns a context that Ctrl-C cancels. A second Ctrl-C has its
// usual effect, in case the command is stuck in a read.
func interruptible(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}

type interruption struct{ where string }

func (i interruption) Error() string { return "interrupted at " + i.where }
func (i interruption) Unwrap() error { return context.Canceled }

func isTerminal(f *os.File) bool {
	info, err := f.Stat()
	if err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return false
	}
	null, err := os.Stat(os.DevNull)
	return err != nil || !os.SameFile(info, null)
}
