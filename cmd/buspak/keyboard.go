package main

import (
	"bytes"
	"context"
	"io"
	"time"

	"github.com/buspak/sdk/device"
)

// pipePatience is how long INQUIRY gives a pipe to supply what was written to it
// beforehand, so that "echo | buspak run" does not depend on timing.
const pipePatience = 250 * time.Millisecond

// A keyboard is standard input as the teleprinter's keys. It never blocks on a
// terminal or a pipe, so INQUIRY and Ctrl-C work, and it reads nothing until a key
// is wanted.
type keyboard struct {
	source   io.Reader
	patience time.Duration

	pending  []byte
	err      error
	arrivals chan arrival // while a read is under way
}

type arrival struct {
	keys []byte
	err  error
}

func newKeyboard(source io.Reader, isTerminal bool) *keyboard {
	k := &keyboard{source: source}
	if !isTerminal {
		k.patience = pipePatience
	}
	return k
}

// Read gives device.ErrNoKey rather than wait.
func (k *keyboard) Read(p []byte) (int, error) {
	if k.isEmpty() {
		if k.arrivals == nil && k.patience > 0 {
			ctx, cancel := context.WithTimeout(context.Background(), k.patience)
			k.wait(ctx)
			cancel()
		} else {
			k.poll()
		}
	}
	if k.isEmpty() {
		return 0, device.ErrNoKey
	} else if len(k.pending) == 0 {
		return 0, k.err
	}
	// At most a line, so that whoever asked leaves the rest for the next.
	line := k.pending
	if end := bytes.IndexByte(line, '\n'); end >= 0 {
		line = line[:end+1]
	}
	n := copy(p, line)
	k.pending = k.pending[n:]
	return n, nil
}

func (k *keyboard) isEmpty() bool { return len(k.pending) == 0 && k.err == nil }

func (k *keyboard) poll() {
	select {
	case a := <-k.request():
		k.pending, k.err, k.arrivals = a.keys, a.err, nil
	default:
	}
}

// wait returns when there is a key, the input has ended, or ctx is done.
func (k *keyboard) wait(ctx context.Context) {
	if !k.isEmpty() {
		return
	}
	select {
	case a := <-k.request():
		k.pending, k.err, k.arrivals = a.keys, a.err, nil
	case <-ctx.Done():
	}
}

func (k *keyboard) request() <-chan arrival {
	if k.arrivals == nil {
		arrivals := make(chan arrival, 1)
		k.arrivals = arrivals
		go func() {
			keys := make([]byte, 4096)
			n, err := k.source.Read(keys)
			arrivals <- arrival{keys[:n], err}
		}()
	}
	return k.arrivals
}

// blocking returns the keyboard as an ordinary reader, which ctx can interrupt.
func (k *keyboard) blocking(ctx context.Context) io.Reader {
	return readerFunc(func(p []byte) (int, error) {
		for k.isEmpty() {
			if k.wait(ctx); ctx.Err() != nil {
				return 0, ctx.Err()
			}
		}
		return k.Read(p)
	})
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }
