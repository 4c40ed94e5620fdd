package edit

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/buspak/sdk/charset"
)

// Format returns n edited by a control word. It never drops a digit: a number
// that is too long gives [ErrDigitCount].
func Format(control string, n int64) (string, error) {
	word, err := charset.Parse(control)
	if err != nil {
		return "", fmt.Errorf("control word %q: %w", control, err)
	}
	digits := strings.TrimLeft(strconv.FormatInt(n, 10), "-0")
	data := slices.Repeat([]charset.Char{charset.Zero}, max(Digits(word)-len(digits), 0))
	for _, digit := range digits {
		data = append(data, unzoned[digit-'0'])
	}
	if n < 0 {
		data[len(data)-1] |= charset.Char(charset.MinusZone)
	}
	return format(control, word, data)
}

// FormatField is [Format] for a zoned field written as text, such as "013259R"
// for -132599. The field needs one character for each digit position.
func FormatField(control, field string) (string, error) {
	word, err := charset.Parse(control)
	if err != nil {
		return "", fmt.Errorf("control word %q: %w", control, err)
	}
	data, err := charset.Parse(field)
	if err != nil {
		return "", fmt.Errorf("field %q: %w", field, err)
	}
	return format(control, word, data)
}

func format(control string, word, data []charset.Char) (string, error) {
	if positions := Digits(word); len(data) != positions {
		return "", fmt.Errorf("%w: %d digits for the %d positions of %q", ErrDigitCount, len(data), positions, control)
	}
	edited := slices.Clone(word)
	if err := Apply(edited, data); err != nil {
		return "", err
	}
	// What stays keeps the caller's spelling, since several runes share a code.
	text := []rune(control)
	for i, c := range edited {
		if c != word[i] {
			text[i] = rune(c.ASCII())
		}
	}
	return string(text), nil
}
