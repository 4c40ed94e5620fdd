package pdp7_test

import (
	"bytes"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/pdp7"
)

var echo = []word{ksf, jmp | 0o100, krb, dac | 0o200, tls, tsf, jmp | 0o105, jmp | 0o100}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

// awkwardReaders are the ways in which a well-behaved reader may give its data.
var awkwardReaders = map[string]func(io.Reader) io.Reader{
	"one byte":      iotest.OneByteReader,
	"EOF with data": iotest.DataErrReader,
	"often empty": func(r io.Reader) io.Reader {
		calls := 0
		return readerFunc(func(p []byte) (int, error) {
			if calls++; calls%3 != 0 {
				return 0, nil
			}
			return r.Read(p)
		})
	},
}

func TestTeletypeEcho(t *testing.T) {
	for name, wrap := range awkwardReaders {
		t.Run(name, func(t *testing.T) {
			var typed strings.Builder
			c := boot(t, pdp7.Config{Keyboard: wrap(strings.NewReader("Hi\r\nA")), Teleprinter: &typed, FastIO: true}, echo...)
			runTo(t, c, pdp7.Starved)
			assert.Equal(t, "Hi\r\nA", typed.String())
			assert.Equal(t, word(0o301), c.Core[0o200], "a key arrives with its eighth bit set")
		})
	}
}

func TestPDP4TeletypeHasFiveBits(t *testing.T) {
	var typed bytes.Buffer
	c := boot(t, pdp7.Config{Model: pdp7.PDP4, Keyboard: strings.NewReader("\x1b\xf8"), Teleprinter: &typed},
		cla|cma, tls, ksf, jmp|0o102, krb, tls, jmp|0o102)
	runTo(t, c, pdp7.Starved)
	assert.Equal(t, []byte{0o37, 0o33, 0o30}, typed.Bytes())
	assert.Equal(t, word(0o30), c.AC)
}

func TestTeleprinterTiming(t *testing.T) {
	var typed strings.Builder
	c := boot(t, pdp7.Config{Teleprinter: &typed}, law|'A', tls, tsf, jmp|0o102, hlt)
	step(t, c, 2)
	assert.Equal(t, "A", typed.String(), "written at once")
	runTo(t, c, pdp7.Halted)
	assert.InDelta(t, 0.1, float64(c.Cycles)*1.75e-6, 0.0001, "ten characters a second")
}

func TestKeyboardIsReadOnlyWhenTheProgramLooks(t *testing.T) {
	for _, tc := range []struct {
		name        string
		instruction word
		looks       bool
	}{
		{"nop", nop, false}, {"tls", tls, false}, {"clon", clon, false}, {"caf", caf, false},
		{"krb", krb, false}, // programs clear the flag this way, which must not cost a key
		{"ksf", ksf, true}, {"iors", iors, true}, {"ion", ion, true},
	} {
		t.Run(tc.name, func(t *testing.T) {
			reads := 0
			keyboard := readerFunc(func(p []byte) (int, error) {
				assert.Len(t, p, 1)
				reads++
				return 0, nil
			})
			c := boot(t, pdp7.Config{Keyboard: keyboard}, tc.instruction, nop, jmp|origin)
			_, err := c.Run(t.Context(), 90_000)
			require.NoError(t, err)
			if tc.looks {
				assert.Equal(t, 2, reads, "at once, and a tenth of a second later")
			} else {
				assert.Zero(t, reads)
			}
		})
	}
}

func TestKeyboardInterrupts(t *testing.T) {
	keys := strings.NewReader("ab")
	c := boot(t, pdp7.Config{Keyboard: keys}, ion, jmp|0o101)
	copy(c.Core[1:], []word{iors, dac | 0o200, krb, hlt})
	runTo(t, c, pdp7.Halted)
	assert.Equal(t, word(0o040000), c.Core[0o200])
	assert.Equal(t, word('a'|0o200), c.AC)
	assert.Equal(t, 1, keys.Len(), "the next key stays with the host")
}

func TestStarvedUntilMoreKeys(t *testing.T) {
	var keys, typed bytes.Buffer
	c := boot(t, pdp7.Config{Keyboard: &keys, Teleprinter: &typed}, echo...)
	assert.False(t, c.Starved(), "nothing has been read yet")
	runTo(t, c, pdp7.Starved)
	for range 4 {
		step(t, c, 1)
		assert.True(t, c.Starved())
	}
	keys.WriteString("x")
	runTo(t, c, pdp7.Starved)
	assert.Equal(t, "x", typed.String())
}

func TestNotStarved(t *testing.T) {
	patient := readerFunc(func([]byte) (int, error) { return 0, nil })
	for name, c := range map[string]*pdp7.CPU{
		"more may come":       boot(t, pdp7.Config{Keyboard: patient}, echo...),
		"other work to do":    boot(t, pdp7.Config{}, ksf, jmp|0o103, hlt, cma, jmp|origin),
		"an interrupt may go": boot(t, pdp7.Config{}, ion, ksf, jmp|0o101),
		"another device":      boot(t, pdp7.Config{}, ksf, tsf, jmp|0o101),
	} {
		_, err := c.Run(t.Context(), 200_000)
		require.NoError(t, err)
		assert.False(t, c.Starved(), name)
	}
}

// TestFailureCanBeRetried fails each stream once, and expects nothing lost.
func TestFailureCanBeRetried(t *testing.T) {
	copyTape := []word{rsa, rsf, jmp | 0o101, rrb, psa, psf, jmp | 0o105, jmp | 0o100}
	for _, tc := range []struct {
		name, device string
		program      []word
		input        bool
		n            int // what the failing call returns
		err, want    error
	}{
		{"keyboard", "keyboard", echo, true, 0, errBroken, errBroken},
		{"keyboard with a key", "keyboard", echo, true, 1, errBroken, errBroken},
		{"teleprinter", "teleprinter", echo, false, 0, errBroken, errBroken},
		{"teleprinter short", "teleprinter", echo, false, 0, nil, io.ErrShortWrite},
		{"reader", "reader", copyTape, true, 0, errBroken, errBroken},
		{"reader with a frame", "reader", copyTape, true, 1, errBroken, errBroken},
		{"punch", "punch", copyTape, false, 0, errBroken, errBroken},
		{"punch short", "punch", copyTape, false, 0, nil, io.ErrShortWrite},
	} {
		t.Run(tc.name, func(t *testing.T) {
			source, sink, calls := strings.NewReader("abc"), new(bytes.Buffer), 0
			failSecond := func(fail bool, call func([]byte) (int, error)) func([]byte) (int, error) {
				return func(p []byte) (int, error) {
					if fail {
						if calls++; calls == 2 {
							n, _ := call(p[:tc.n])
							return n, tc.err
						}
					}
					return call(p)
				}
			}
			in, out := readerFunc(failSecond(tc.input, source.Read)), writerFunc(failSecond(!tc.input, sink.Write))
			c := boot(t, pdp7.Config{Keyboard: in, Teleprinter: out, Reader: in, Punch: out, FastIO: true}, tc.program...)

			_, err := c.Run(t.Context(), 10_000)
			require.Equal(t, &pdp7.DeviceError{Device: tc.device, PC: c.PC, Err: tc.want}, err)
			assert.ErrorIs(t, err, tc.want)
			assert.Equal(t, "a", sink.String())
			runTo(t, c, pdp7.Starved)
			assert.Equal(t, "abc", sink.String())
		})
	}
}

func TestKeyboardFailsUnderInterrupts(t *testing.T) {
	c := boot(t, pdp7.Config{Keyboard: iotest.ErrReader(errBroken)}, ion, nop, nop)
	step(t, c, 2)
	_, err := c.Step()
	assert.EqualError(t, err, "keyboard failed at 00102: broken")
}
