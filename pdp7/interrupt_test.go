package pdp7_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/buspak/sdk/pdp7"
)

// raised returns a processor whose teleprinter flag is up.
func raised(t *testing.T, config pdp7.Config, program ...word) *pdp7.CPU {
	t.Helper()
	c := boot(t, config, program...)
	copy(c.Core[0o70:], []word{tls, tsf, jmp | 0o71, hlt})
	c.PC = 0o70
	runTo(t, c, pdp7.Halted)
	c.PC = origin
	return c
}

func TestInterruptWaitsOneInstructionAfterION(t *testing.T) {
	c := raised(t, pdp7.Config{}, cll|cml, eem, ion, law|1, law|2, hlt)
	c.Core[1] = hlt
	runTo(t, c, pdp7.Halted)
	assert.Equal(t, law|1, c.AC)
	assert.Equal(t, word(0o600104), c.Core[0], "link, extend mode and return address")
	assert.False(t, c.Interrupts)
	assert.False(t, c.Extend)
}

func TestInterruptsOff(t *testing.T) {
	for name, c := range map[string]*pdp7.CPU{
		"IOF":         raised(t, pdp7.Config{}, ion, iof, nop, hlt),
		"CAF":         raised(t, pdp7.Config{}, caf, ion, nop, hlt),
		"NoInterrupt": raised(t, pdp7.Config{NoInterrupt: true}, ion, iton, nop, hlt),
	} {
		assert.EqualValues(t, 4, runTo(t, c, pdp7.Halted), name)
		assert.Zero(t, c.Core[0], name)
	}
}

func TestHandlerRestoresExtendMode(t *testing.T) {
	for mode, start := range map[word]addr{eem: 0o60100, lem: 0o100} {
		c := raised(t, pdp7.Config{CoreSize: 32768})
		copy(c.Core[start:], []word{mode, ion, nop, hlt})
		copy(c.Core[1:], []word{tcf, emir, ion, jmp | ind})
		c.PC = start
		assert.EqualValues(t, 8, runTo(t, c, pdp7.Halted))
		assert.Equal(t, start+4, c.PC)
		assert.Equal(t, mode == eem, c.Extend)
	}
}

func TestTrapMode(t *testing.T) {
	for _, forbidden := range []word{hlt, iof, xct | 0o200} {
		c := boot(t, pdp7.Config{}, iton, xct|0o201, forbidden)
		deposit(c, core{2: hlt, 0o200: xct | 0o201, 0o201: nop})
		runTo(t, c, pdp7.Halted)
		assert.Equal(t, addr(3), c.PC)
		assert.Equal(t, word(0o100103), c.Core[0])
		assert.Equal(t, []bool{false, false, true}, []bool{c.Trap, c.Interrupts, c.Extend})
	}
}

func TestClockCountsASecond(t *testing.T) {
	for model, cycle := range map[pdp7.Model]float64{pdp7.PDP7: 1.75e-6, pdp7.PDP4: 8e-6} {
		c := boot(t, pdp7.Config{Model: model, FastIO: true}, clon, ion, jmp|0o102)
		deposit(c, core{7: 1<<18 - 60, 1: iors, 2: clsf, 3: hlt, 4: clof, 5: clsf, 6: hlt})
		runTo(t, c, pdp7.Halted)
		assert.InDelta(t, 1, float64(c.Cycles)*cycle, 0.001, model)
		assert.Equal(t, word(0o006000), c.AC, "flag up and clock on")
		assert.Equal(t, addr(7), c.PC)

		c.PC = 0o102
		runTo(t, c, pdp7.StepLimit)
		assert.Zero(t, c.Core[7], "CLOF stops the count")
	}
}

func TestClockCatchesUp(t *testing.T) {
	c := boot(t, pdp7.Config{Model: pdp7.PDP4}, clon, caf, iors, iors)
	step(t, c, 2)
	c.Cycles += 125_000 // one second
	step(t, c, 1)
	assert.Equal(t, word(60), c.Core[7])
	assert.Equal(t, word(0o002000), c.AC)

	c.Cycles += 1 << 60
	step(t, c, 1)
	assert.Equal(t, word(0o006000), c.AC)
}
