package buspak_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/edit"
	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

func pick[T comparable](r *rand.Rand, from ...T) T { return from[r.IntN(len(from))] }

// randomDigits favors zeros and signs, and sets bits that only MV may notice.
func randomDigits(r *rand.Rand, field []pdp7.Word) {
	for i := range field {
		field[i] = pick(r, 0o12, 0o12, 0o20, 0o52, 9, pdp7.Word(1+r.IntN(9)), pdp7.Word(r.Uint32())&pdp7.WordMask)
	}
}

// A machine that nobody watches does short arithmetic by a way of its own.
func TestUnwatchedArithmeticAgreesWithWatched(t *testing.T) {
	const data, instructions = 0o7700, 60
	prog, r := assemble(t, "\tnop"), rand.New(rand.NewPCG(19, 65))
	for range 300 {
		plain, watched := newMachine(t, prog, buspak.Config{}), newMachine(t, prog, buspak.Config{})
		plain.WarmUp()
		watched.SetTrace(func(buspak.Instruction) {})

		var words []pdp7.Word
		for range instructions {
			op := pick(r, isa.LOADAC, isa.LOADAC, isa.ADDAC, isa.SUBAC, isa.MULAC, isa.DEPAC,
				isa.EQUAL, isa.UNEQUAL, isa.GREATER, isa.LESS, isa.GRTEQU, isa.LESEQU)
			n := pdp7.Word(r.IntN(11))
			first := pick(r, data, data+pdp7.Word(r.IntN(50)), 0o10000-max(n, 1))
			words = append(words, op, pick[pdp7.Word](r, 1, 2, 15), n, first)
			if isa.Decode(op).Flow == isa.Conditional {
				words = append(words, 0o740002) // cml, so that the link tells which way it went
			}
		}
		words = append(words, isa.GOTO+pdp7.Word(isa.FirstAddr))
		if r.IntN(2) == 0 {
			words[r.IntN(len(words))] = pick[pdp7.Word](r, 0, 16, 0o21, 0o7777, 0o10000, 0o47700, 0o777776, 0o777777)
		}
		copy(plain.CPU().Core[isa.FirstAddr:], words)
		randomDigits(r, plain.CPU().Core[data:isa.UpperMemory])
		copy(watched.CPU().Core, plain.CPU().Core)

		for range 30 {
			n := 1 + r.IntN(9)
			got, gotErr := plain.Step(n)
			want, wantErr := watched.Step(n)
			require.Equal(t, fmt.Sprint(want, wantErr, watched.Steps()), fmt.Sprint(got, gotErr, plain.Steps()))
			require.True(t, watched.CPU().State == plain.CPU().State && momentOf(watched) == momentOf(plain), "before %v", watched.Next())
		}
	}
}

// MVEDIT remembers its patterns. Whoever changes its operands or its control word,
// and however its fields overlap, it must give what MVX and then EDIT would.
func TestMVEDITFollowsEveryChange(t *testing.T) {
	const areas, areaSize = 0o1000, 40
	m, r := newMachine(t, assemble(t, "\tnop\n\tnop\n\tnop\n\tnop\n\tnop\n\tgoto go"), buspak.Config{}), rand.New(rand.NewPCG(4, 7))
	core := m.Core()
	core[isa.FirstAddr] = isa.MVEDIT
	n, from, to, by := &core[isa.FirstAddr+1], &core[isa.FirstAddr+2], &core[isa.FirstAddr+3], &core[isa.FirstAddr+4]
	*n, *from, *to, *by = 10, areas, areas+areaSize, areas+2*areaSize
	setControl := func(first, count int) {
		codes := make([]charset.AnelexCode, 3*count)
		for i := range codes {
			c, _ := charset.FromRune(pick(r, []rune(strings.Repeat(" ", 12)+"00*,.$→-CR")...))
			codes[i] = c.Anelex()
		}
		charset.Pack(core[int(*by)+first:], codes)
	}
	setControl(0, 10)

	for i := range 20_000 {
		if i%20 == 0 { // only an instruction that is new is remembered
			m.WarmUp()
		}
		switch r.IntN(60) {
		case 0:
			*n = pdp7.Word(1 + r.IntN(27))
		case 1:
			*from = areas + pick(r, 0, 1, areaSize+pdp7.Word(r.IntN(20))-10)
		case 2:
			*to = areas + areaSize + pdp7.Word(r.IntN(3))
		case 3:
			*by = areas + 2*areaSize + pdp7.Word(r.IntN(3))
			setControl(0, 10)
		case 4, 5:
			setControl(r.IntN(int(*n+2)/3), 1)
		}
		randomDigits(r, core[*from:*from+*n])
		clear(core[*from : *from+pdp7.Word(r.IntN(int(*n)+1))])

		want := slices.Clone(core[:areas+3*areaSize])
		result := want[*to : *to+*n]
		charset.Unpack(result, want[*by:])
		for i, code := range result {
			result[i] = pdp7.Word(charset.AnelexCode(code).Char())
		}
		require.NoError(t, edit.Apply(result, want[*from:]))
		step(t, m, 2)
		require.True(t, slices.Equal(want, core[:len(want)]), "want %q, got %q", charset.Text(result), charset.Text(core[*to:*to+*n]))
	}
}
