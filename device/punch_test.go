package device_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/device"
)

func punchAll(tb testing.TB, config device.DeckConfig, cards ...string) []byte {
	tb.Helper()
	var deck bytes.Buffer
	punch := config.NewCardPunch(&deck)
	for _, text := range cards {
		require.NoError(tb, punch.PunchCard(cardOf(tb, text)))
	}
	require.NoError(tb, punch.Flush())
	return deck.Bytes()
}

func TestPunchText(t *testing.T) {
	full := strings.Repeat("9", 80)
	assert.Equal(t, cardAlphabet+"\n\n  A\n"+full+"\n", string(punchAll(t, device.DeckConfig{}, cardAlphabet, "", "  A  ", full)))
}

func TestPunchCommercial(t *testing.T) {
	const card = "R&D #4 @ 5% (NET)"
	assert.Equal(t, "R&D #4 @ 5% %NET)\n", string(punchAll(t, device.DeckConfig{Commercial: true}, card)))
	assert.Equal(t, "R+D =4 ' 5( (NET)\n", string(punchAll(t, device.DeckConfig{}, card)))
	deckReads(t, device.DeckConfig{}, string(punchAll(t, device.DeckConfig{Commercial: true}, cardAlphabet)), cardAlphabet)
}

func TestPunchCodeZeroAndHighBits(t *testing.T) {
	for _, format := range []device.DeckFormat{device.TextDeck, device.BinaryDeck, device.CBNDeck} {
		config := device.DeckConfig{Format: format}
		var deck bytes.Buffer
		punch := config.NewCardPunch(&deck)
		require.NoError(t, punch.PunchCard(&device.Card{1: 0o361, 9: 0o120}))
		require.NoError(t, punch.Flush())
		assert.Equal(t, punchAll(t, config, " A"), deck.Bytes())
	}
}

func TestPunchUnknownFormat(t *testing.T) {
	assert.EqualError(t, device.DeckConfig{Format: -1}.NewCardPunch(nil).PunchCard(new(device.Card)), "unknown deck format -1")
}
