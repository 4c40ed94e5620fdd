package buspak_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/decimal"
	"github.com/buspak/sdk/device"
)

func TestManyMachinesShareOneProgram(t *testing.T) {
	prog, cards, want := payroll(t), readPayroll(t, "cards.txt"), string(readPayroll(t, "report.txt"))
	var machines sync.WaitGroup
	for i := range 16 {
		machines.Go(func() {
			var report strings.Builder
			m, err := buspak.New(prog, buspak.Config{
				Cards:   device.NewCardReader(bytes.NewReader(cards)),
				Printer: device.NewPrinter(&report),
				History: i % 2 * 10,
			})
			if assert.NoError(t, err) {
				_, err = m.Run(t.Context())
				assert.NoError(t, err)
				assert.Equal(t, want, report.String())
				assert.EqualValues(t, 120, m.CardsRead())
			}
		})
	}
	machines.Wait()
}

func TestNewRefuses(t *testing.T) {
	prog := assemble(t, "\tstop")
	for want, config := range map[string]buspak.Config{
		"no unit 9":    {Tapes: map[int]device.Tape{9: new(device.MemTape)}},
		"no unit 0":    {DECtapes: map[int]device.DECtape{0: new(device.MemDECtape)}},
		"-1 feet":      {ReelFeet: -1},
		"negative":     {History: -1},
		"no program":   {Overlays: []*asm.Program{nil}},
		"only 22-7777": {Overlays: []*asm.Program{assemble(t, "\tstop\nbig,\tbig+4090/")}},
	} {
		_, err := buspak.New(prog, config)
		assert.ErrorContains(t, err, want)
	}
}

func TestStartBlocks(t *testing.T) {
	prog, err := asm.Assemble("p.bp", []byte("paused\ngo,\tstop\npause go\n"))
	require.NoError(t, err)
	m := newMachine(t, prog, buspak.Config{})
	runTo(t, m, buspak.Halted)
	assert.Zero(t, m.Steps())
	runTo(t, m, buspak.Stopped)

	prog, err = asm.Assemble("p.bp", []byte("library\ngo,\tstop\nstart\n"))
	require.NoError(t, err)
	m = newMachine(t, prog, buspak.Config{})
	_, err = m.Run(t.Context())
	require.ErrorContains(t, err, "START names no address")
	require.NoError(t, m.Jump("go"))
	runTo(t, m, buspak.Stopped)
}

func TestAFaultNamesItsLineAndCanBeMended(t *testing.T) {
	m := newMachine(t, assemble(t, "\tbegin\n\tdivac 1 1 n\n\tstop\nn,\tn+1/"), buspak.Config{})
	_, err := m.Run(t.Context())
	require.ErrorIs(t, err, decimal.ErrDivideByZero)
	require.EqualError(t, err, "test.bp:4 (address 00023): division by zero")
	assert.EqualValues(t, 1, m.Steps())

	require.NoError(t, m.SetNumber("n", 1, 2))
	assert.Equal(t, "stopped at test.bp:5 (address 00027)", runTo(t, m, buspak.Stopped).String())
}

func TestAMessageIsATypedValue(t *testing.T) {
	m := newMachine(t, assemble(t, "\texit"), buspak.Config{})
	_, err := m.Run(t.Context())
	message, _ := errors.AsType[buspak.Message](err)
	assert.Equal(t, buspak.TME, message)
}

func TestStepLimitIsExactAndPerRun(t *testing.T) {
	m := newMachine(t, assemble(t, "\tgoto ."), buspak.Config{MaxSteps: 10_000})
	for _, want := range []int64{10_000, 20_000} {
		_, err := m.Run(t.Context())
		require.ErrorIs(t, err, buspak.ErrStepLimit)
		assert.Equal(t, want, m.Steps())
	}
	runTo(t, newMachine(t, assemble(t, "\tnop\n\tstop"), buspak.Config{MaxSteps: 2}), buspak.Stopped)
}

// A signal is a teleprinter's paper that tells when the program has started.
type signal chan struct{}

func (s signal) Write(p []byte) (int, error) { close(s); return len(p), nil }

func TestAnEndlessLoopCanBeCancelledAndPaused(t *testing.T) {
	for _, loop := range []string{"goto .", "jmp .+1\n\tcma\n\tjmp .-1", "inquiry nop\n\tgoto .-2"} {
		start := func(interrupt func(*buspak.Machine)) *buspak.Machine {
			started := make(signal)
			m := newMachine(t, assemble(t, "\tbegin\n\t"+loop), buspak.Config{Teleprinter: device.NewTeleprinter(nil, started)})
			go func() { <-started; interrupt(m) }()
			return m
		}
		ctx, cancel := context.WithCancel(t.Context())
		m := start(func(*buspak.Machine) { cancel() })
		_, err := m.Run(ctx)
		require.ErrorIs(t, err, context.Canceled)
		assert.Equal(t, buspak.Stepped, step(t, m, 10).Reason)

		m = start((*buspak.Machine).Pause)
		runTo(t, m, buspak.Paused)
		assert.Equal(t, buspak.Stepped, step(t, m, 10).Reason)
	}
}

func TestFields(t *testing.T) {
	m := newMachine(t, assemble(t, "\tstop\nf,\tf+30/"), buspak.Config{})
	require.NoError(t, m.SetText("F", 5, "a→"))
	assert.Equal(t, "_  ", textAt(t, m, "f+1", 3))

	for value, want := range map[int64]string{0: "000", 12: "012", -120: "12!", -999: "99R"} {
		require.NoError(t, m.SetNumber("f", 3, value))
		assert.Equal(t, want, textAt(t, m, "f", 3))
	}
	require.NoError(t, m.SetNumber("f", 25, -math.MaxInt64))
	got, err := m.Number("f", 25)
	require.NoError(t, err)
	assert.EqualValues(t, int64(-math.MaxInt64), got)

	require.NoError(t, m.SetText("f", 19, "9223372036854775808"))
	_, err = m.Number("f", 19)
	assert.ErrorIs(t, err, strconv.ErrRange)
	assert.ErrorIs(t, m.SetNumber("f", 2, 100), strconv.ErrRange)
	assert.ErrorIs(t, m.SetText("f", 2, "ABC"), strconv.ErrRange)
	assert.ErrorAs(t, m.SetText("f", 2, "A€"), new(*charset.RuneError))
	assert.ErrorAs(t, m.SetText("nothing", 2, ""), new(*asm.Error))
	assert.ErrorIs(t, m.SetText("f", -1, ""), buspak.ErrAddress)
	assert.ErrorIs(t, m.SetText("f", math.MaxInt, ""), buspak.ErrAddress)
	assert.ErrorIs(t, m.Jump("4096"), buspak.ErrAddress)
	assert.Equal(t, "92", textAt(t, m, "f", 2), "a refused value must change nothing")
}

func TestSense(t *testing.T) {
	assert.Equal(t, []buspak.Switches{0, 0o40000, 1, 0}, []buspak.Switches{buspak.Sense(0), buspak.Sense(1), buspak.Sense(15), buspak.Sense(16)})
	assert.EqualValues(t, 0o700000, buspak.SingleInstruction|buspak.Reread|buspak.Repunch)
}

type failingWriter struct{ err error }

func (w failingWriter) Write([]byte) (int, error) { return 0, w.err }

func TestAFailedWriteIsNeverSilent(t *testing.T) {
	full := errors.New("disk full")
	for body, config := range map[string]buspak.Config{
		"prnlin 500": {Printer: device.NewPrinter(failingWriter{full})},
		"puncrd 500": {Punch: device.NewCardPunch(failingWriter{full})},
		"tcr":        {Teleprinter: device.NewTeleprinter(nil, failingWriter{full})},
		"tls":        {Teleprinter: device.NewTeleprinter(nil, failingWriter{full})},
	} {
		for _, end := range []string{"stop", "goto go"} {
			_, err := newMachine(t, assemble(t, "\t"+body+"\n\t"+end), config).Run(t.Context())
			require.ErrorIs(t, err, full, body)
			assert.Equal(t, 1, strings.Count(err.Error(), "disk full"), err.Error())
		}
	}
}

func TestPrinterAndTeleprinterKeepTheirOrder(t *testing.T) {
	var screen strings.Builder
	m := newMachine(t, assemble(t, "\tprnlin f\n\ttype 1 f+1\n\tprnlin f\n\tstop\nf,\tf+120/"), buspak.Config{
		Printer: device.NewPrinter(&screen), Teleprinter: device.NewTeleprinter(nil, &screen),
	})
	require.NoError(t, m.SetText("f", 120, "PT"))
	runTo(t, m, buspak.Stopped)
	assert.Equal(t, "PT\nTPT\n", screen.String())
}

func TestFinishReturnsWhatIsLost(t *testing.T) {
	m := newMachine(t, assemble(t, "\topen 3 5 3\n\twrtape 3 go nop\n\twrtape 3 go nop\n\tstop"), buspak.Config{
		Tapes: map[int]device.Tape{3: new(device.MemTape)},
	})
	runTo(t, m, buspak.Stopped)
	for _, err := range []error{m.Unwritten(), m.Unwritten(), m.Finish()} {
		lost, _ := errors.AsType[*buspak.LostError](err)
		assert.Equal(t, &buspak.LostError{Unit: 3, Records: 2}, lost)
	}
	assert.NoError(t, errors.Join(m.Unwritten(), m.Finish()))
}

type panickingReader struct{}

func (panickingReader) ReadCard(*device.Card) error { panic(io.ErrNoProgress) }

func TestTheHostsOwnPanicIsNotSwallowed(t *testing.T) {
	m := newMachine(t, assemble(t, "\trdcrd 500 nop"), buspak.Config{Cards: panickingReader{}})
	assert.PanicsWithValue(t, io.ErrNoProgress, func() { _, _ = m.Run(t.Context()) })
}

func TestAlternatesAskForTheNextReel(t *testing.T) {
	reels := make([]device.MemTape, 4)
	var asked []int
	m := newMachine(t, assemble(t, "\topen 1 1 3000\n\talttape 1 2\n\tldctr 1 7\nnext,\twrtape 1 22 nop\n\ttstctr 1 goto next\n\tstop"), buspak.Config{
		ReelFeet: 1, // two blocks of 6.1 inches
		Tapes:    map[int]device.Tape{1: &reels[0], 2: &reels[1]},
		NextReel: func(unit int) device.Tape {
			asked = append(asked, unit)
			return &reels[1+len(asked)]
		},
	})
	runTo(t, m, buspak.Stopped)
	assert.Equal(t, []int{1, 2}, asked)
	assert.Equal(t, buspak.TapeStatus{Records: 2, Feet: m.TapeStatus(1).Feet, EndPoint: true, Idle: true}, m.TapeStatus(1))
	assert.InDelta(t, (3000.0/556+0.75)/12, m.TapeStatus(2).Feet, 1e-9)
}
