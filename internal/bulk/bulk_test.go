package bulk

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/pdp7"
)

// margin is left on each side of what is converted, and must not change.
const margin = 40

func noise[C charset.Cell](r *rand.Rand, n int) (all, inner []C) {
	all = make([]C, n+2*margin)
	for i := range all {
		all[i] = C(r.Uint32())
	}
	return all, all[margin:][:n]
}

// converts holds a conversion of so many cells to what each of its results should be.
func converts[To, From charset.Cell](t *testing.T, convert func([]To, []From), results, cells int, result func([]From, int) To) {
	t.Helper()
	r := rand.New(rand.NewPCG(1965, uint64(cells)))
	got, to := noise[To](r, results)
	_, from := noise[From](r, cells)
	want := slices.Clone(got)
	for i := range results {
		want[margin+i] = result(from, i)
	}
	convert(to, from)
	require.Equal(t, want, got, "%d cells", cells)
}

func packed[C charset.Cell](cells []C, i int) pdp7.Word {
	return pdp7.Word(cells[3*i]%64)*4096 + pdp7.Word(cells[3*i+1]%64)*64 + pdp7.Word(cells[3*i+2]%64)
}

func unpacked[C charset.Cell](words []pdp7.Word, i int) C {
	return C(words[i/3] / []pdp7.Word{4096, 64, 1}[i%3] % 64)
}

func TestEveryLength(t *testing.T) {
	for n := range 140 {
		converts(t, Widen, n, n, func(c []charset.Char, i int) pdp7.Word { return pdp7.Word(c[i]) })
		converts(t, Narrow, n, n, func(w []pdp7.Word, i int) charset.Char { return charset.Char(w[i] % 64) })
		converts(t, PackBlock, n, 3*n, packed)
		converts(t, PackField, n, 3*n, packed)
		converts(t, UnpackBlock, 3*n, n, unpacked)
		converts(t, UnpackField, 3*n, n, unpacked)
	}
}

func TestAFieldOverItsOwnBuffer(t *testing.T) {
	const words, buffer = 10, 35
	for field := range 50 {
		got, _ := noise[pdp7.Word](rand.New(rand.NewPCG(1965, 2)), 0)
		want := slices.Clone(got)
		UnpackField(got[field:][:3*words], got[buffer:][:words])
		charset.Unpack(want[field:][:3*words], want[buffer:][:words])
		require.Equal(t, want, got, "unpacked to %d", field)
		PackField(got[buffer:][:words], got[field:][:3*words])
		charset.Pack(want[buffer:][:words], want[field:][:3*words])
		require.Equal(t, want, got, "packed from %d", field)
	}
}

func TestReadLinesMeetsEachByteInEachColumn(t *testing.T) {
	entry := func(b byte) byte {
		if b < ' ' || b >= 128 {
			return 0
		}
		return b * 37 % 64
	}
	table, r := NewTable(entry), rand.New(rand.NewPCG(1965, 3))
	line := func(n int) []byte {
		text := make([]byte, n, n+1)
		for i := range text {
			text[i] = '!' + 2*byte(r.IntN(48)) // odd, so its entry is not 0
		}
		return append(text, '\n')
	}
	for i := range 256 * (columns + 1) {
		odd := line(i/256 + r.IntN(columns+2-i/256))
		odd[i/256] = byte(i)
		text := slices.Concat(line(r.IntN(columns+1)), odd, line(r.IntN(columns+1)), line(r.IntN(columns+1)))
		cards, room := make([]Card, 5), 1+r.IntN(4)
		want, rest := []Card{}, text
		for len(want) < room && len(rest) > columns {
			this, after, _ := bytes.Cut(rest, []byte{'\n'})
			if len(this) > columns || slices.ContainsFunc(this, func(b byte) bool { return entry(b) == 0 }) {
				break
			}
			want, rest = append(want, blanks), after
			for j, b := range this {
				want[len(want)-1][j] = charset.Char(entry(b))
			}
		}
		if n, used := table.ReadLines(cards[:room], text); !slices.Equal(want, cards[:n]) || used != len(text)-len(rest) || cards[room] != (Card{}) {
			require.Failf(t, "misread", "%q: want %v, and got %v from %d bytes", text, want, cards[:n], used)
		}
	}
}

func TestAppendLineOfEveryLength(t *testing.T) {
	table, r := NewTable(func(c byte) byte { return charset.Char(c).ASCII() }), rand.New(rand.NewPCG(1965, 4))
	for _, n := range []int{0, 31, 32, 33, 80, 120} {
		for shown := range n + 1 {
			_, chars := noise[charset.Char](r, n)
			for i := shown; i < n; i++ {
				chars[i] &= 0o300 | charset.Blank // which leaves a blank or code 00
			}
			out := bytes.Repeat([]byte{'?'}, n+2*margin)
			line := table.AppendLine(out[:margin], chars)
			require.Equal(t, strings.Repeat("?", margin)+strings.TrimRight(charset.Text(chars), " ")+"\n", string(line))
			require.Equal(t, strings.Repeat("?", margin-1), string(out[margin+n+1:]))
		}
	}
}
