package charset

import (
	"strconv"
	"strings"
)

// Punches is the holes of one card column, a bit for each row. From the high bit
// down the rows are 12, 11 and 0 to 9, which is the card from top to bottom.
// Methods ignore any higher bits.
type Punches uint16

const (
	row9 Punches = 1 << iota
	row8
	row7
	row6
	row5
	row4
	row3
	row2
	row1
	row0
	row11
	row12

	allRows    Punches = 1<<12 - 1
	noCardCode Punches = 0xffff
)

// Punches returns the holes that stand for c. Code 00 has none of its own, and
// is punched as a blank.
func (c Char) Punches() Punches {
	if p := chart[c.Rank()].punches; p != noCardCode {
		return p
	}
	return 0
}

// Char returns the character that p stands for. Most patterns of holes stand for
// none, and give Blank and false.
func (p Punches) Char() (c Char, ok bool) {
	c = fromPunches[p&allRows]
	if c == 0 { // which no card holds
		return Blank, false
	}
	return c, true
}

// rowNames lists the rows of a card from top to bottom.
var rowNames = [12]int{12, 11, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9}

// Rows returns the rows that have a hole, from top to bottom: 12, 11, then 0 to 9.
func (p Punches) Rows() []int {
	var rows []int
	for i, name := range rowNames {
		if p&(row12>>i) != 0 {
			rows = append(rows, name)
		}
	}
	return rows
}

// String returns the rows as a keypunch chart has them, such as "12-3-8", or "none".
func (p Punches) String() string {
	var names []string
	for _, row := range p.Rows() {
		names = append(names, strconv.Itoa(row))
	}
	if names == nil {
		return "none"
	}
	return strings.Join(names, "-")
}
