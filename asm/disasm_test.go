package asm_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

func TestDisassemble(t *testing.T) {
	for want, words := range map[string][]pdp7.Word{
		"mv 20 0100 0200+x3+d+i": {0o17411, 20, 0o100, 0o170200},
		"ldidx 1 -5":             {0o17450, 1, 0o777772},
		"tce char r- 0100":       {0o17456, 0o54, 0o100},
		"space 7":                {0o17430, 7},
		"space char ra":          {0o17430, 0o61},
		"goto 0100":              {0o600100},
		"gotosv 0100":            {0o100100},
		"retfrom 0100":           {0o620100},
		"exit2":                  {0o637513},
		"nop":                    {0o740000},
		"017411":                 {0o17411}, // with no room for its operands
		"0100":                   {0o100},
		"dac i 010":              {0o060010},
		"law 0123":               {0o760123},
		"hlt":                    {0o740040},
		"spa!sna!cla!rtl":        {0o753310},
		"skp!cma":                {0o741001},
		"opr 02000":              {0o742000},
		"tls":                    {0o700406},
		"iot 01234":              {0o701234},
		"lrs 18":                 {0o640522},
		"eae 0123":               {0o640123},
	} {
		text, size := asm.Disassemble(words, 0, nil)
		assert.Equal(t, want, text)
		assert.Equal(t, len(words), size, want)
	}
	_, size := asm.Disassemble(nil, 0, nil)
	assert.Zero(t, size)
}

func TestDisassembleUsesLabels(t *testing.T) {
	for _, lines := range [][]string{
		{"go,", "begin", "mv 3 a+1 a+x1", "gotosv a", "goto go+1", "go", "eae 013122", "a,", "0", "0", "mul,"},
		{"go,", "jms a", "jmp i a", "jmp go+1", "mul", "a,", "0"},
	} {
		prog := assemble(t, "title\noctal\n"+strings.Join(lines, "\n")+"\nstart\n")
		core := make([]pdp7.Word, 100)
		prog.Load(core)
		for addr := range prog.Instructions() {
			text, _ := asm.Disassemble(core, addr, prog)
			assert.Equal(t, prog.Line(prog.Position(addr)), text)
		}
	}
}

// Every word that is a whole instruction is spelt so that it evaluates to itself.
func TestEveryWordDisassembles(t *testing.T) {
	prog := assemble(t, "title\nstart\n")
	for w := range pdp7.WordMask + 1 {
		text, _ := asm.Disassemble([]pdp7.Word{w}, 0, nil)
		if got, err := prog.Eval(text); err != nil || got != w {
			t.Fatalf("%v is spelt %q, which is %v (%v)", w, text, got, err)
		}
	}
}

func TestRandomCoreAssemblesBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1965, 2))
	for range 150 {
		first := []pdp7.Addr{0, 0o22, 0o7700, 0o17700, 0o77400}[random.IntN(5)]
		words := make([]pdp7.Word, random.IntN(0o400))
		for i := range words {
			nearby := pdp7.Word(int(first)+random.IntN(len(words))) & 0o17777
			words[i] = []pdp7.Word{
				pdp7.Word(random.IntN(1 << 18)),
				isa.Table[random.IntN(len(isa.Table))].Op,
				pdp7.Word(random.IntN(0o100)),
				nearby,
				pdp7.Word(random.IntN(32))<<13 | nearby,
			}[random.IntN(5)]
		}
		prog, err := asm.FromCore("random", first, words)
		require.NoError(t, err)
		checkRoundTrips(t, prog)
	}
}

func TestWriteSource(t *testing.T) {
	prog := assemble(t, "copy\ndecimal\ngo,\tmv\t10\nfrom,\ta\ta+1\n\tgoto go\nn,\t5\na,\ta+11/\npause go\n")
	assert.Equal(t, `copy
octal
anelex
22/
go,	mv	12
from,	a	31	/ 00022
	goto go	/ 00026
n,	5	/ 00027
a,	.+13/
pause go
`, string(written(t, prog.WriteSource)))

	loaded, err := asm.ReadObject("t.rim", written(t, prog.WriteObject))
	require.NoError(t, err)
	assert.Equal(t, `copy
octal
anelex
22/
a22,	mv	12	a30	a31	/ 00022
	goto a22	/ 00026
	5	/ 00027
a30,	.+1/
a31,	.+12/
pause a22
`, string(written(t, loaded.WriteSource)))
	checkRoundTrips(t, loaded)
}

func TestFromCoreRefusesWhatDoesNotFit(t *testing.T) {
	_, err := asm.FromCore("title", 0o77777, make([]pdp7.Word, 2))
	assert.Equal(t, asm.LimitExceeded, firstError(t, err).Code)
}
