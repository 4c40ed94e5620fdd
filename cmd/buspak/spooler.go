package main

import (
	"sync"

	"github.com/buspak/sdk/device"
)

// spoolBatch is how many lines are printed at a time: enough that starting a
// goroutine costs nothing beside them.
const spoolBatch = 1024

// A spooler prints on a second processor while the machine computes on the first.
// Flush waits for it, so no goroutine outlives a run. As with any buffer, a failure
// is reported by a later call.
type spooler struct {
	printer           *device.TextPrinter
	filling, printing []printOrder
	busy              sync.WaitGroup
	err               error // of the printing goroutine; read only after busy.Wait
}

// A printOrder is a line to print, unless it is one of the two paper motions.
type printOrder struct {
	line    device.Line
	skip    int
	newPage bool
}

func (s *spooler) PrintLine(line *device.Line) error {
	s.filling = append(s.filling, printOrder{})
	s.filling[len(s.filling)-1].line = *line
	return s.handOverIfFull()
}

func (s *spooler) SkipLines(n int) error {
	if n > 0 {
		s.filling = append(s.filling, printOrder{skip: n})
	}
	return s.handOverIfFull()
}

func (s *spooler) NewPage() error {
	s.filling = append(s.filling, printOrder{newPage: true})
	return s.handOverIfFull()
}

func (s *spooler) handOverIfFull() error {
	if len(s.filling) < spoolBatch {
		return nil
	}
	if err := s.swap(); err != nil {
		return err
	}
	s.busy.Go(s.print)
	return nil
}

func (s *spooler) Flush() error {
	if err := s.swap(); err != nil {
		return err
	}
	s.print()
	return s.printer.Flush()
}

// swap waits until the last batch is printed, and makes the one just filled the next.
func (s *spooler) swap() error {
	s.busy.Wait()
	s.filling, s.printing = s.printing[:0], s.filling
	return s.err
}

func (s *spooler) print() {
	var err error // the printer repeats its first error, so the last call tells all
	for i := range s.printing {
		switch order := &s.printing[i]; {
		case order.newPage:
			err = s.printer.NewPage()
		case order.skip > 0:
			err = s.printer.SkipLines(order.skip)
		default:
			err = s.printer.PrintLine(&order.line)
		}
	}
	s.err = err
}
