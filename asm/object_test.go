package asm_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/internal/reference"
	"github.com/buspak/sdk/pdp7"
)

func TestSIMHLoadsOurTape(t *testing.T) {
	prog := assemble(t, payroll(t))
	want := contentsOf(prog)
	for name, load := range map[string]string{
		"its own loader":            "load t.rim",
		"DEC's read-in mode loader": "attach ptr t.rim\nbreak 22\nboot ptr",
	} {
		out := runSIMH(t, "pdp7", fmt.Sprintf("%s\ne pc\ne 22-%o", load, want.End-1), written(t, prog.WriteObject))
		assert.Regexp(t, `(?m)^PC:\s+00022`, out, name)
		core := examined(out)
		require.Len(t, core, int(want.End-want.First), name)
		for addr, word := range core {
			assert.Equal(t, want.Words[addr], word, "%s, at %v", name, addr)
		}
	}
}

func TestSIMHPausesOnOurTape(t *testing.T) {
	tape := written(t, assemble(t, "title\n100/\ngo,\tlaw 1234\n\thlt\npause go\n").WriteObject)
	out := runSIMH(t, "pdp7", "attach ptr t.rim\nboot ptr\ne 100\ncont\ncont\ne ac", tape)
	assert.Regexp(t, `(?s)HALT instruction, PC: 177.*100:\s+761234.*HALT instruction, PC: 00102.*AC:\s+761234`, out)
}

func TestLeaderIsReadable(t *testing.T) {
	tape := bytes.TrimLeft(written(t, assemble(t, "Hé 1\nstart\n").WriteObject), "\x00")
	var picture string
	for channel := range 8 {
		for _, frame := range tape[:17] {
			picture += string(" o"[frame>>channel&1])
		}
		picture = strings.TrimRight(picture, " ") + "\n"
	}
	assert.Equal(t, `
o  o oooo     o
o  o o       oo
oooo ooo      o
o  o o        o
o  o oooo    ooo



`, "\n"+picture)
}

func plainTape(words ...pdp7.Word) []byte {
	tape := []byte{0, 0, 0o77, 0o21, 0}
	for _, w := range words {
		tape = append(tape, 0o200|byte(w>>12), 0o200|byte(w>>6&0o77), 0o200|byte(w&0o77))
	}
	return append(tape, 0, 0)
}

func TestPlainTape(t *testing.T) {
	tape := plainTape(0o040200, 0o123456, 0o040100, 7, 0o040200, 0o654321, 0o600100, 0)
	assert.True(t, asm.IsObject(tape))
	prog, err := asm.ReadObject("t.rim", tape)
	require.NoError(t, err)
	assert.Equal(t, contents{
		Words: map[pdp7.Addr]pdp7.Word{0o100: 7, 0o200: 0o654321}, First: 0o100, End: 0o201, Start: 0o100, HasStart: true,
	}, contentsOf(prog))
	assert.Nil(t, prog.Warnings())
	assert.Zero(t, prog.Position(0o100))
	checkRoundTrips(t, prog)

	prog, err = asm.ReadObject("t.rim", plainTape(0o040100, 7, 0o740040, 0, 1, 2))
	require.NoError(t, err)
	_, hasStart := prog.Start()
	assert.False(t, hasStart)
	assert.EqualError(t, prog.Warnings(), "t.rim: warning: format: the 3 words from offset 14 on come after the start block, and are not loaded")

	_, err = asm.ReadObject("t.rim", plainTape(0o040100, 7, 0o200100))
	assert.EqualError(t, err, "t.rim: format: at offset 11 is 200100, where a tape in read-in mode has dac, jmp or hlt")
	_, err = asm.ReadObject("t.rim", plainTape(0o040100, 7, 0o040101))
	assert.EqualError(t, err, "t.rim: format: the tape ends at offset 16, before any start block")
}

func TestHardwareReadInTapesAreNotObjects(t *testing.T) {
	for _, name := range []string{"d01a", "d0ba", "d0ea"} {
		tape := reference.Read(t, "diagnostics/maindec-9a-"+name+"-ph.rim")
		assert.False(t, asm.IsObject(tape), name)
		_, err := asm.Assemble(name, tape)
		assert.Error(t, err)
	}
}

func TestDamageIsNoticed(t *testing.T) {
	prog := assemble(t, sample)
	tape := written(t, prog.WriteObject)
	header, end := bytes.Index(tape, []byte("BUSPAK"))-1, len(bytes.TrimRight(tape, "\x00"))
	for i := range end {
		_, err := asm.ReadObject("t.rim", tape[:i])
		assert.Equal(t, asm.BadFormat, firstError(t, err).Code, "cut at %d", i)
	}
	for i := header; i < end; i++ {
		for bit := range 8 {
			damaged := slices.Clone(tape)
			damaged[i] ^= 1 << bit
			// A stray hole that no loader reads does no harm.
			if got, err := asm.ReadObject("t.rim", damaged); err == nil {
				require.Equal(t, contentsOf(prog), contentsOf(got), "bit %d at %d", bit, i)
			}
		}
	}

	_, err := asm.ReadObject("t.rim", slices.Concat(tape, tape))
	assert.ErrorContains(t, err, "joined to another")
	_, err = asm.ReadObject("t.rim", bytes.Replace(tape, []byte("OBJECT 1"), []byte("OBJECT 2"), 1))
	assert.EqualError(t, err, `t.rim: format: the tape is of version "2", and only version 1 can be read`)
	_, err = asm.ReadObject("t.rim", make([]byte, 16<<20+1))
	assert.Equal(t, asm.LimitExceeded, firstError(t, err).Code)
}

func TestTapeReachesOnly8K(t *testing.T) {
	for _, body := range []string{"20000/ 1\nstart", "1\nstart 20000"} {
		var tape bytes.Buffer
		err := assemble(t, "title\n"+body).WriteObject(&tape)
		assert.Equal(t, asm.LimitExceeded, firstError(t, err).Code)
		assert.Zero(t, tape.Len())
	}
}

var errFull = errors.New("disk full")

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestFailedWritesAreReported(t *testing.T) {
	prog := assemble(t, sample)
	writeSymbols := func(w io.Writer) error { return asm.WriteSymbols(w, prog.Symbols()) }
	for _, write := range []func(io.Writer) error{prog.WriteObject, prog.WriteListing, prog.WriteSource, writeSymbols} {
		assert.ErrorIs(t, write(fullDisk{}), errFull)
	}
}

func TestVersion1ObjectTapeOpens(t *testing.T) {
	prog, err := asm.ReadObject("object-v1.rim", readFile(t, "testdata/formats/object-v1.rim"))
	require.NoError(t, err)
	assert.Equal(t, "Format fixture", prog.Title())
	assert.Equal(t, contents{
		Words: map[pdp7.Addr]pdp7.Word{0o22: 0o17423, 0o23: 10, 0o24: 0o26, 0o25: 0o17500},
		First: 0o22, End: 0o40, Start: 0o22, HasStart: true, Paused: true,
	}, contentsOf(prog))
}
