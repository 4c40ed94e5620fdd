package buspak_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/device"
	"github.com/buspak/sdk/internal/reference"
)

// The manual's fourth program does three jobs at once, as the switches say. The
// command's tests run the other three.
func TestThreeAtOnce(t *testing.T) {
	prog, err := asm.Config{Strict: true}.Assemble(asm.Source{Name: "three.bp", Data: reference.Read(t, "programs/three-at-once.bp")})
	require.NoError(t, err)
	deck := func(name string, cards int) (text string) {
		for n := range cards {
			text += fmt.Sprintf("%s CARD %d\n", name, n)
		}
		return text
	}
	var punched, printed strings.Builder
	start := func(cards string, tapes map[int]device.Tape, up buspak.Switches) *buspak.Machine {
		m := newMachine(t, prog, buspak.Config{
			Cards: device.NewCardReader(strings.NewReader(cards)), Tapes: tapes, MaxSteps: 100_000,
			Punch: device.NewCardPunch(&punched), Printer: device.NewPrinter(&printed),
		})
		runTo(t, m, buspak.Stopped)
		m.SetSwitches(up)
		return m
	}
	record := func(cards string) device.Tape {
		tape := new(device.MemTape)
		m := start(cards, map[int]device.Tape{1: tape}, buspak.Sense(1))
		runTo(t, m, buspak.Stopped)
		require.NoError(t, m.Finish())
		return tape
	}

	first := new(device.MemTape)
	m := start(deck("A", 13), map[int]device.Tape{1: first, 2: record(deck("B", 25)), 3: record(deck("C", 40))},
		buspak.Sense(1)|buspak.Sense(2)|buspak.Sense(3))
	for n := 1; n <= 3; n++ {
		runTo(t, m, buspak.Stopped)
		m.SetSwitches(m.Switches() &^ buspak.Sense(n))
	}
	require.NoError(t, m.Finish())
	assert.Equal(t, deck("B", 25), punched.String())
	assert.Equal(t, deck("C", 40), printed.String())

	// Switching a job off and on opens its tape again, which must not lose its place.
	punched.Reset()
	m = start("", map[int]device.Tape{2: first}, buspak.Sense(2))
	step(t, m, 40)
	m.SetSwitches(0)
	runTo(t, m, buspak.Stopped)
	require.NotContains(t, punched.String(), "CARD 9")
	m.SetSwitches(buspak.Sense(2))
	runTo(t, m, buspak.Stopped)
	assert.Equal(t, deck("A", 13), punched.String())
}
