package pdp7_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/pdp7"
)

type (
	word = pdp7.Word
	addr = pdp7.Addr
	core = map[addr]word
)

// Instructions, to be combined with | as in the assembler.
const (
	cal, dac, jms, dzm word = 0o000000, 0o040000, 0o100000, 0o140000
	lac, xor, add, tad word = 0o200000, 0o240000, 0o300000, 0o340000
	xct, isz, and, sad word = 0o400000, 0o440000, 0o500000, 0o540000
	jmp, eae, iot, law word = 0o600000, 0o640000, 0o700000, 0o760000
	ind                word = 0o020000

	nop, cma, cml, oas word = 0o740000, 0o740001, 0o740002, 0o740004
	ral, rar, rtl, rtr word = 0o740010, 0o740020, 0o742010, 0o742020
	hlt, sma, sza, snl word = 0o740040, 0o740100, 0o740200, 0o740400
	skp, spa, sna, szl word = 0o741000, 0o741100, 0o741200, 0o741400
	cll, cla           word = 0o744000, 0o750000

	mul, muls, div, divs word = 0o653122, 0o657122, 0o640323, 0o644323
	idiv, idivs, norm    word = 0o653323, 0o657323, 0o640444
	lrs, lrss, lls, als  word = 0o640500, 0o660500, 0o640600, 0o640700
	lacq, lacs, lmq, gsm word = 0o641002, 0o641001, 0o652000, 0o664000

	iof, ion, iton, caf word = 0o700002, 0o700042, 0o700062, 0o703302
	clsf, clof, clon    word = 0o700001, 0o700004, 0o700044
	rsf, rrb, rsa, rsb  word = 0o700101, 0o700112, 0o700104, 0o700144
	psf, pcf, psa, psb  word = 0o700201, 0o700202, 0o700204, 0o700244
	ksf, krb, iors      word = 0o700301, 0o700312, 0o700314
	tsf, tcf, tls       word = 0o700401, 0o700402, 0o700406
	tts, skp7           word = 0o703301, 0o703341
	sem, eem, lem, emir word = 0o707701, 0o707702, 0o707704, 0o707742
)

const origin = 0o100

// boot returns a processor about to run a program that is at origin.
func boot(tb testing.TB, config pdp7.Config, program ...word) *pdp7.CPU {
	tb.Helper()
	c, err := pdp7.New(config)
	require.NoError(tb, err)
	copy(c.Core[origin:], program)
	c.PC = origin
	return c
}

func deposit(c *pdp7.CPU, words core) {
	for a, w := range words {
		c.Core[a] = w
	}
}

// runTo runs c, which must stop for the given reason, and returns the steps.
func runTo(tb testing.TB, c *pdp7.CPU, want pdp7.Reason) int64 {
	tb.Helper()
	stop, err := c.Run(tb.Context(), 2_000_000)
	require.NoError(tb, err)
	require.Equal(tb, want, stop.Reason, "at %v", c.PC)
	return stop.Steps
}

func step(tb testing.TB, c *pdp7.CPU, n int) {
	tb.Helper()
	for range n {
		_, err := c.Step()
		require.NoError(tb, err)
	}
}

// randomWord favors the values where arithmetic goes wrong.
func randomWord(r *rand.Rand) word {
	edges := [...]word{0, 1, 2, 0o177777, 0o200000, 0o377777, 0o400000, 0o400001, 0o777776, 0o777777}
	if r.IntN(4) == 0 {
		return edges[r.IntN(len(edges))]
	}
	return word(r.Uint32()) & pdp7.WordMask
}
