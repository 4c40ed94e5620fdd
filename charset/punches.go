package charset

// Punches is the holes of one card column, a bit for each row. From the high bit
// down the rows are 12, 11 and 0 to 9, which is the card from top to bottom.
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
