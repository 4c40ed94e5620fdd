package main

import (
	"encoding/csv"
	"fmt"
	"unicode/utf8"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/device"
)

// csvCards is a device.CardReader that makes a card of each row, with every cell in
// a field of fixed width.
type csvCards struct {
	rows   *csv.Reader
	widths []int
}

func (c *csvCards) ReadCard(card *device.Card) error {
	c.rows.FieldsPerRecord = len(c.widths)
	row, err := c.rows.Read()
	if err != nil {
		return err // io.EOF is the end of the deck
	}
	line, _ := c.rows.FieldPos(0)

	var text string
	for i, cell := range row {
		if utf8.RuneCountInString(cell) > c.widths[i] {
			return fmt.Errorf("%w: line %d: %q is over %d columns", device.ErrMisread, line, cell, c.widths[i])
		}
		text += fmt.Sprintf("%-*s", c.widths[i], cell)
	}
	chars, err := charset.Parse(fmt.Sprintf("%-*s", device.CardColumns, text))
	if err != nil {
		return fmt.Errorf("%w: line %d: %w", device.ErrMisread, line, err)
	}
	*card = device.Card(chars)
	return nil
}
