package charset_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/internal/reference"
)

// collated is the 63 characters that a card can hold, in collating order.
const collated = " +ABCDEFGHI?.)[<_-JKLMNOPQR!$*];\"/STUVWXYZ~,(|^\\0123456789=':>`"

func parse(t *testing.T, text string) []charset.Char {
	t.Helper()
	chars, err := charset.Parse(text)
	require.NoError(t, err)
	return chars
}

func TestChartMatchesReference(t *testing.T) {
	rows := strings.Split(strings.TrimSpace(string(reference.Read(t, "spec/characters.tsv"))), "\n")[1:]
	require.Len(t, rows, 64)
	spaces := strings.NewReplacer("space", " ", "none", " ")
	for _, row := range rows {
		cells := strings.Split(row, "\t")
		rank, text, glyph, alsoRead := cells[0], spaces.Replace(cells[2]), cells[3], cells[4]
		punches, anelex, teletype := cells[5], cells[6], spaces.Replace(cells[7])
		code, err := strconv.ParseUint(cells[1], 8, 6)
		require.NoError(t, err)
		c := charset.Char(code)
		if glyph == "" {
			glyph = text
		}
		assert.Equal(t, []string{rank, text, glyph, anelex, teletype},
			[]string{strconv.Itoa(c.Rank()), c.String(), string(c.Glyph()), fmt.Sprintf("%02o", c.Anelex()), c.Teletype()})
		if punches == "-" {
			continue
		}
		assert.Equal(t, punches, c.Punches().String())
		for _, spelling := range append(strings.Fields(alsoRead), text, glyph, strings.ToLower(text)) {
			assert.Equal(t, []charset.Char{c}, parse(t, spelling), spelling)
		}
	}
}

func TestCodesConvertBothWays(t *testing.T) {
	for i := range 256 {
		c, low := charset.Char(i), charset.Char(i%64)
		assert.Equal(t, low, c.Anelex().Char())
		assert.Equal(t, low, c.Numeric().WithZone(c.Zone()))
		assert.Equal(t, low, charset.Of(uint32(i)|0o770000))
		if low == 0 {
			low = charset.Blank
		}
		assert.Equal(t, []charset.Char{low}, parse(t, c.String()))
		assert.Equal(t, []charset.Char{low}, parse(t, string(c.Glyph())))
		punched, ok := c.Punches().Char()
		assert.True(t, ok)
		assert.Equal(t, low, punched)
	}
}

// The code of a character is its holes: the zone row, and the sum of the others.
func TestPunchesFollowHollerithsRule(t *testing.T) {
	special := map[string]charset.Char{"none": 0o20, "0": 0o12, "12-0": 0o72, "11-0": 0o52}
	valid := 0
	for p := range charset.Punches(1 << 12) {
		c, ok := p.Char()
		if !ok {
			require.Equal(t, charset.Blank, c)
			continue
		}
		valid++
		want, ok := special[p.String()]
		if !ok {
			for _, row := range p.Rows() {
				if zone, ok := map[int]charset.Char{12: 0o60, 11: 0o40, 0: 0o20}[row]; ok {
					want += zone
				} else {
					want += charset.Char(row)
				}
			}
		}
		assert.Equal(t, want, c, "%v", p)
	}
	assert.Equal(t, 63, valid)
	assert.Equal(t, "12-11-0-1-2-3-4-5-6-7-8-9", charset.Punches(0xffff).String())
	assert.Equal(t, []int{12, 8}, charset.Punches(0x802).Rows())
}

func TestDigit(t *testing.T) {
	for text, want := range map[string]int{"0 ?!+-~": 0, "1AJ/": 1, "9IRZ": 9, "=.$,": 11, "`_": 15} {
		for _, c := range parse(t, text) {
			assert.Equal(t, want, c.Digit(), "%v", c)
		}
	}
}

func TestCompare(t *testing.T) {
	chars := parse(t, collated)
	for i := range chars {
		for j := range chars {
			assert.Equal(t, max(-1, min(1, i-j)), charset.Compare(chars[i:i+1], chars[j:j+1]))
		}
	}
	assert.Equal(t, -1, charset.Compare(parse(t, "AB"), parse(t, "AB ")))
	assert.Equal(t, 1, charset.Compare(parse(t, "A1A"), parse(t, "AZZ")))
	assert.Equal(t, 0, charset.Compare([]uint32{0o777761}, []uint32{0o61}))
}

func TestParseRefuses(t *testing.T) {
	_, err := charset.Parse("→é")
	assert.Equal(t, &charset.RuneError{Rune: 'é', Column: 2, Code: "BCD"}, err)
	require.EqualError(t, err, "column 2: 'é' has no BCD code")
	for _, r := range []rune{-1, 0, '\t', '\n', 0x7f, 0xfffd, 0xd800, 0x110000} {
		_, ok := charset.FromRune(r)
		assert.False(t, ok, "%U", r)
	}
}

func TestPack(t *testing.T) {
	codes := []charset.Char{0o61, 0o62, 0o363, 0o01, 0o02, 0o03, 0o77}
	for n, want := range [][]uint32{
		{7, 7}, {0o610000, 7}, {0o616200, 7}, {0o616263, 7},
		{0o616263, 0o010000}, {0o616263, 0o010200}, {0o616263, 0o010203}, {0o616263, 0o010203},
	} {
		words, moved := []uint32{7, 7}, min(n, 6)
		assert.Equal(t, moved, charset.Pack(words, codes[:n]))
		assert.Equal(t, want, words)

		back := make([]charset.Char, n)
		assert.Equal(t, moved, charset.Unpack(back, words))
		assert.Equal(t, []charset.Char{0o61, 0o62, 0o63, 0o01, 0o02, 0o03, 0}[:n], back)
	}
}

func TestTeletypeCode(t *testing.T) {
	for r, want := range map[rune]charset.TeletypeCode{
		'A': 0o60, '-': 0o61, 'T': 0o02, '5': 0o03, ' ': 0o10, '\r': 0o04, '\n': 0o20, '\a': 0o51,
	} {
		code, ok := charset.TeletypeFromRune(r)
		assert.True(t, ok)
		assert.Equal(t, want, code, "%q", r)
		back, _ := (code | 0o300).Rune()
		assert.Equal(t, r, back)
	}
	for _, code := range []charset.TeletypeCode{0o00, 0o01, 0o66, 0o67, 0o76, 0o77} {
		_, ok := code.Rune()
		assert.False(t, ok, "%02o", code)
	}
	for _, r := range "\x00\t+*=é" {
		_, ok := charset.TeletypeFromRune(r)
		assert.False(t, ok, "%q", r)
	}
}

func TestConversionsDoNotAllocate(t *testing.T) {
	assert.Zero(t, testing.AllocsPerRun(10, func() {
		c, _ := charset.FromRune('→')
		c, _ = c.Punches().Char()
		code, _ := charset.TeletypeFromRune(rune(c.Anelex().Char().Teletype()[1]))
		if r, _ := code.Rune(); r != ';' {
			t.Errorf("got %q", r)
		}
	}))
}
