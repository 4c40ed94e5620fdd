package device_test

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/device"
)

var _ device.CardUnreader = (*device.DeckReader)(nil)

// cardAlphabet is the 63 characters that a card can hold.
const cardAlphabet = " +ABCDEFGHI?.)[<_-JKLMNOPQR!$*];\"/STUVWXYZ~,(|^\\0123456789=':>`"

var errDeckIO = errors.New("disk on fire")

func cardFill(tb testing.TB, field []charset.Char, text string) {
	tb.Helper()
	chars, err := charset.Parse(text + strings.Repeat(" ", len(field)))
	require.NoError(tb, err)
	copy(field, chars)
}

func cardOf(tb testing.TB, text string) *device.Card {
	tb.Helper()
	card := new(device.Card)
	cardFill(tb, card[:], text)
	return card
}

func deckInUTF16(text string, bigEndian bool) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		if bigEndian {
			unit = unit<<8 | unit>>8
		}
		data = append(data, byte(unit), byte(unit>>8))
	}
	return string(data)
}

// deckTranscript reads to the end, giving a line for each card and for each error.
func deckTranscript(reader device.CardReader) []string {
	var lines []string
	for {
		var card device.Card
		err := reader.ReadCard(&card)
		if err == nil || errors.Is(err, device.ErrMisread) {
			lines = append(lines, strings.TrimRight(charset.Text(card[:]), " "))
		}
		if errors.Is(err, io.EOF) {
			return lines
		}
		if err != nil {
			if lines = append(lines, err.Error()); !errors.Is(err, device.ErrMisread) {
				return lines
			}
		}
	}
}

// deckReads checks the transcript of a deck, however the file is split.
func deckReads(t *testing.T, config device.DeckConfig, deck string, want ...string) {
	t.Helper()
	for name, wrap := range map[string]func(io.Reader) io.Reader{
		"whole":         func(r io.Reader) io.Reader { return r },
		"byte by byte":  iotest.OneByteReader,
		"short reads":   iotest.HalfReader,
		"EOF with data": iotest.DataErrReader,
	} {
		assert.Equal(t, want, deckTranscript(config.NewCardReader(wrap(strings.NewReader(deck)))), "%s: %.200q", name, deck)
	}
}

func TestCardCodes(t *testing.T) {
	card := device.Card{79: 0o77}
	require.NoError(t, device.NewCardReader(strings.NewReader("A0 -9/\n")).ReadCard(&card))
	assert.Equal(t, []charset.Char{0o61, 0o12, 0o20, 0o40, 0o11, 0o21, 0o20}, card[:7])
	assert.Equal(t, charset.Char(0o20), card[79])
}

func TestCardsOfEveryLength(t *testing.T) {
	var cards []string
	for n := range 5 * 81 {
		cards = append(cards, strings.TrimRight(strings.Repeat(cardAlphabet, 3)[n%63:][:n%81], " "))
	}
	deckReads(t, device.DeckConfig{}, strings.Join(cards, "\n")+"\n", cards...)
}

func TestDeckEnds(t *testing.T) {
	var plain device.DeckConfig
	deckReads(t, plain, "")
	deckReads(t, plain, "\ufeff")
	deckReads(t, plain, "\x1a")
	deckReads(t, plain, "\n", "")
	deckReads(t, plain, " ", "")
	deckReads(t, plain, "A\n\n", "A", "")
	assert.Empty(t, deckTranscript(device.NewCardReader(nil)))
}

func TestDeckAsPeopleSaveIt(t *testing.T) {
	full := strings.Repeat("0 ", 39) + "00"
	want := []string{full, "MULLER, RENE   12", "", "A+B=C'D(E)"}
	text := full + "\nMüller, René   12\n\nA&B#C@D%E⌑\n"
	crlf := strings.ReplaceAll(text, "\n", "\r\n")
	for _, deck := range []string{
		text, crlf, "\ufeff" + crlf, crlf + "\x1a",
		strings.ReplaceAll(text, "\n", "\r"),
		strings.TrimSuffix(text, "\n"),
		strings.ReplaceAll(text, "\n", strings.Repeat(" ", 200)+"\n"),
		strings.NewReplacer("ü", "\xfc", "é", "\xe9", "⌑", ")").Replace(crlf),
		strings.NewReplacer("ü", "u\u0308", "é", "e\u0301").Replace(text),
		deckInUTF16(crlf, false), deckInUTF16("\ufeff"+crlf, false),
		deckInUTF16(text, true), deckInUTF16("\ufeff"+text, true),
	} {
		deckReads(t, device.DeckConfig{}, deck, want...)

		var folds [][3]int
		config := device.DeckConfig{Folded: func(card, column int, letter rune) {
			folds = append(folds, [3]int{card, column, int(letter)})
		}}
		deckTranscript(config.NewCardReader(strings.NewReader(deck)))
		assert.Equal(t, [][3]int{{2, 2, 'ü'}, {2, 12, 'é'}}, folds, "%q", deck)
	}
}

func TestCardMisreads(t *testing.T) {
	full := strings.Repeat("X", 80)
	for _, test := range []struct{ line, card, message string }{
		{"A€B€C", "A B C", "card 2, column 2: '€' (U+20AC) has no punch"},
		{"STRAßE", "STRA E", "card 2, column 5: 'ß' (U+00DF) has no punch"},
		{"A\x1aB", "A B", `card 2, column 2: '\x1a' has no punch`},
		{"AB\tC", "AB C", "card 2, column 3: a tab has no punch: use spaces, or set tab stops"},
		{"A\x00", "A", "card 2, column 2: a NUL has no punch: if the deck is column binary, name its format"},
		{"A\x81", "A", "card 2, column 2: the character is damaged, or is not UTF-8, UTF-16 or Windows-1252"},
		{full + "Y", full, "card 2, column 81: 'Y' is past the card's 80 columns"},
		{full + "  é", full, "card 2, column 83: 'é' is past the card's 80 columns"},
	} {
		deckReads(t, device.DeckConfig{}, "ONE\n"+test.line+"\nTHREE AND MORE\n", "ONE", test.card, test.message, "THREE AND MORE")
	}

	var misread *device.MisreadError
	require.ErrorAs(t, device.NewCardReader(strings.NewReader("é€")).ReadCard(new(device.Card)), &misread)
	assert.Equal(t, [3]int{1, 2, '€'}, [3]int{misread.Card, misread.Column, int(misread.Rune)})
}

func TestCardTabStops(t *testing.T) {
	deckReads(t, device.DeckConfig{TabWidth: 4}, "\tA\néBC\tD\nABCD\tE\t\n", "    A", "EBC D", "ABCD    E")
	deckReads(t, device.DeckConfig{TabWidth: 40}, "\t\t\t\nA\t\tB\n", "", "A", "card 2, column 81: 'B' is past the card's 80 columns")
	deckReads(t, device.DeckConfig{TabWidth: 1<<31 - 1}, "A"+strings.Repeat("\t", 20)+"\n", "A")
}

func TestCardPutBack(t *testing.T) {
	reader := device.NewCardReader(strings.NewReader("A\nB€\nC"))
	var card device.Card
	require.Error(t, reader.UnreadCard(), "before any card")
	require.NoError(t, reader.ReadCard(&card))
	require.ErrorIs(t, reader.ReadCard(&card), device.ErrMisread)
	require.NoError(t, reader.UnreadCard())
	require.Error(t, reader.UnreadCard(), "twice running")
	assert.True(t, reader.More())
	assert.Equal(t, []string{"B", "card 2, column 2: '€' (U+20AC) has no punch", "C"}, deckTranscript(reader))

	assert.False(t, reader.More())
	require.NoError(t, reader.UnreadCard())
	assert.True(t, reader.More())
	assert.Equal(t, []string{"C"}, deckTranscript(reader))
}

func TestCardsRemaining(t *testing.T) {
	for deck, want := range map[string]int{
		"": 0, "\ufeff\x1a": 0, "A": 1, "A\r\n\x1a": 1, "A\n\n": 2,
		string(punchAll(t, device.DeckConfig{Format: device.CBNDeck}, "A", "B")): 2,
	} {
		reader, count := device.NewCardReader(iotest.OneByteReader(strings.NewReader(deck))), 0
		for ; reader.More(); count++ {
			require.NoError(t, reader.ReadCard(new(device.Card)))
		}
		assert.Equal(t, want, count, "%q", deck)
	}
}

func TestDeckThatFails(t *testing.T) {
	for _, format := range []device.DeckFormat{device.TextDeck, device.BinaryDeck, device.CBNDeck} {
		config := device.DeckConfig{Format: format}
		deck := string(punchAll(t, config, "ONE", "TWO", "SIX"))
		for n := range len(deck) {
			reader := config.NewCardReader(io.MultiReader(strings.NewReader(deck[:n]), iotest.ErrReader(errDeckIO)))
			for range n / (len(deck) / 3) {
				require.NoError(t, reader.ReadCard(new(device.Card)), "format %d, %d bytes", format, n)
			}
			require.True(t, reader.More())
			for range 2 {
				require.ErrorIs(t, reader.ReadCard(new(device.Card)), errDeckIO, "format %d, %d bytes", format, n)
			}
		}
	}
	deckReads(t, device.DeckConfig{}, deckInUTF16("A\nBC", false)[:7], "A",
		"reading card 2: the text is UTF-16, and ends in the middle of a character")
	deckReads(t, device.DeckConfig{Format: 9}, "A\n", "unknown deck format 9")
	require.ErrorIs(t, device.NewCardReader(stuckDeck{}).ReadCard(new(device.Card)), io.ErrNoProgress)
}

// A stuckDeck never gives data or an error.
type stuckDeck struct{}

func (stuckDeck) Read([]byte) (int, error) { return 0, nil }

// A typedDeck gives a line for each Read, and counts them.
type typedDeck struct{ reads int }

func (d *typedDeck) Read(p []byte) (int, error) {
	d.reads++
	return copy(p, "A\n"), nil
}

func TestDeckTypedCardByCard(t *testing.T) {
	var deck typedDeck
	reader := device.NewCardReader(&deck)
	for n := 1; n <= 3; n++ {
		require.NoError(t, reader.ReadCard(new(device.Card)))
		assert.Equal(t, n, deck.reads, "the reader waited for a further line")
	}
}

func TestCardOnAHugeLine(t *testing.T) {
	const size = 2 << 20
	blanks := io.LimitReader(&endlessDeck{data: []byte(strings.Repeat(" ", 1<<16))}, size)
	reader := device.NewCardReader(io.MultiReader(blanks, strings.NewReader("X\nNEXT\n")))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	got := deckTranscript(reader)
	runtime.ReadMemStats(&after)
	assert.Equal(t, []string{"", "card 1, column 2097153: 'X' is past the card's 80 columns", "NEXT"}, got)
	assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(size/2))
}

func FuzzDeck(f *testing.F) {
	for _, seed := range []string{
		"A\r\nb\tc\r\x1a", "12p}\n~raw4400\n~\n", "e\u0301\xe9€\n" + cardAlphabet + cardAlphabet, deckInUTF16("\ufeffA\r\nB", true),
		string(punchAll(f, device.DeckConfig{Format: device.BinaryDeck}, cardAlphabet, "")),
		string(punchAll(f, device.DeckConfig{Format: device.CBNDeck}, cardAlphabet, "")) + "\x8f",
	} {
		for format := range uint8(5) {
			f.Add(seed, format, format)
		}
	}
	f.Fuzz(func(t *testing.T, deck string, format, tabWidth uint8) {
		config := device.DeckConfig{Format: device.DeckFormat(format % 5), TabWidth: int(tabWidth), LongCards: format&8 != 0, Code: device.DeckCode(format >> 7)}
		want := deckTranscript(config.NewCardReader(strings.NewReader(deck)))
		deckReads(t, config, deck, want...)

		// Whatever was read survives being punched and read again.
		var cards []string
		for _, line := range want {
			if !strings.HasPrefix(line, "card ") && !strings.HasPrefix(line, "reading ") {
				cards = append(cards, line)
			}
		}
		assert.Equal(t, cards, deckTranscript(config.NewCardReader(strings.NewReader(string(punchAll(t, config, cards...))))))
	})
}

// Plain cards are decoded several at a time, which must not show.
func TestMoreAndUnreadAtEachCard(t *testing.T) {
	const cards = 40
	for _, width := range []int{2, 79, 80} {
		line := func(n int) string { return fmt.Sprintf("%0*d", width, n) }
		var deck strings.Builder
		for n := range cards {
			deck.WriteString(line(n) + "\n")
		}
		reader := device.NewCardReader(strings.NewReader(deck.String()))
		for n := range 2 * cards {
			var card device.Card
			require.True(t, reader.More(), "card %d of %d columns", n/2, width)
			require.NoError(t, reader.ReadCard(&card))
			require.Equal(t, line(n/2), strings.TrimSpace(charset.Text(card[:])))
			if n%2 == 0 {
				require.NoError(t, reader.UnreadCard())
			}
		}
		require.False(t, reader.More())
	}
}

func TestUnreadAfterAFailureGivesTheLastWholeCard(t *testing.T) {
	broken := errors.New("broken")
	deck := io.MultiReader(strings.NewReader("WHOLE\n"+strings.Repeat("PART", 50)), iotest.ErrReader(broken))
	reader := device.DeckConfig{Format: device.TextDeck}.NewCardReader(deck)
	var card device.Card
	require.NoError(t, reader.ReadCard(&card))
	require.ErrorIs(t, reader.ReadCard(&card), broken)
	require.NoError(t, reader.UnreadCard())
	require.NoError(t, reader.ReadCard(&card))
	require.Equal(t, "WHOLE", strings.TrimSpace(charset.Text(card[:])))
}
