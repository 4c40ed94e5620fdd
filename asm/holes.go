package asm

import (
	"strings"
	"unicode"

	"github.com/buspak/sdk/internal/textfile"
)

// The letters of a readable leader, five holes high and up to five frames wide.
var fontSheets = [...]struct {
	letters string
	rows    [5]string
}{
	{"ABCDEFGHIJKLM", [5]string{
		".oo. ooo. .ooo ooo. oooo oooo .ooo o..o ooo ...o o..o o... o...o",
		"o..o o..o o... o..o o... o... o... o..o .o. ...o o.o. o... oo.oo",
		"oooo ooo. o... o..o ooo. ooo. o.oo oooo .o. ...o oo.. o... o.o.o",
		"o..o o..o o... o..o o... o... o..o o..o .o. o..o o.o. o... o...o",
		"o..o ooo. .ooo ooo. oooo o... .ooo o..o ooo .oo. o..o oooo o...o",
	}},
	{"NOPQRSTUVWXYZ", [5]string{
		"o...o .oo. ooo. .oo.. ooo. .ooo ooooo o..o o...o o...o o...o o...o ooooo",
		"oo..o o..o o..o o..o. o..o o... ..o.. o..o o...o o...o .o.o. .o.o. ...o.",
		"o.o.o o..o ooo. o..o. ooo. .oo. ..o.. o..o o...o o.o.o ..o.. ..o.. ..o..",
		"o..oo o..o o... o..o. o.o. ...o ..o.. o..o .o.o. oo.oo .o.o. ..o.. .o...",
		"o...o .oo. o... .oo.o o..o ooo. ..o.. .oo. ..o.. o...o o...o ..o.. ooooo",
	}},
	{"0123456789-.,/()? ", [5]string{
		"ooo .o. ooo ooo o.o ooo ooo ooo ooo ooo ... . .. ..o .o o. ooo ..",
		"o.o oo. ..o ..o o.o o.. o.. ..o o.o o.o ... . .. ..o o. .o ..o ..",
		"o.o .o. ooo .oo ooo ooo ooo ..o ooo ooo ooo . .. .o. o. .o .oo ..",
		"o.o .o. o.. ..o ..o ..o o.o ..o o.o ..o ... . .o o.. o. .o ... ..",
		"ooo ooo ooo ooo ..o ooo ooo ..o ooo ooo ... o o. o.. .o o. .o. ..",
	}},
}

// readableHoles returns frames whose holes spell title, in channels 1 (the top)
// to 5. A character that the font lacks is a space.
func readableHoles(title string) []byte {
	var frames []byte
	letters := []rune(title)
	for _, r := range letters[:min(len(letters), maxTapeTitle)] {
		r, _ = textfile.Fold(r)
		frames = append(append(frames, glyph(unicode.ToUpper(r))...), feedFrame)
	}
	return frames
}

func glyph(r rune) []byte {
	for _, sheet := range fontSheets {
		index := strings.IndexRune(sheet.letters, r)
		if index < 0 {
			continue
		}
		frames := make([]byte, len(strings.Fields(sheet.rows[0])[index]))
		for channel, row := range sheet.rows {
			for i, dot := range strings.Fields(row)[index] {
				if dot == 'o' {
					frames[i] |= 1 << channel
				}
			}
		}
		return frames
	}
	return glyph(' ')
}
