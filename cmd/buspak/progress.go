package main

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/buspak/sdk/buspak"
)

const progressInterval = 500 * time.Millisecond

// progress keeps a line on the terminal during a long run, and takes it off before
// anything else is written there. A nil *progress does nothing.
type progress struct {
	terminal io.Writer
	width    int  // of the line, while it is showing
	midLine  bool // other output has left a line unfinished
}

// newProgress takes over whichever of the process's streams go to the terminal.
func newProgress(p *process) *progress {
	g := &progress{terminal: p.stderr}
	p.stderr = sharedTerminal{g, p.stderr}
	if p.stdoutIsTerminal {
		p.stdout = sharedTerminal{g, p.stdout}
	}
	return g
}

// every calls pause at intervals, until the function that it returns is called.
func (g *progress) every(pause func()) (stop func()) {
	if g == nil {
		return func() {}
	}
	ticker, done := time.NewTicker(progressInterval), make(chan struct{})
	go func() {
		for {
			select {
			case <-ticker.C:
				pause()
			case <-done:
				return
			}
		}
	}()
	return func() {
		ticker.Stop()
		close(done)
	}
}

func (g *progress) show(m *buspak.Machine) {
	const longRun = 1_000_000
	if g == nil || g.midLine || m.Steps() < longRun {
		return
	}
	line := fmt.Sprintf("buspak: %d million instructions, %d cards", m.Steps()/1e6, m.CardsRead())
	g.width = len(line)
	fmt.Fprint(g.terminal, "\r", line)
}

func (g *progress) erase() {
	if g != nil && g.width > 0 {
		fmt.Fprint(g.terminal, "\r", strings.Repeat(" ", g.width), "\r")
		g.width = 0
	}
}

type sharedTerminal struct {
	progress *progress
	stream   io.Writer
}

func (s sharedTerminal) Write(text []byte) (int, error) {
	if len(text) > 0 {
		s.progress.erase()
		s.progress.midLine = text[len(text)-1] != '\n'
	}
	return s.stream.Write(text)
}
