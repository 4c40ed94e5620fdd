package device

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/internal/reference"
	"github.com/buspak/sdk/pdp7"
)

func imagePeer(t *testing.T, dir, program, argument string) string {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, reference.Peer(t, program), argument)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s", out)
	return string(out)
}

// imageSimulate runs a SIMH script in dir, and returns the values that it examined.
func imageSimulate(t *testing.T, dir, simulator string, script ...string) []pdp7.Word {
	t.Helper()
	text := strings.Join(script, "\n") + "\nquit\n"
	require.NoError(t, os.WriteFile(filepath.Join(dir, "script"), []byte(text), 0o666))
	out := imagePeer(t, dir, simulator, "script")
	require.Contains(t, out, "HALT instruction")
	var values []pdp7.Word
	for _, match := range regexp.MustCompile(`(?m)^\w+:\t([0-7]+)\r?$`).FindAllStringSubmatch(out, -1) {
		value, err := strconv.ParseUint(match[1], 8, 18)
		require.NoError(t, err)
		values = append(values, pdp7.Word(value))
	}
	return values
}

// tape1401Program deposits IBM 1401 instructions at 100, each under a word mark.
func tape1401Program(instructions ...string) string {
	codes := map[rune]int{'0': 0o12, '%': 0o34, '.': 0o73, 'B': 0o62, 'D': 0o64, 'K': 0o42, 'M': 0o44, 'R': 0o51, 'U': 0o24, 'W': 0o26}
	var script strings.Builder
	address := 100
	for _, instruction := range append(instructions, ".", ".") {
		for i, r := range instruction {
			code, ok := codes[r]
			if !ok {
				code = int(r - '0')
			}
			if i == 0 {
				code |= 0o100
			}
			fmt.Fprintf(&script, "deposit %d %o\n", address, code)
			address++
		}
	}
	return script.String()
}

func TestSIMHReadsOurTape(t *testing.T) {
	dir := t.TempDir()
	tape, err := OpenTape(filepath.Join(dir, "ours.tap"))
	require.NoError(t, err)
	require.NoError(t, errors.Join(
		tape.WriteBlock(tapeChars(0o61, 0o20, 0o12)), // A, blank, zero
		tape.WriteBlock(tapeChars(0o31, 0o11)),       // Z, nine
		tape.WriteMark(),
		tape.Close()))

	assert.Regexp(t, `position 0, record 1, length = 3 .*\s+.*position 12, record 2, length = 2 .*\s+.*position 22, end of tape file 1`,
		imagePeer(t, dir, "mtdump", "ours.tap"))

	// In its own storage the 1401 has 00 for a blank, and puts 77 after a record.
	// If the third read meets a tape mark, the program copies the digit of the A, 1, to 507.
	got := imageSimulate(t, dir, "i1401", "attach mt1 ours.tap",
		tape1401Program("M%U1500R", "M%U1504R", "M%U1510R", "B130K", ".", "D500507"), "go 100", "examine 500-507")
	assert.Equal(t, []pdp7.Word{0o61, 0, 0o12, 0o77, 0o31, 0o11, 0o77, 1}, got)
}

func TestWeReadSIMHsTape(t *testing.T) {
	for format, want := range map[string][]string{
		"simh": {"61 20 12", "20 12", "mark"},
		"e11":  {"61 20 12", "20 12", "mark"},
		"p7b":  {"61 20 12", "20 12", "mark", "mark"}, // SIMH ends P7B by repeating a frame
	} {
		t.Run(format, func(t *testing.T) {
			dir := t.TempDir()
			imageSimulate(t, dir, "i1401", "set mt1 format="+format, "attach mt1 theirs.tap",
				"deposit 500 61", "deposit 501 0", "deposit 502 12", "deposit 503 177",
				tape1401Program("M%U1500W", "M%U1501W", "U%U1M"), "go 100")
			tape, err := ImageConfig{ReadOnly: true}.OpenTape(filepath.Join(dir, "theirs.tap"))
			require.NoError(t, err)
			requireTapeHolds(t, tape, want...)
			require.NoError(t, tape.Close())
		})
	}
}

// dectapeTransfer deposits a PDP-7 program that finds block 3 on unit 1 of the
// Type 550 control, and moves its words from or to core at 1000.
func dectapeTransfer(write bool) string {
	function, first, second := 0o42, 0o707512, 0o060010 // read: mmrd; dac i 10
	words := 1 + BlockWords                             // a checksum comes first
	if write {
		function, first, second = 0o43, 0o220010, 0o707504 // write: lac i 10; mmwr
		words = BlockWords
	}
	var script strings.Builder
	for i, word := range []int{
		0o200130, 0o707644, // 100 select the unit
		0o200131, 0o707604, // 102 search forward
		0o707501, 0o600104, // 104 wait for a block number
		0o707512, 0o540132, // 106 read and compare it
		0o741000, 0o600104, // 110 go back unless it is ours
		0o200133, 0o707604, // 112 start the transfer
		0o707501, 0o600114, // 114 wait for a word
		first, second, // 116 move it
		0o440134, 0o600114, // 120 count it
		0o707601, 0o600122, // 122 wait for the end of the block
		0o740040, 0, 0, 0, // 124 halt
		0o010000, 0o41, 3, function, 1<<18 - words, // 130
	} {
		fmt.Fprintf(&script, "deposit %o %o\n", 0o100+i, word)
	}
	return script.String() + fmt.Sprintf("deposit 10 %o", 0o1377-words)
}

func TestSIMHReadsOurDECtape(t *testing.T) {
	dir := t.TempDir()
	want := dectapePattern(7)
	reel, err := OpenDECtape(filepath.Join(dir, "ours.dt"))
	require.NoError(t, err)
	require.NoError(t, errors.Join(reel.WriteBlock(3, want), reel.Close()))
	image := imageAt(t, filepath.Join(dir, "ours.dt"))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "journal.dt"), append(image, dectapeJournalOf(3, 1)...), 0o666))

	for _, name := range []string{"ours.dt", "journal.dt"} {
		got := imageSimulate(t, dir, "pdp7", "attach dt1 "+name, dectapeTransfer(false), "go 100", "examine 1000-1377")
		assert.Equal(t, want[:], got, name)
	}
}

func TestWeReadSIMHsDECtape(t *testing.T) {
	dir := t.TempDir()
	want := dectapePattern(8)
	script := []string{"attach dt1 theirs.dt", dectapeTransfer(true)}
	for i, word := range want {
		script = append(script, fmt.Sprintf("deposit %o %v", 0o1000+i, word))
	}
	imageSimulate(t, dir, "pdp7", append(script, "go 100")...)

	path := filepath.Join(dir, "theirs.dt")
	assert.Len(t, imageAt(t, path), 4*1024, "SIMH stops at the last block written")
	reel, err := ImageConfig{ReadOnly: true}.OpenDECtape(path)
	require.NoError(t, err)
	assert.Equal(t, *want, dectapeBlock(t, reel, 3))
	assert.Zero(t, dectapeBlock(t, reel, 4))
	require.NoError(t, reel.Close())
}
