package device_test

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/device"
)

func TestRecordReader(t *testing.T) {
	long := strings.Repeat("X", 200)
	text := deckInUTF16(long+"  \ré\tb\r"+long+"Y\r\rend\x1a", false)
	reader := device.DeckConfig{TabWidth: 4}.NewRecordReader(iotest.OneByteReader(strings.NewReader(text)))
	record := make([]charset.Char, len(long))
	for line, want := range []string{long, "E   B", long, "", "END"} {
		if err := reader.ReadRecord(record); line == 2 {
			var misread *device.MisreadError
			require.ErrorAs(t, err, &misread)
			assert.Equal(t, []int{3, 201, 'Y'}, []int{misread.Card, misread.Column, int(misread.Rune)})
		} else {
			require.NoError(t, err)
		}
		assert.Equal(t, want, strings.TrimRight(charset.Text(record), " "))
	}
	assert.Equal(t, io.EOF, reader.ReadRecord(record))

	failing := io.MultiReader(strings.NewReader("HALF A LI"), iotest.ErrReader(errDeckIO))
	assert.ErrorIs(t, device.DeckConfig{}.NewRecordReader(failing).ReadRecord(record), errDeckIO)
}
