package main

import (
	"context"
	"io"
	"os"
	"os/signal"
	"time"
)

// signalGrace is how long a command has to stop cleanly before another signal may
// kill it. Some senders, such as timeout(1), send two at once.
const signalGrace = time.Second

// cancelOn has the signals call cancel, until release is called.
func cancelOn(cancel context.CancelFunc, signals ...os.Signal) (release func()) {
	caught, stop := signal.NotifyContext(context.Background(), signals...)
	forestall := context.AfterFunc(caught, func() {
		cancel()
		time.AfterFunc(signalGrace, stop)
	})
	return func() {
		if forestall() {
			stop()
		}
	}
}

// stopSignals are Ctrl-C and the system's requests to end.
func stopSignals() []os.Signal { return append(endSignals(), os.Interrupt) }

// An interruption is the error of a command that a signal ended.
type interruption struct{ where string }

func (i interruption) Error() string { return "interrupted at " + i.where }
func (i interruption) Unwrap() error { return context.Canceled }

// mayBlock reports whether r is a terminal, a pipe or the like.
func mayBlock(r io.Reader) bool {
	info := fileInfo(r)
	return info != nil && !info.Mode().IsRegular()
}

// interruptible returns a reader of r that stops waiting when ctx is done.
func interruptible(ctx context.Context, r io.Reader) io.Reader {
	if !mayBlock(r) {
		return r
	}
	in := &input{source: r}
	return readerFunc(func(p []byte) (int, error) {
		for in.isEmpty() {
			if in.wait(ctx); ctx.Err() != nil {
				return 0, ctx.Err()
			}
		}
		return in.take(p)
	})
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }
