package device

import (
	"io"

	"github.com/buspak/sdk/charset"
)

// A RecordReader reads lines of text as records of any length, for putting on a
// tape or a disk. It takes the text just as a [DeckReader] takes a text deck.
type RecordReader struct{ deck *DeckReader }

// NewRecordReader returns a reader of the lines in r. Of the options in c, it uses
// TabWidth and Folded.
func (c DeckConfig) NewRecordReader(r io.Reader) *RecordReader {
	c.Format = TextDeck
	return &RecordReader{c.NewCardReader(r)}
}

// ReadRecord fills record with the next line and then blanks, or returns io.EOF.
// A line that does not fit, or has a character with no code, is a [*MisreadError]
// whose Card is the line's number, and reading can go on. Any other error is final.
func (r *RecordReader) ReadRecord(record []charset.Char) error {
	d := r.deck
	if len(d.lines) == 0 && !d.fill() {
		return d.err
	}
	misread := d.readLine(record)
	if d.err != nil {
		return d.err
	}
	d.count++
	if misread == nil {
		return nil
	}
	misread.Card = d.count
	return misread
}
