package pdp7_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/pdp7"
)

func TestBreakpoints(t *testing.T) {
	c := boot(t, pdp7.Config{}, nop, skp, hlt, nop, iof, jmp|origin)
	for _, a := range []addr{0o100, 0o102, 0o104} {
		c.SetBreakpoint(a, true)
	}
	assert.EqualValues(t, 3, runTo(t, c, pdp7.Breakpoint), "neither the first nor a skipped one stops it")
	assert.Equal(t, addr(0o104), c.PC)

	stop, err := c.Run(t.Context(), 2)
	require.NoError(t, err)
	assert.Equal(t, pdp7.Stop{Reason: pdp7.Breakpoint, Steps: 2}, stop, "a run in slices must not miss one")

	c.SetBreakpoint(0o104, false)
	assert.EqualValues(t, 5, runTo(t, c, pdp7.Breakpoint))
}

func TestBreakpointInHandler(t *testing.T) {
	c := raised(t, pdp7.Config{}, jmp|origin)
	c.SetBreakpoint(1, true)
	c.Interrupts = true
	assert.Zero(t, runTo(t, c, pdp7.Breakpoint))
	assert.Equal(t, addr(1), c.PC)
}

func TestCancel(t *testing.T) {
	for _, loop := range []word{jmp | origin, xct | 0o101} {
		c := boot(t, pdp7.Config{}, loop, jmp|origin)
		ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
		stop, err := c.Run(ctx, 0)
		cancel()
		assert.ErrorIs(t, err, context.DeadlineExceeded)
		assert.Zero(t, stop.Reason)
		assert.EqualValues(t, 10, runFor(t, c, 10), "it can go on")
	}
}

func runFor(t *testing.T, c *pdp7.CPU, steps int64) int64 {
	t.Helper()
	stop, err := c.Run(t.Context(), steps)
	require.NoError(t, err)
	return stop.Steps
}

func TestReasonNames(t *testing.T) {
	assert.Equal(t, "Reason(0) halted breakpoint step limit starved",
		fmt.Sprint(pdp7.Reason(0), pdp7.Halted, pdp7.Breakpoint, pdp7.StepLimit, pdp7.Starved))
}

func TestHostMayShortenCore(t *testing.T) {
	for _, size := range []int{0, 5, origin + 1} {
		c := boot(t, pdp7.Config{}, clon)
		c.Core = c.Core[:size]
		assert.EqualValues(t, 20_000, runFor(t, c, 20_000))
	}
}

// Run has a loop of its own, which on amd64 is assembly.
func TestRunAgreesWithStepOnEveryWord(t *testing.T) {
	const iot, operate = 0o700000, 0o740000
	r := rand.New(rand.NewPCG(1965, 7))
	ran, stepped := boot(t, pdp7.Config{}), boot(t, pdp7.Config{})
	for instruction := range pdp7.WordMask + 1 {
		tries := 1
		if instruction >= operate {
			tries = 8
		} else if instruction >= iot {
			continue
		}
		for range tries {
			junk := func() word { return word(r.Uint32()) &^ pdp7.WordMask }
			state := pdp7.State{AC: randomWord(r), Link: r.IntN(2) == 0, PC: addr(r.IntN(len(ran.Core))), Extend: r.IntN(8) == 0}
			pointer, operand := randomWord(r)|junk(), []word{state.AC, randomWord(r), randomWord(r)}[r.IntN(3)]|junk()
			y, target := instruction%0o20000, pointer%0o20000
			watched, stored := [...]word{y, target, (target + 1) % 0o20000, 0o20}, instruction|junk()
			for _, c := range []*pdp7.CPU{ran, stepped} {
				c.State, c.Core[target], c.Core[watched[2]], c.Core[y] = state, operand, operand, operand
				if instruction&0o20000 != 0 {
					c.Core[y] = pointer
				}
				c.Core[state.PC] = stored
			}
			_, runErr := ran.Run(t.Context(), 1)
			_, stepErr := stepped.Step()
			if (runErr == nil) != (stepErr == nil) || ran.State != stepped.State ||
				slices.ContainsFunc(watched[:], func(at word) bool { return ran.Core[at] != stepped.Core[at] }) {
				t.Fatalf("%v from %+v:\nRun gives  %+v\nStep gives %+v", instruction, state, ran.State, stepped.State)
			}
		}
	}
	require.True(t, slices.Equal(stepped.Core, ran.Core), "core differs")
}

// FuzzRandomCore runs arbitrary core, junk bits included, by Run in slices and
// by Step. Neither may panic, and they must agree in everything.
func FuzzRandomCore(f *testing.F) {
	for seed := range uint64(200) {
		f.Add(seed, []byte(nil))
	}
	f.Add(uint64(1), binary.LittleEndian.AppendUint32(nil, uint32(xct|origin)))
	f.Fuzz(func(t *testing.T, seed uint64, program []byte) {
		ran, ranOutput := randomMachine(t, seed, program)
		stepped, steppedOutput := randomMachine(t, seed, program)
		r := rand.New(rand.NewPCG(seed, 1))
		for range 60 {
			stop, err := ran.Run(t.Context(), 1+r.Int64N(200))
			for range stop.Steps {
				if _, err := stepped.Step(); err != nil {
					t.Fatal(err)
				}
			}
			if err != nil {
				require.ErrorIs(t, err, pdp7.ErrXCTLoop)
				_, err = stepped.Step()
				require.ErrorIs(t, err, pdp7.ErrXCTLoop)
			}
			// Run may already have taken an interrupt that Step takes next time.
			_, _ = ran.Step()
			_, _ = stepped.Step()
			if ran.State != stepped.State {
				t.Fatalf("Run gives  %+v\nStep gives %+v", ran.State, stepped.State)
			}
			ran.PC = addr(r.Uint32()) // random code soon settles in a loop
			stepped.PC = ran.PC
		}
		require.True(t, slices.Equal(stepped.Core, ran.Core), "core differs")
		require.Equal(t, steppedOutput.Bytes(), ranOutput.Bytes())
	})
}

func randomMachine(t *testing.T, seed uint64, program []byte) (*pdp7.CPU, *bytes.Buffer) {
	t.Helper()
	r, output := rand.New(rand.NewPCG(seed, 0)), new(bytes.Buffer)
	config := []pdp7.Config{{}, {CoreSize: 12288}, {CoreSize: 32768}, {Model: pdp7.PDP4}}[seed%4]
	config.FastIO, config.Teleprinter, config.Punch = true, output, output
	config.Keyboard, config.Reader = bytes.NewReader([]byte("keys")), bytes.NewReader(binaryTape(1, 2, 3))
	c := boot(t, config)
	_, err := c.Attach(0o65, newDoubler())
	require.NoError(t, err)

	iots := []word{ion, ion, iton, caf, clon, rsa, rsb, rrb, psa, ksf, krb, iors, tls, tcf, eem, lem, emir, doublerStart, doublerRead}
	for a := range c.Core {
		c.Core[a] = word(r.Uint32())
		if r.IntN(16) == 0 {
			c.Core[a] = iots[r.IntN(len(iots))]
		}
	}
	for a := origin; len(program) >= 4 && a < len(c.Core); a, program = a+1, program[4:] {
		c.Core[a] = word(binary.LittleEndian.Uint32(program))
	}
	c.AC, c.MQ, c.SC, c.Switches = word(r.Uint32()), word(r.Uint32()), uint8(r.Uint32()), word(r.Uint32())
	for range 50 {
		c.SetBreakpoint(addr(r.Uint32()), true)
	}
	return c, output
}
