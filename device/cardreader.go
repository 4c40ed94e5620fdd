package device

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/internal/bulk"
	"github.com/buspak/sdk/internal/textfile"
	"github.com/buspak/sdk/internal/typednil"
)

// A DeckReader is a [CardUnreader] that reads a deck from an io.Reader, in bounded
// memory. It reads ahead of the cards that it has given. It is a [Warner].
type DeckReader struct {
	config   DeckConfig
	onlyText bool      // for a RecordReader
	src      io.Reader // until the first use, which sets either text or binary

	text      *textfile.Reader
	lines     []byte // decoded and not yet read
	punches   *bulk.Table
	unchecked int // how much of the end of lines may have to be interpreted
	binary    *bufio.Reader
	columns   []byte // the line that readLine has taken, a byte to a column

	warner deckWarner
	signs  signWatch
	blanks int // how many of the latest cards are blank

	ahead       [16]bulk.Card // the latest that were taken from the file
	given, held int           // how many of those have been read, of how many

	count   int   // cards that have been read
	lastErr error // the misread of the latest, if any
	putBack bool
	endCard int   // the count when an end-of-file card was last passed
	err     error // what ended the deck
}

// errEndCard ends a deck, but not its file.
var errEndCard = errors.New("end-of-file card")

// NewCardReader returns a reader of the deck in r, which may be text, a card to a
// line, or column binary. A nil r is an empty deck. For options see [DeckConfig].
func NewCardReader(r io.Reader) *DeckReader { return DeckConfig{}.NewCardReader(r) }

// NewCardReader is like the function [NewCardReader], with the options in c.
func (c DeckConfig) NewCardReader(r io.Reader) *DeckReader {
	if r = typednil.Clear(r); r == nil {
		return &DeckReader{err: io.EOF}
	}
	return &DeckReader{config: c, src: r, err: c.check(), warner: deckWarner{name: c.Name, unit: "card"}}
}

// OnWarning implements [Warner]. Each warning is a [*Warning].
func (d *DeckReader) OnWarning(f func(error)) { d.warner.tell = f }

// ReadCard fills in the next card, or returns io.EOF at the end of the deck. After
// a [*MisreadError] the bad columns are blank, and reading can go on. Any other
// error is final, except that in a [SIMHDeck] the cards after an end-of-file card
// follow its io.EOF, as the next deck.
func (d *DeckReader) ReadCard(card *Card) error {
	if d.putBack {
		d.putBack, *card = false, d.ahead[d.given-1]
		return d.lastErr
	}
	if d.given == d.held && !d.take() {
		return d.end()
	}
	*card = d.ahead[d.given]
	d.given++
	d.count++
	d.noteBlank(card[0] == charset.Blank && d.lastErr == nil && *card == blankCard)
	return d.lastErr
}

// take fills d.ahead with one card or more, or sets d.err and leaves the latest card there.
func (d *DeckReader) take() bool {
	if len(d.lines) == 0 && !d.fill() {
		return false
	}
	latest, held := d.ahead[max(d.given-1, 0)], 0
	var misread *MisreadError
	if d.binary != nil {
		misread = d.readBinary((*Card)(&d.ahead[0]))
	} else if held = d.readPlainLines(); held == 0 {
		misread = d.readLine(d.ahead[0][:])
	}
	if d.err != nil {
		d.ahead[0], d.given, d.held = latest, 1, 1
		return false
	}
	d.given, d.held, d.lastErr = 0, max(held, 1), nil
	if misread != nil {
		misread.Card, d.lastErr = d.count+1, misread
	}
	return true
}

func (d *DeckReader) noteBlank(isBlank bool) {
	if d.blanks++; !isBlank {
		d.blanks = 0
	}
}

// end returns the error that has ended the deck.
func (d *DeckReader) end() error {
	if d.err != io.EOF && !errors.Is(d.err, errEndCard) {
		return d.err
	}
	d.warner.warnOfBlanks(d.count, d.blanks)
	if d.err != io.EOF {
		d.count++ // so that cards keep the numbers of their lines
		d.err, d.endCard, d.blanks = nil, d.count, 0
		if d.warner.wants(DoubtMoreDecks) && d.More() {
			d.warner.warn(DoubtMoreDecks, d.count, 0, "the deck ends here, and the rest of the file is another deck")
		}
	}
	return io.EOF
}

// UnreadCard puts the last card back, so that ReadCard gives it again, with the
// same misread if it had one. Only one card can be put back.
func (d *DeckReader) UnreadCard() error {
	if d.count == d.endCard || d.putBack {
		return errors.New("there is no card to put back")
	}
	d.putBack = true
	return nil
}

// More reports whether cards remain unread, for which it may have to read the
// file. If that fails it reports true, and ReadCard returns the error.
func (d *DeckReader) More() bool {
	return d.putBack || d.given < d.held || len(d.lines) > 0 || d.fill() || d.err != io.EOF
}

// fill reads at least the start of a card, or sets d.err and returns false.
func (d *DeckReader) fill() bool {
	if d.src != nil && d.err == nil {
		d.open()
	}
	if d.err != nil {
		return false
	}
	var err error
	if d.binary != nil {
		_, err = d.binary.Peek(1)
	} else {
		err = d.nextLines()
	}
	if err != nil {
		d.fail(err)
	}
	return err == nil
}

func (d *DeckReader) nextLines() (err error) {
	d.lines, err = d.text.Next()
	d.unchecked = len(d.lines)
	return err
}

// fail ends the deck.
func (d *DeckReader) fail(err error) {
	if d.err = io.EOF; err != io.EOF {
		d.err = fmt.Errorf("reading card %d: %w", d.count+1, readError(err))
	}
}

// open chooses how to read the file, or sets d.err.
func (d *DeckReader) open() {
	src, format := &deckSource{r: d.src}, d.config.Format
	d.src = nil
	if format == AutoDeck || format == SIMHDeck {
		head := src.peek()
		if format = TextDeck; !d.onlyText {
			format = detectDeck(head)
		}
		if err := foreignDeck(head); err != nil && format == TextDeck {
			d.fail(err)
			return
		}
	}
	if format == TextDeck {
		d.text, d.punches = textfile.NewReader(src), capitals
		if d.config.Code != BusPakCode {
			d.punches = allText
		}
	} else {
		d.config.Format, d.binary = format, bufio.NewReaderSize(src, binaryBufferSize)
	}
}
