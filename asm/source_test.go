package asm_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/pdp7"
)

func encoded(tb testing.TB, e encoding.Encoding, text string) string {
	tb.Helper()
	data, err := e.NewEncoder().String(text)
	require.NoError(tb, err)
	return data
}

func TestSourceAsPeopleSaveIt(t *testing.T) {
	clean := payroll(t)
	want := assemble(t, clean)
	for name, source := range map[string]string{
		"CRLF":           strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":             strings.ReplaceAll(clean, "\n", "\r"),
		"BOM":            "\ufeff" + clean,
		"UTF-16LE":       encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), clean),
		"UTF-16BE":       encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
		"Windows-1252":   encoded(t, charmap.Windows1252, strings.NewReplacer("→", "_", "Money", "Money (€)").Replace(clean)),
		"upper case":     strings.ToUpper(clean),
		"lower case":     strings.ToLower(clean),
		"a space a tab":  strings.ReplaceAll(clean, "\t", " "),
		"spaces a tab":   strings.ReplaceAll(clean, "\t", "    "),
		"no-break space": strings.NewReplacer("\t", "\u00a0", "  ", " \u00a0").Replace(clean),
		"no last line":   strings.TrimSpace(clean),
		"Ctrl-Z":         clean + "\x1a",
		"long blanks":    strings.ReplaceAll(clean, "\n", strings.Repeat(" ", 90)+"\n"),
		"page breaks":    strings.ReplaceAll(clean, "\n\n", "\n\f\n"),
	} {
		t.Run(name, func(t *testing.T) {
			assert.False(t, asm.IsObject([]byte(source)))
			got := assemble(t, source)
			assert.Equal(t, contentsOf(want), contentsOf(got))
			assert.Equal(t, slices.Collect(want.Instructions()), slices.Collect(got.Instructions()))
			assert.True(t, strings.EqualFold(want.Title(), got.Title()))
			assert.Equal(t, want.Position(0o500).Line, got.Position(0o500).Line)
		})
	}
}

func TestPaddingInsideText(t *testing.T) {
	words := func(format string) map[pdp7.Addr]pdp7.Word {
		return contentsOf(assemble(t, fmt.Sprintf("title\nteletype\n"+format+"\n/\nstart\n", "text /e"))).Words
	}
	// E is 40, a space 10, carriage return 04 and line feed 20.
	assert.Equal(t, map[pdp7.Addr]pdp7.Word{0o22: 0o401004, 0o23: 0o200000}, words("%s "))
	assert.Equal(t, map[pdp7.Addr]pdp7.Word{0o22: 0o400420, 0o23: 0}, words("%-80s"))
}

// sourceTape is, frame by frame from the FIO-DEC chart, "t", "a,<tab>a+1" and "start a".
var sourceTape = []byte{
	0, 0, 0, 0o023, 0o277,
	0o061, 0o233, 0o236, 0o061, 0o274, 0o054, 0o272, 0o001, 0o277,
	0o222, 0o023, 0o061, 0o051, 0o023, 0o200, 0o061, 0o277, 0o013, 0, 0,
}

func TestSourceTape(t *testing.T) {
	want := contents{Words: map[pdp7.Addr]pdp7.Word{0o22: 0o23}, First: 0o22, End: 0o23, Start: 0o22, HasStart: true}
	assert.False(t, asm.IsObject(sourceTape))
	assert.Equal(t, want, contentsOf(assemble(t, string(sourceTape))))

	// Feed, a delete, a deleted character and a stop code can come anywhere.
	for _, ignored := range []byte{0, 0o177, 0o377, 0o161, 0o013} {
		for i := range sourceTape {
			prog := assemble(t, string(slices.Insert(slices.Clone(sourceTape), i, ignored)))
			assert.Equal(t, want, contentsOf(prog))
			assert.Equal(t, "t", prog.Title())
		}
	}
}

func TestDamagedSourceTape(t *testing.T) {
	tape := slices.Clone(sourceTape)
	tape[12] |= 0o200
	tape = slices.Insert(tape, 14, 0o016)
	_, err := asm.Assemble("t.fio", tape)
	require.Error(t, err)
	assert.Contains(t, err.Error(), "t.fio:2:6: ilp: the frame 201, at offset 12 of the tape, has even parity")
	assert.Contains(t, err.Error(), "t.fio:3:1: ich: the frame 016, at offset 14 of the tape, is not a FIO-DEC character")
}

func TestWholeProgramOnTape(t *testing.T) {
	text := strings.NewReplacer("$", "→", ":", "").Replace(payroll(t))
	text = strings.Replace(text, "done,\tstop", "done,\tdac t\u0305emp\t7∨10∧13", 1)
	assert.Equal(t, contentsOf(assemble(t, text)), contentsOf(assemble(t, encoded(t, charset.FIODEC, text))))
}

func TestWhatIsNotSource(t *testing.T) {
	_, err := asm.Assemble("t.rim", written(t, assemble(t, sample).WriteObject))
	assert.EqualError(t, err, "t.rim: ich: this is an object tape, not source")
	_, err = asm.Assemble("a.out", bytes.Repeat([]byte("\x7fELF\x02\x01\x01\x00\x00\x03"), 50))
	assert.EqualError(t, err, "a.out: ich: this is not text, nor a FIO-DEC source tape")
}
