package bulk

import "github.com/buspak/sdk/charset"

// A Table translates between ASCII and characters, one way or the other.
type Table struct {
	changes [128]byte // each entry XOR the one 16 before it, which is how the twins look it up
	entries [256]byte
}

// NewTable returns the table of a function, which is asked about 0 to 127.
func NewTable(translate func(byte) byte) *Table {
	t := new(Table)
	for b := range byte(len(t.changes)) {
		t.entries[b] = translate(b)
		t.changes[b] = t.entries[b] ^ t.entries[b-16]
	}
	return t
}

// At returns an entry, which is 0 from 128 on.
func (t *Table) At(b byte) byte { return t.entries[b] }

const columns = 80

// Read translates text up to the first byte whose entry is 0, as that of each control
// character must be. It returns how far that is, and leaves the rest of the card blank.
func (t *Table) Read(card *[columns]charset.Char, text *[columns]byte) (n int) {
	if useVectors {
		return read(&card[0], &text[0], &t.changes[0])
	}
	for ; n < columns && t.entries[text[n]] != 0; n++ {
		card[n] = charset.Char(t.entries[text[n]])
	}
	for i := n; i < columns; i++ {
		card[i] = charset.Blank
	}
	return n
}

// AppendLine appends the text of chars without its trailing spaces, and then '\n'. There
// must be room in out for all of chars.
func (t *Table) AppendLine(out []byte, chars []charset.Char) []byte {
	text, n := out[len(out):][:len(chars)], len(chars)
	if useVectors && n >= vectorBytes {
		n = write(&text[0], &chars[0], n, &t.changes[0])
	} else {
		for n > 0 && t.entries[charset.Of(chars[n-1])] == ' ' {
			n--
		}
		for i, c := range chars[:n] {
			text[i] = t.entries[charset.Of(c)]
		}
	}
	return append(out[:len(out)+n], '\n')
}
