package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/buspak/sdk/buspak"
)

// decide reports whether to press CONTINUE, at a stop that needs a decision.
func (r *runner) decide(ctx context.Context, stop buspak.Stop) (bool, error) {
	isWait := stop.Reason == buspak.Waiting
	if !isWait && r.continues > 0 {
		r.continues--
		if err := r.changeReels(); err != nil {
			return false, fmt.Errorf("%v: %w", stop, err)
		}
		return true, nil
	}
	// CONTINUE brings neither cards nor keys.
	asking := r.canAsk() && (!isWait || errors.As(stop.Err, new(buspak.Message)))
	if isWait && !asking {
		return false, errors.New(r.describe(stop))
	}
	r.logf("%s", r.describe(stop))
	switch {
	case asking && r.ask(ctx, isWait):
		return true, nil
	case ctx.Err() != nil:
		return false, interruption{stop.At.String()}
	case isWait:
		return false, errors.New("the job was left waiting")
	}
	return false, nil
}

func (r *runner) canAsk() bool {
	return r.console != nil && r.interactive && r.stderr.isTerminal && !r.quiet
}

// ask lets the user be the operator, and reports whether to continue.
func (r *runner) ask(ctx context.Context, isWait bool) bool {
	for {
		fmt.Fprint(r.stderr, `Continue? [y, N, "sense 1,3" or "mount 1"] `)
		answer, err := r.console.readAnswer(ctx)
		if err != nil {
			r.stderr.startLine()
			return false
		}
		r.stderr.midLine = false // the terminal has echoed the Enter key
		switch word, operand := cutWord(strings.ToLower(answer)); word {
		case "", "n", "no":
			return false
		case "y", "yes":
			if !isWait {
				err = r.changeReels()
			}
			if err == nil {
				return true
			}
		case "sense":
			var up buspak.Switches
			if up, err = parseSense(operand); err == nil {
				r.SetSwitches(up)
			}
		case "mount":
			err = r.mountNext(operand)
		default:
			err = fmt.Errorf("%q is not one of the answers", answer)
		}
		if err != nil {
			r.logf("%v", err)
		}
	}
}
