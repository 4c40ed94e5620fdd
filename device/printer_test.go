package device_test

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/device"
)

func printerLine(tb testing.TB, text string) *device.Line {
	tb.Helper()
	line := new(device.Line)
	cardFill(tb, line[:], text)
	return line
}

func TestPrinterText(t *testing.T) {
	var paper strings.Builder
	printer := device.NewPrinter(&paper)
	require.NoError(t, printer.PrintLine(printerLine(t, "TITLE")))
	require.NoError(t, printer.SkipLines(2))
	require.NoError(t, printer.SkipLines(0))
	require.NoError(t, printer.SkipLines(-1))
	require.NoError(t, printer.NewPage())
	require.NoError(t, printer.PrintLine(&device.Line{2: 0o77}))
	require.NoError(t, printer.PrintLine(new(device.Line)))
	require.NoError(t, printer.Flush())
	assert.Equal(t, "TITLE\n\n\n\f  _\n\n", paper.String())
}

// The report is long enough to fill the buffer at each of its sizes.
func TestPrinterLinesOfEveryLength(t *testing.T) {
	glyphs := strings.NewReplacer("_", "→", `"`, "Δ", "~", "¬", "|", "∨", "^", "∧", `\`, "⊃")
	for config, spell := range map[device.PrinterConfig]*strings.Replacer{{}: strings.NewReplacer(), {Glyphs: true}: glyphs} {
		var paper, want strings.Builder
		printer := config.NewPrinter(&paper)
		for n := range 25 * 121 {
			text := strings.Repeat(cardAlphabet, 3)[n%63:][:n%121]
			require.NoError(t, printer.PrintLine(printerLine(t, text)))
			want.WriteString(spell.Replace(strings.TrimRight(text, " ")) + "\n")
		}
		require.NoError(t, printer.Flush())
		assert.Equal(t, want.String(), paper.String())
	}
}

// printerJam is paper whose first write stops after one byte, with err.
type printerJam struct {
	err    error
	writes int
}

func (p *printerJam) Write(text []byte) (int, error) {
	if p.writes++; p.writes == 1 {
		return 1, p.err
	}
	return len(text), nil
}

func TestPrinterPunchAndTeleprinterKeepTheirErrors(t *testing.T) {
	card, line := cardOf(t, cardAlphabet), printerLine(t, cardAlphabet)
	type step = func() error
	for name, attach := range map[string]func(io.Writer) (step, device.Flusher){
		"print": func(w io.Writer) (step, device.Flusher) {
			p := device.NewPrinter(w)
			return func() error { return p.PrintLine(line) }, p
		},
		"print glyphs": func(w io.Writer) (step, device.Flusher) {
			p := device.PrinterConfig{Glyphs: true}.NewPrinter(w)
			return func() error { return p.PrintLine(line) }, p
		},
		"skip": func(w io.Writer) (step, device.Flusher) {
			p := device.NewPrinter(w)
			return func() error { return p.SkipLines(60) }, p
		},
		"new page": func(w io.Writer) (step, device.Flusher) {
			p := device.NewPrinter(w)
			return p.NewPage, p
		},
		"punch": func(w io.Writer) (step, device.Flusher) {
			p := device.NewCardPunch(w)
			return func() error { return p.PunchCard(card) }, p
		},
		"type": func(w io.Writer) (step, device.Flusher) {
			p := device.NewTeleprinter(nil, w)
			return func() error { _, err := p.Write([]byte("text")); return err }, p
		},
	} {
		for cause, want := range map[error]error{errDeckIO: errDeckIO, nil: io.ErrShortWrite} {
			for _, steps := range []int{2, 300_000} { // met by Flush, and by a full buffer
				paper := &printerJam{err: cause}
				use, out := attach(paper)
				var err error
				for range steps {
					err = use()
				}
				if steps > 2 {
					require.ErrorIs(t, err, want, name)
				}
				require.ErrorIs(t, out.Flush(), want, name)
				require.ErrorIs(t, use(), want, name)
				require.ErrorIs(t, out.Flush(), want, name)
				assert.Equal(t, 1, paper.writes, "%s wrote on after a gap", name)
			}
		}

		use, out := attach(nil)
		require.NoError(t, use(), name)
		require.NoError(t, out.Flush(), name)
	}
}
