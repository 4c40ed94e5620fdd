package main

import (
	"errors"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/device"
)

func TestSpoolerKeepsTheOrder(t *testing.T) {
	var direct, spooled strings.Builder
	plain, s := device.NewPrinter(&direct), &spooler{printer: device.NewPrinter(&spooled)}
	r := rand.New(rand.NewPCG(1, 2))
	var line device.Line
	for i := range 10 * spoolBatch {
		line[r.IntN(len(line))] = charset.Char(r.IntN(64))
		choice := r.IntN(10)
		for _, printer := range []device.Printer{plain, s} {
			switch choice {
			case 0, 1, 2:
				require.NoError(t, printer.SkipLines(choice))
			case 3:
				require.NoError(t, printer.NewPage())
			default:
				require.NoError(t, printer.PrintLine(&line))
			}
		}
		if i%(3*spoolBatch) == 7 || i == 10*spoolBatch-1 {
			require.NoError(t, errors.Join(plain.Flush(), s.Flush()))
			require.True(t, direct.String() == spooled.String(), "after %d orders", i+1)
		}
	}
}

func TestSpoolerReportsAFailedWrite(t *testing.T) {
	for _, lines := range []int{1, spoolBatch, 5 * spoolBatch} {
		_, closed := io.Pipe()
		require.NoError(t, closed.Close())
		s, line := &spooler{printer: device.NewPrinter(closed)}, device.Line{device.LineColumns - 1: charset.Zero}
		var err error
		for i := 0; i < lines && err == nil; i++ {
			err = s.PrintLine(&line)
		}
		if lines > 2*spoolBatch {
			assert.ErrorIs(t, err, io.ErrClosedPipe, "the job must not run on")
		}
		assert.ErrorIs(t, s.Flush(), io.ErrClosedPipe)
		assert.ErrorIs(t, s.Flush(), io.ErrClosedPipe)
	}
}
