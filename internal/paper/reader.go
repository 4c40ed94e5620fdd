// Package paper is the run-time system's side of the devices that take paper: the card
// reader and punch, the printer with its forms, and the teleprinter. Methods raise faults.
package paper

import (
	"errors"
	"io"
	"slices"

	"github.com/buspak/sdk/device"
	"github.com/buspak/sdk/internal/bulk"
	"github.com/buspak/sdk/internal/fault"
	"github.com/buspak/sdk/internal/journal"
	"github.com/buspak/sdk/pdp7"
)

// A Position counts what the reader has passed, over all decks.
type Position struct{ Cards, Ends int64 }

// A hopperItem is a card, or the end of a deck, that lies before the deck's own.
type hopperItem struct {
	card     device.Card
	end      bool
	inserted bool  // by the host, so it is no part of a deck
	ahead    bool  // it was read ahead, and the program has never had it
	misread  error // of a card that was read ahead, until that is reported
}

// A Reader is the card reader, which does not go back in time.
type Reader struct {
	Log *Taken // if set, gets each card

	// Seen sums up the cards so far, if Summing.
	Seen    journal.Deck
	Summing bool

	deck       device.CardReader
	hopper     []hopperItem // the next is the last
	last       hopperItem   // the one just taken
	ended      bool         // the deck's end has been reported
	misread    bool         // last came wrongly from the present deck
	position   Position
	seenBehind journal.Deck // Seen, without the card that was read ahead
	resumeAt   Position     // where a restart is to skip to
	expected   journal.Deck // and what it must find on the way
}

// Taken is the cards and keys that an instruction took.
type Taken struct {
	cards []hopperItem
	keys  []rune
}

// Clear empties t for another instruction.
func (t *Taken) Clear() { t.cards, t.keys = t.cards[:0], t.keys[:0] }

// HasKeys reports whether any keys were taken.
func (t *Taken) HasKeys() bool { return len(t.keys) > 0 }

// PutBack has the cards and keys read again.
func (t *Taken) PutBack(r *Reader, c *Console) {
	r.hopper = append(r.hopper, t.cards...)
	for _, key := range slices.Backward(t.keys) {
		c.keys = append(c.keys, key)
	}
}

// Load puts a deck in place of what is left of the present one.
func (r *Reader) Load(deck device.CardReader) {
	if len(r.hopper) > 0 && r.hopper[0].ahead {
		r.position.Cards, r.Seen = r.position.Cards-1, r.seenBehind
	}
	r.deck, r.ended, r.misread, r.hopper = deck, false, false, r.hopper[:0]
}

// Insert puts cards in front of those in the reader.
func (r *Reader) Insert(cards device.CardReader) error {
	var items []hopperItem
	for cards != nil {
		item := hopperItem{inserted: true}
		if err := cards.ReadCard(&item.card); err == io.EOF {
			break
		} else if err != nil {
			return err
		}
		items = append(items, item)
	}
	slices.Reverse(items)
	r.hopper = append(r.hopper, items...)
	return nil
}

// Read is RDCRD. After RIC, it reads the card again if reread.
func (r *Reader) Read(to []pdp7.Word, try *fault.Progress, reread bool) (end bool) {
	if afterRIC := try.Started; !afterRIC || reread {
		if try.Started = false; afterRIC {
			r.unread()
		}
		if err := r.take(); err != nil {
			try.Started = true
			fault.Raise(fault.Report("RIC", err))
		}
	}
	if r.Log != nil {
		r.Log.cards = append(r.Log.cards, r.last)
	}
	if !r.last.end {
		bulk.Widen(to, r.last.card[:])
	}
	return r.last.end
}

// ReadAnyway is Read where there is no operator, so a misread card is taken as it was read.
func (r *Reader) ReadAnyway(to []pdp7.Word) (misread bool) {
	misread = r.take() != nil
	bulk.Widen(to, r.last.card[:])
	return misread
}

// IsLoaded reports whether the reader has been given any cards.
func (r *Reader) IsLoaded() bool { return r.deck != nil || len(r.hopper) > 0 }

// IsEmpty reports whether the deck is known to have no more cards.
func (r *Reader) IsEmpty() bool {
	if n := len(r.hopper); n > 0 {
		return r.hopper[n-1].end
	}
	return r.ended
}

// AtEnd is IsEmpty, but reads a card ahead to find out.
func (r *Reader) AtEnd() bool {
	if len(r.hopper) == 0 && r.resumeAt != (Position{}) {
		r.skip()
	}
	r.readAhead()
	return r.IsEmpty()
}

func (r *Reader) readAhead() {
	if len(r.hopper) == 0 && r.deck != nil && !r.ended {
		r.seenBehind = r.Seen
		misread := r.readCard()
		r.hopper = append(r.hopper, r.last)
		r.hopper[0].misread, r.hopper[0].ahead = misread, !r.last.end
	}
}

// unread returns a misread card to the hopper, unless it has been replaced.
func (r *Reader) unread() {
	if deck, ok := r.deck.(device.CardUnreader); ok && r.misread && len(r.hopper) == 0 {
		fault.Of("card reader", deck.UnreadCard())
		r.position.Cards--
	}
	r.misread = false
}

// take sets r.last, and returns the error if it was misread.
func (r *Reader) take() error {
	if n := len(r.hopper); n > 0 {
		r.last, r.hopper = r.hopper[n-1], r.hopper[:n-1]
		misread := r.last.misread
		r.last.misread, r.last.ahead = nil, false
		return misread
	}
	if r.resumeAt != (Position{}) {
		r.skip()
	}
	if r.deck == nil {
		fault.Raisef(fault.ErrNoDevice, "the card reader")
	}
	if r.ended {
		fault.Raise(fault.Wait{Cause: fault.ErrNoCards})
	}
	return r.readCard()
}

func (r *Reader) readCard() (misread error) {
	err := r.deck.ReadCard(&r.last.card)
	r.last.end, r.last.inserted, r.misread = false, false, false
	switch {
	case err == nil:
	case err == io.EOF:
		r.last.end, r.ended = true, true
		r.position.Ends++
		return nil
	case errors.Is(err, device.ErrMisread):
		r.misread = true
	default:
		fault.Of("card reader", err)
	}
	if r.position.Cards++; r.Summing && r.position.Cards == r.Seen.Cards+1 {
		r.Seen.Add(&r.last.card)
	}
	return err
}

// Consumed returns how much of the decks the program has had.
func (r *Reader) Consumed() Position {
	position := r.position
	if r.resumeAt != (Position{}) {
		position = r.resumeAt
	}
	for _, item := range r.hopper {
		if item.end {
			position.Ends--
		} else if !item.inserted {
			position.Cards--
		}
	}
	return position
}

// Resume takes up the decks at a checkpoint's position. If they are whole, it passes
// over the cards before that, which must be those of seen if it has any.
func (r *Reader) Resume(at Position, seen journal.Deck, whole bool) {
	if whole {
		r.resumeAt, r.expected = at, seen
		r.skip()
	} else {
		r.position, r.resumeAt, r.Seen = at, Position{}, seen
	}
}

// skip goes toward resumeAt, as far as this deck goes.
func (r *Reader) skip() {
	for r.position.Cards < r.resumeAt.Cards || r.position.Ends < r.resumeAt.Ends {
		if r.position.Ends > r.resumeAt.Ends {
			fault.Raisef(fault.ErrCheckpoint, "it was taken after %d cards, but the deck has only %d", r.resumeAt.Cards, r.position.Cards)
		}
		if r.deck == nil || r.ended {
			return
		}
		_ = r.readCard() // a misread card was dealt with the first time
		if r.position.Cards > r.resumeAt.Cards {
			fault.Raisef(fault.ErrCheckpoint, "it was taken at the end of the deck, after %d cards, but this deck has more", r.resumeAt.Cards)
		}
	}
	if r.Seen.Cards+1 == r.expected.Cards {
		r.readAhead() // as the job had
	}
	if r.Seen.Cards == r.expected.Cards && r.Seen != r.expected {
		fault.Raisef(fault.ErrCheckpoint, "the deck's first %d cards are not those that the job had read", r.Seen.Cards)
	}
	r.resumeAt = Position{}
}
