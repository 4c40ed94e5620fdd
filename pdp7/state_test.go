package pdp7_test

import (
	"bytes"
	"encoding/hex"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/pdp7"
)

// storedState is version 1 of the format, which must load in every release.
var storedState, _ = hex.DecodeString(strings.Join([]string{
	"01", "05", "2a", // version; link and extend; SC
	"08", "10", "c1", "00", // a key, "A", is waiting; the teleprinter is busy
	"4000", "ffff0300", "02000000", "00000000", // PC, AC, MQ, reader buffer
	"e803000000000000", // cycle 1000
	strings.Repeat("0000000000000000", 4),
	"4c04000000000000", // the teleprinter finishes at 1100
}, ""))

func TestStoredState(t *testing.T) {
	c := boot(t, pdp7.Config{}, krb, tsf, jmp|0o101, hlt)
	require.NoError(t, c.UnmarshalBinary(storedState))
	assert.Equal(t,
		[]any{word(0o777777), word(2), addr(0o100), uint8(42), true, true, false, uint64(1000)},
		[]any{c.AC, c.MQ, c.PC, c.SC, c.Link, c.Extend, c.Interrupts, c.Cycles})
	again, err := c.MarshalBinary()
	require.NoError(t, err)
	assert.Equal(t, storedState, again)

	runTo(t, c, pdp7.Halted)
	assert.Equal(t, word(0o301), c.AC)
	assert.InDelta(t, 1100, c.Cycles, 3)
}

func TestBadStateIsRefused(t *testing.T) {
	bad := [][]byte{nil, storedState[:68], append(slices.Clone(storedState), 0)}
	for offset, value := range map[int]byte{0: 2, 1: 0x40, 2: 64, 3: 0x20, 4: 0x08, 6: 4, 8: 0x80, 11: 4, 16: 1, 19: 4} {
		b := slices.Clone(storedState)
		b[offset] = value
		bad = append(bad, b)
	}
	for _, b := range bad {
		s := pdp7.State{AC: 5}
		assert.ErrorIs(t, s.UnmarshalBinary(b), pdp7.ErrBadState, "% x", b)
		assert.Equal(t, pdp7.State{AC: 5}, s)
	}
}

func TestStateWithJunkBitsStillLoads(t *testing.T) {
	b, err := pdp7.State{AC: 1<<31 | 1, MQ: 1<<18 | 2, PC: 1<<15 | 3, SC: 1<<6 | 4}.MarshalBinary()
	require.NoError(t, err)
	var s pdp7.State
	require.NoError(t, s.UnmarshalBinary(b))
	assert.Equal(t, pdp7.State{AC: 1, MQ: 2, PC: 3, SC: 4}, s)
}

// TestResumeAnywhere moves a run to a new processor after every instruction.
func TestResumeAnywhere(t *testing.T) {
	run := func(move bool) (pdp7.State, []word) {
		config := pdp7.Config{FastIO: true, Reader: bytes.NewReader(binaryTape(0o123456)), Keyboard: strings.NewReader("k")}
		c := boot(t, config, clon, rsb, psa, tls, law|9, norm, emir, ion, jmp|ind|0o200)
		deposit(c, core{0o200: 0o110})
		copy(c.Core[1:], []word{jmp | 0o300})
		copy(c.Core[0o300:], []word{rsf, jmp | 0o300, rrb, dac | 0o201, krb, dac | 0o202, lacs, hlt})
		for {
			halted, err := c.Step()
			require.NoError(t, err)
			if halted {
				return c.State, c.Core
			}
			if move {
				saved, err := c.MarshalBinary()
				require.NoError(t, err)
				next := boot(t, config)
				copy(next.Core, c.Core)
				require.NoError(t, next.UnmarshalBinary(saved))
				require.Equal(t, c.State, next.State)
				c = next
			}
		}
	}
	wantState, wantCore := run(false)
	state, core := run(true)
	assert.Equal(t, wantState, state)
	assert.Equal(t, wantCore, core)
	assert.Equal(t, []word{0o123456, 'k' | 0o200}, core[0o201:0o203])
}

func FuzzState(f *testing.F) {
	f.Add(storedState)
	f.Add(append([]byte{1, 0x3f, 0, 0, 0x17, 0, 3}, make([]byte, 62)...))
	f.Add(append(slices.Clone(storedState[:21]), bytes.Repeat([]byte{0xff}, 48)...))
	f.Fuzz(func(t *testing.T, b []byte) {
		c := boot(t, pdp7.Config{Reader: blankTape})
		if err := c.UnmarshalBinary(b); err != nil {
			require.ErrorIs(t, err, pdp7.ErrBadState)
			return
		}
		again, err := c.MarshalBinary()
		require.NoError(t, err)
		require.Equal(t, b, again)
		if _, err := c.Run(t.Context(), 100); err != nil {
			require.ErrorIs(t, err, pdp7.ErrXCTLoop)
		}
	})
}
