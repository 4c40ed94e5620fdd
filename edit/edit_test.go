package edit_test

import (
	"math"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/edit"
)

func TestFormatField(t *testing.T) {
	for _, tc := range []struct{ name, field, control, want string }{
		{"page 50, row 1", "0059300", "$  ,  0.  ", "$   593.00"},
		{"page 50, row 2", "005930?", "$  ,  0.  -", "$   593.00 "},
		{"page 50, row 3", "013259R", "$  ,  0.  CR", "$ 1,325.99CR"},
		{"page 50, row 4", "0000000", "$  ,  0.  ", "$      .00"},
		{"page 50, row 5", "000527H", "$* ,  0.  -", "$****52.78 "},
		{"page 50, row 6", "000000E", "$* ,  0.  CR", "$******.05  "},
		{"page 50, row 7", "000756L", "→  , 0 .  CR", "    $75.63CR"},
		{"page 50, row 8", "000032N", "→  , 0 .  -", "     $3.25-"},

		{"without a 0 the point is suppressed too", "0005", "  .  ", "    5"},
		{"all zeros leave nothing", "000", "   ", "   "},
		{"a 0 position shows a significant digit", "100", "0  ", "100"},
		{"zeros show after a 0 position", "000", "0  ", " 00"},
		{"an asterisk holds a digit", "123", "$*  ", "$123"},
		{"asterisks start where they stand", "0001", " *  ", " **1"},
		{"a full field leaves the dollar in place", "123", "_   ", "$123"},
		{"the dollar floats to the end", "000", "_   ", "   $"},
		{"the dollar floats past other characters", "001", "_ A  ", "  A$1"},
		{"an asterisk anchors the dollar", "0001", "_ *  ", " $**1"},
		{"other characters stay and keep suppression on", "0001", "  /  ", "  / 1"},
		{"a minus inside stays", "1234", "  -  ", "12-34"},
		{"CR inside stays", "12", " CR ", "1CR2"},
		{"only the last zone is the sign", "J2", "  -", "12 "},
		{"minus zero is negative", "0!", "0 CR", " 0CR"},
		{"a blank in the data is a zero", "1 1", "   ", "101"},
		{"a non-digit is significant", "0=0", "   ", " =0"},
		{"a dollar starts a field", "001002", "$*  $   ", "$**1$  2"},
		{"an arrow starts a field", "100002", "   _   ", "100  $2"},
		{"a field of zeros ends at the next", "0002", "_  $  ", "  $$ 2"},
		{"the last field gives the sign", "1J22", "$  $  -", "$11$22 "},
		{"no digit positions", "", "CR", "  "},
		{"the caller's spelling stays", "5J", "  %cr", "51%cr"},
		{"empty", "", "", ""},
	} {
		got, err := edit.FormatField(tc.control, tc.field)
		require.NoError(t, err, tc.name)
		assert.Equal(t, tc.want, got, tc.name)
	}
}

func TestFormat(t *testing.T) {
	got, err := edit.Format("→  ,  0.  CR", -132599)
	require.NoError(t, err)
	assert.Equal(t, " $1,325.99CR", got)

	got, err = edit.Format(strings.Repeat(" ", 19)+"-", math.MinInt64)
	require.NoError(t, err)
	assert.Equal(t, "9223372036854775808-", got)
}

func TestErrors(t *testing.T) {
	_, err := edit.Format("$ 0", 123)
	assert.EqualError(t, err, `data do not fit the control word: 3 digits for the 2 positions of "$ 0"`)
	_, err = edit.FormatField("   ", "12")
	assert.ErrorIs(t, err, edit.ErrDigitCount)

	var bad *charset.RuneError
	_, err = edit.Format("  €", 1)
	require.ErrorAs(t, err, &bad)
	assert.Equal(t, 3, bad.Column)
	_, err = edit.FormatField("  ", "1€")
	require.ErrorAs(t, err, &bad)
	assert.Equal(t, 2, bad.Column)

	control := []charset.Char{charset.Blank, charset.Blank}
	assert.ErrorIs(t, edit.Apply(control, []charset.Char{1}), edit.ErrDigitCount)
	assert.Equal(t, "  ", charset.Text(control))
}

// Editing keeps the control word's width and every significant digit, in order.
func FuzzFormat(f *testing.F) {
	f.Add("→  ,  0.  CR", int64(-132599))
	f.Add("$* 0$_ -", int64(1005))
	f.Fuzz(func(t *testing.T, control string, n int64) {
		got, err := edit.Format(control, n)
		if err != nil {
			return
		}
		require.Equal(t, utf8.RuneCountInString(control), utf8.RuneCountInString(got))
		if strings.ContainsAny(control, "123456789") {
			return
		}
		nonzero := func(r rune) rune {
			if r < '1' || r > '9' {
				return -1
			}
			return r
		}
		require.Equal(t, strings.Map(nonzero, strconv.FormatInt(n, 10)), strings.Map(nonzero, got))
	})
}

// In core the data may overlap the control word, and be rewritten as they are read.
func FuzzApplyOverlapping(f *testing.F) {
	f.Add([]byte{0o77, 0o20, 0o12, 0o54, 0o53, 0o20}, uint8(1))
	f.Fuzz(func(t *testing.T, core []byte, from uint8) {
		data := core[int(from)%(len(core)+1):]
		short := len(data) < edit.Digits(core)
		require.Equal(t, short, edit.Apply(core, data) != nil)
	})
}
