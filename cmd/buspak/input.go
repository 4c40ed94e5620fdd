package main

import (
	"context"
	"io"
)

const inputBufferSize = 64 << 10

// An input is a reader that can be waited for with a context, or not at all. It
// reads nothing until it is asked.
type input struct {
	source   io.Reader
	buf      []byte
	pending  []byte
	err      error
	arrivals chan arrival // while a read is under way
}

type arrival struct {
	data []byte
	err  error
}

func (in *input) isEmpty() bool { return len(in.pending) == 0 && in.err == nil }

// take reads from an input that is not empty.
func (in *input) take(p []byte) (int, error) {
	if len(in.pending) == 0 {
		return 0, in.err
	}
	n := copy(p, in.pending)
	in.pending = in.pending[n:]
	return n, nil
}

func (in *input) poll() {
	select {
	case a := <-in.request():
		in.receive(a)
	default:
	}
}

// wait returns when a read has ended, or ctx is done.
func (in *input) wait(ctx context.Context) {
	if !in.isEmpty() {
		return
	}
	select {
	case a := <-in.request():
		in.receive(a)
	case <-ctx.Done():
	}
}

func (in *input) receive(a arrival) { in.pending, in.err, in.arrivals = a.data, a.err, nil }

func (in *input) request() <-chan arrival {
	if in.buf == nil {
		in.buf = make([]byte, inputBufferSize)
	}
	if in.arrivals == nil {
		in.arrivals = make(chan arrival, 1)
		go func(arrivals chan<- arrival) {
			n, err := in.source.Read(in.buf)
			arrivals <- arrival{in.buf[:n], err}
		}(in.arrivals)
	}
	return in.arrivals
}
