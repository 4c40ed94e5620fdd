package device_test

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/device"
)

// The card "A9.0" in each format, worked out from its holes: 12-1, 9, 12-3-8 and 0.
var (
	deckBIN = "\x00\x90" + "\x10\x00" + "\x20\x84" + "\x00\x20" + strings.Repeat("\x00\x00", 76)
	deckCBN = "\xe4\x40" + "\x40\x01" + "\x61\x02" + "\x08\x40" + strings.Repeat("\x40\x40", 76)
)

func TestDeckBinaryLayout(t *testing.T) {
	for format, image := range map[device.DeckFormat]string{device.BinaryDeck: deckBIN, device.CBNDeck: deckCBN} {
		config := device.DeckConfig{Format: format}
		assert.Equal(t, image+image, string(punchAll(t, config, "A9.0", "A9.0")))
		deckReads(t, config, image+image, "A9.0", "A9.0")
	}
}

func TestDeckBinaryIsRecognised(t *testing.T) {
	for _, format := range []device.DeckFormat{device.BinaryDeck, device.CBNDeck} {
		for _, first := range []string{"", cardAlphabet, strings.Repeat("78901", 16), strings.Repeat("AZ", 40)} {
			deck := punchAll(t, device.DeckConfig{Format: format}, first, "END")
			deckReads(t, device.DeckConfig{}, string(deck), first, "END")
		}
	}
}

func TestDeckOfTextIsNotTakenForBinary(t *testing.T) {
	// Every other byte of these has the low four bits clear, as in a BIN deck.
	zeros := strings.Split(strings.Repeat("0", 100), "")
	deckReads(t, device.DeckConfig{}, strings.Join(zeros, "\n"), zeros...)
	deckReads(t, device.DeckConfig{}, strings.Join(zeros, "\r"), zeros...)
	deckReads(t, device.DeckConfig{}, "0"+strings.Repeat(" ", 200), "0")
	deckReads(t, device.DeckConfig{}, deckInUTF16("É"+strings.Repeat(" ", 79), true), "E")
	deckReads(t, device.DeckConfig{}, deckInUTF16(strings.Repeat(" ", 80), false), "")
	deckReads(t, device.DeckConfig{}, deckInUTF16(strings.Join(zeros, "\r"), true), zeros...)
}

func TestDeckBinaryDamage(t *testing.T) {
	var auto device.DeckConfig
	deckReads(t, auto, deckBIN+deckBIN[:2]+"\x00\x0a"+deckBIN[4:]+deckBIN,
		"A9.0", "A .0", "card 2, column 2: the punches 2-4 are not a character", "A9.0")
	deckReads(t, auto, deckBIN+"\x01"+deckBIN[1:], "A9.0", " 9.0", "card 2, column 1: bits are set below row 9")
	deckReads(t, auto, deckCBN+deckCBN[:3]+"\x41"+deckCBN[4:], "A9.0", "A .0", "card 2, column 2: the parity is wrong")
	deckReads(t, auto, deckBIN+deckBIN[:7], "A9.0", "reading card 2: only 7 of its 160 bytes are there: unexpected EOF")
	deckReads(t, auto, deckCBN+deckCBN[:8], "A9.0", "reading card 2: only 8 of its 160 bytes are there: unexpected EOF")
	deckReads(t, auto, deckCBN+"\x40\x40", "A9.0", "reading card 2: a CBN card must start here, but the byte has no record mark")

	reader := device.DeckConfig{Format: device.BinaryDeck}.NewCardReader(strings.NewReader("\xf0\xff" + deckBIN))
	var misread *device.MisreadError
	require.ErrorAs(t, reader.ReadCard(new(device.Card)), &misread)
	assert.EqualValues(t, 0xfff, misread.Punches)
	assert.ErrorIs(t, reader.ReadCard(new(device.Card)), io.ErrUnexpectedEOF)
}

func TestDeckCBNRecords(t *testing.T) {
	var auto device.DeckConfig
	deckReads(t, auto, deckCBN+deckCBN[:4]+deckCBN[:1]+deckCBN, "A9.0", "A9", "A", "A9.0")
	deckReads(t, auto, deckCBN+"\x8f", "A9.0")
	deckReads(t, auto, deckCBN+"\x8f"+deckCBN, "A9.0", "reading card 2: the deck goes on after an end-of-file card: split it there")
}
