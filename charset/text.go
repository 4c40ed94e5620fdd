package charset

import "fmt"

// A RuneError reports a character that a code does not have.
type RuneError struct {
	Rune   rune
	Line   int    // counted from 1; 0 for text that has no lines
	Column int    // counted in characters from 1; 0 if unknown
	Code   string // such as "BCD"
}

func (e *RuneError) Error() string {
	text := fmt.Sprintf("%q has no %s code", e.Rune, e.Code)
	switch {
	case e.Line > 0:
		return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, text)
	case e.Column > 0:
		return fmt.Sprintf("column %d: %s", e.Column, text)
	}
	return text
}

// Parse converts text to characters as [FromRune] does. Its error is a [*RuneError].
func Parse(text string) ([]Char, error) {
	chars := make([]Char, 0, len(text))
	for _, r := range text {
		c, ok := FromRune(r)
		if !ok {
			return nil, &RuneError{Rune: r, Column: len(chars) + 1, Code: "BCD"}
		}
		chars = append(chars, c)
	}
	return chars, nil
}

// Text returns a field as plain ASCII text, one byte a character.
func Text[C Cell](field []C) string {
	text := make([]byte, len(field))
	for i, cell := range field {
		text[i] = Of(cell).ASCII()
	}
	return string(text)
}
