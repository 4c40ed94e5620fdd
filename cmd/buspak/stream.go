package main

import (
	"fmt"
	"io"
	"os"
)

// A stream is standard output or standard error.
type stream struct {
	to         io.Writer
	isTerminal bool
	progress   *progress // which shares the terminal, and gives way

	midLine bool  // the last line is unfinished
	err     error // the first failure
}

func (s *stream) Write(text []byte) (int, error) {
	if len(text) == 0 {
		return 0, nil
	}
	s.progress.erase()
	s.midLine = text[len(text)-1] != '\n'
	n, err := s.to.Write(text)
	if s.err == nil {
		s.err = err
	}
	return n, err
}

func (s *stream) file() os.FileInfo {
	f, _ := s.to.(io.Reader)
	return fileInfo(f)
}

// startLine keeps the command's own words off a line that the program began.
func (s *stream) startLine() {
	if s.midLine {
		fmt.Fprintln(s)
	}
}

// startMessage readies standard error for a line.
func (p *process) startMessage() {
	if p.stdout.isTerminal && p.stderr.isTerminal {
		p.stdout.startLine()
	}
	p.stderr.startLine()
}

func (p *process) logf(format string, args ...any) {
	p.startMessage()
	fmt.Fprintf(p.stderr, "buspak: "+format+"\n", args...)
}

// maxRepeats keeps a warning about every card from burying the rest.
const maxRepeats = 10

func (p *process) warn(kind, text string) {
	if p.warnings == nil {
		p.warnings = map[string]int{}
	}
	switch p.warnings[kind]++; {
	case p.warnings[kind] <= maxRepeats:
		p.logf("warning: %s", text)
	case p.warnings[kind] == maxRepeats+1:
		p.logf("warning: no more are shown for %s", kind)
	}
}

func isTerminal(f *os.File) bool {
	info, err := f.Stat()
	if err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return false
	}
	null, err := os.Stat(os.DevNull)
	return err != nil || !os.SameFile(info, null)
}

// count returns a number of things, such as "1 card" or "2 cards".
func count[N int | int64](n N, thing string) string {
	if n != 1 {
		thing += "s"
	}
	return fmt.Sprintf("%d %s", n, thing)
}
