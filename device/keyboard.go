package device

import (
	"bytes"
	"context"
	"io"
	"sync"
)

// A Keyboard holds the keys that someone types while a program runs. A front end
// writes to it, and gives it to [NewTeleprinter]. The zero value is ready for use,
// by any number of goroutines.
type Keyboard struct {
	mu      sync.Mutex
	keys    bytes.Buffer
	closed  bool
	changed chan struct{} // made by Wait, and closed to wake it
}

// Write presses the keys of some UTF-8 text, and never blocks. After Close it
// returns io.ErrClosedPipe.
func (k *Keyboard) Write(text []byte) (int, error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.closed {
		return 0, io.ErrClosedPipe
	}
	k.wake()
	return k.keys.Write(text)
}

// Close ends the input. Keys already pressed can still be read.
func (k *Keyboard) Close() error {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.closed = true
	k.wake()
	return nil
}

// Read takes waiting keys. With none it does not block, but returns [ErrNoKey], or
// io.EOF after Close.
func (k *Keyboard) Read(p []byte) (int, error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	switch {
	case k.keys.Len() > 0:
		return k.keys.Read(p)
	case k.closed:
		return 0, io.EOF
	}
	return 0, ErrNoKey
}

// Wait blocks until a key is waiting or the input has ended. If ctx is done first,
// it returns ctx's error.
func (k *Keyboard) Wait(ctx context.Context) error {
	for {
		changed := k.whileEmpty()
		if changed == nil {
			return nil
		}
		select {
		case <-changed:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// whileEmpty returns a channel to wait on, or nil if there is no need to wait.
func (k *Keyboard) whileEmpty() <-chan struct{} {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.keys.Len() > 0 || k.closed {
		return nil
	}
	if k.changed == nil {
		k.changed = make(chan struct{})
	}
	return k.changed
}

func (k *Keyboard) wake() {
	if k.changed != nil {
		close(k.changed)
		k.changed = nil
	}
}
