package pdp7_test

import (
	"cmp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/pdp7"
)

// A snapshot is what a case sets or expects. Its zero PC means origin before
// the instruction, and the next word after it.
type snapshot struct {
	ac, mq       word
	pc           addr
	link, extend bool
	core         core
}

func TestInstructions(t *testing.T) {
	const x, y = 0o200, 0o300
	for _, tc := range []struct {
		name          string
		instruction   word
		before, after snapshot
		cycles        uint64
	}{
		{"lac", lac | x, snapshot{ac: 1, core: core{x: 6}}, snapshot{ac: 6}, 2},
		{"dac", dac | x, snapshot{ac: 5}, snapshot{ac: 5, core: core{x: 5}}, 2},
		{"dzm", dzm | x, snapshot{ac: 5, core: core{x: 6}}, snapshot{ac: 5, core: core{x: 0}}, 2},
		{"and", and | x, snapshot{ac: 0o14, core: core{x: 0o12}}, snapshot{ac: 0o10}, 2},
		{"xor", xor | x, snapshot{ac: 0o14, core: core{x: 0o12}}, snapshot{ac: 0o06}, 2},
		{"add carries round", add | x, snapshot{ac: 5, core: core{x: 0o777776}}, snapshot{ac: 4}, 2},
		{"add gives minus zero", add | x, snapshot{ac: 1, core: core{x: 0o777776}}, snapshot{ac: 0o777777}, 2},
		{"add overflows", add | x, snapshot{ac: 0o377777, core: core{x: 1}}, snapshot{ac: 0o400000, link: true}, 2},
		{"add keeps the link", add | x, snapshot{link: true}, snapshot{link: true}, 2},
		{"tad carries into the link", tad | x, snapshot{ac: 0o777777, link: true, core: core{x: 2}}, snapshot{ac: 1}, 2},
		{"isz", isz | x, snapshot{core: core{x: 0o777776}}, snapshot{core: core{x: 0o777777}}, 2},
		{"isz skips", isz | x, snapshot{core: core{x: 0o777777}}, snapshot{pc: 0o102, core: core{x: 0}}, 2},
		{"sad", sad | x, snapshot{}, snapshot{}, 2},
		{"sad tells the zeros apart", sad | x, snapshot{core: core{x: 0o777777}}, snapshot{pc: 0o102}, 2},
		{"jmp", jmp | x, snapshot{}, snapshot{pc: x}, 1},
		{"jmp i", jmp | ind | x, snapshot{core: core{x: 0o760000 | y}}, snapshot{pc: y}, 2},
		{"jms saves the link", jms | x, snapshot{link: true}, snapshot{pc: x + 1, link: true, core: core{x: 0o400101}}, 2},
		{"cal", cal | x, snapshot{}, snapshot{pc: 0o21, core: core{0o20: 0o101}}, 2},
		{"cal i", cal | ind | 0o10, snapshot{core: core{0o20: y}}, snapshot{pc: y + 1, core: core{y: 0o101, 0o10: 0}}, 3},
		{"law", law | 0o10, snapshot{}, snapshot{ac: 0o760010, core: core{0o10: 0}}, 1},
		{"auto-index", lac | ind | 0o17, snapshot{core: core{0o17: x, x + 1: 9}}, snapshot{ac: 9, core: core{0o17: x + 1}}, 3},
		{"no auto-index when direct", lac | 0o10, snapshot{core: core{0o10: 7}}, snapshot{ac: 7, core: core{0o10: 7}}, 2},
		{"xct skips in place", xct | x, snapshot{core: core{x: xct | y, y: skp}}, snapshot{pc: 0o102}, 3},
		{"xct of jms", xct | x, snapshot{core: core{x: jms | y}}, snapshot{pc: y + 1, core: core{y: 0o101}}, 3},

		{"skip is tested first", sza | cla, snapshot{ac: 1}, snapshot{}, 1},
		{"skips combine with or", sma | sza | snl, snapshot{ac: 1, link: true}, snapshot{ac: 1, link: true, pc: 0o102}, 1},
		{"reversed skips combine with and", spa | sna | szl, snapshot{}, snapshot{}, 1},
		{"clear, then complement", cla | cll | cma | cml, snapshot{ac: 5, link: true}, snapshot{ac: 0o777777, link: true}, 1},
		{"oas", cla | oas, snapshot{ac: 0o700}, snapshot{ac: 0o42}, 1},
		{"ral", ral, snapshot{ac: 0o400001}, snapshot{ac: 2, link: true}, 1},
		{"rar", rar, snapshot{ac: 2, link: true}, snapshot{ac: 0o400001}, 1},
		{"rtl", rtl, snapshot{ac: 0o400000, link: true}, snapshot{ac: 3}, 1},
		{"rtr", rtr, snapshot{ac: 3}, snapshot{ac: 0o400000, link: true}, 1},
		{"iot for no device", 0o705511, snapshot{ac: 3}, snapshot{}, 1},
		{"skp7", skp7, snapshot{}, snapshot{pc: 0o102}, 1},

		{"lmq", lmq, snapshot{ac: 3, mq: 4}, snapshot{ac: 3, mq: 3}, 1},
		{"lrs", lrs | 3, snapshot{ac: 0o12}, snapshot{ac: 1, mq: 0o200000}, 2},
		{"lrss", lrss | 3, snapshot{ac: 0o400000}, snapshot{ac: 0o740000, link: true}, 2},
		{"lls", lls | 21, snapshot{mq: 0o12}, snapshot{ac: 0o120}, 2},
		{"als fills from the link", als | 3, snapshot{ac: 1, mq: 2, link: true}, snapshot{ac: 0o17, mq: 2, link: true}, 2},
		{"norm", norm, snapshot{mq: 5}, snapshot{ac: 0o240000}, 2},
		{"divide overflows", div, snapshot{ac: 7, core: core{0o101: 7}}, snapshot{pc: 0o102, link: true}, 2},

		{"pc wraps in its bank", nop, snapshot{pc: 0o37777}, snapshot{pc: 0o20000}, 1},
		{"pointer stays in its bank", lac | ind | x, snapshot{pc: 0o20100, core: core{0o20200: y, 0o20300: 2, y: 1}}, snapshot{ac: 2, pc: 0o20101}, 3},
		{"extended pointer", lac | ind | x, snapshot{extend: true, core: core{x: 0o20300, 0o20300: 2}}, snapshot{ac: 2, extend: true}, 3},
		{"absent core is zero", lac | ind | x, snapshot{ac: 1, extend: true, core: core{x: 0o70000}}, snapshot{extend: true}, 3},
		{"extended jms", jms | ind | x, snapshot{extend: true, core: core{x: 0o20300}}, snapshot{pc: 0o20301, extend: true, core: core{0o20300: 0o200101}}, 3},
		{"cal stays in its bank", cal, snapshot{pc: 0o20100}, snapshot{pc: 0o20021, core: core{0o20020: 0o20101}}, 2},
		{"extended cal", cal, snapshot{pc: 0o20100, extend: true}, snapshot{pc: 0o21, extend: true, core: core{0o20: 0o220101}}, 2},
	} {
		t.Run(tc.name, func(t *testing.T) {
			for _, byRun := range []bool{false, true} {
				c := boot(t, pdp7.Config{CoreSize: 16384})
				b, want := tc.before, tc.after
				c.AC, c.MQ, c.PC, c.Link, c.Extend = b.ac, b.mq, cmp.Or(b.pc, origin), b.link, b.extend
				c.Core[c.PC], c.Switches = tc.instruction, 0o42
				deposit(c, b.core)
				if byRun {
					_, err := c.Run(t.Context(), 1)
					require.NoError(t, err)
				} else {
					step(t, c, 1)
				}

				got := snapshot{ac: c.AC, mq: c.MQ, pc: c.PC, link: c.Link, extend: c.Extend}
				if want.core != nil {
					got.core = core{}
					for a := range want.core {
						got.core[a] = c.Core[a]
					}
				}
				want.pc = cmp.Or(want.pc, origin+1)
				assert.Equal(t, want, got, "by Run: %v", byRun)
				assert.Equal(t, tc.cycles, c.Cycles, "by Run: %v", byRun)
			}
		})
	}
}

func TestXCTLoop(t *testing.T) {
	c := boot(t, pdp7.Config{}, nop, xct|0o101)
	stop, err := c.Run(t.Context(), 0)
	assert.ErrorIs(t, err, pdp7.ErrXCTLoop)
	assert.ErrorContains(t, err, "at 00101")
	assert.Equal(t, pdp7.Stop{Steps: 1}, stop)
	assert.Equal(t, addr(0o101), c.PC)

	for i := range 64 {
		c.Core[0o101+i] = xct | word(0o102+i)
	}
	c.Core[0o101+64] = hlt
	assert.EqualValues(t, 1, runTo(t, c, pdp7.Halted), "the longest chain allowed")
}

func TestCALHook(t *testing.T) {
	type call struct {
		instruction, ac word
		pc              addr
	}
	var calls []call
	c := boot(t, pdp7.Config{CAL: func(c *pdp7.CPU, instruction word) error {
		calls = append(calls, call{instruction, c.AC, c.PC})
		if instruction == 0 {
			return errBroken
		}
		c.AC++
		c.PC++
		return nil
	}}, law|1, 0o17401, hlt, xct|0o200, hlt, 0)
	c.Core[0o200] = cal | ind | 0o10

	_, err := c.Run(t.Context(), 0)
	assert.Same(t, errBroken, err)
	assert.Equal(t, []call{{0o17401, law | 1, 0o102}, {0o20010, law | 2, 0o104}, {0, law | 3, 0o106}}, calls)
	assert.Zero(t, c.Core[0o20])
	assert.Zero(t, c.Core[0o10])
}

func TestPDP4LacksThePDP7sAdditions(t *testing.T) {
	c := boot(t, pdp7.Config{Model: pdp7.PDP4}, law|1, lmq, eem, skp7, tts, iton, hlt)
	assert.EqualValues(t, 7, runTo(t, c, pdp7.Halted))
	assert.Equal(t, pdp7.State{AC: law | 1, PC: 0o107, Cycles: 7}, c.State)
}

func TestNew(t *testing.T) {
	assert.Len(t, boot(t, pdp7.Config{}).Core, 8192)
	for _, config := range []pdp7.Config{
		{Model: 2}, {CoreSize: -4096}, {CoreSize: 5000}, {CoreSize: 36864}, {Model: pdp7.PDP4, CoreSize: 12288},
	} {
		_, err := pdp7.New(config)
		assert.Error(t, err, "%+v", config)
	}
}
