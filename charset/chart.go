package charset

// chart lists the 64 characters in collating order. Every other table in the
// package is derived from it.
var chart = [64]struct {
	char     Char
	text     byte
	glyph    rune
	alsoRead string
	anelex   AnelexCode
	teletype string
	punches  Punches
}{
	{0o20, ' ', ' ', "", 0o00, " ", 0},
	{0o60, '+', '+', "&", 0o74, "&", row12},
	{0o61, 'A', 'A', "", 0o61, "A", row12 | row1},
	{0o62, 'B', 'B', "", 0o62, "B", row12 | row2},
	{0o63, 'C', 'C', "", 0o63, "C", row12 | row3},
	{0o64, 'D', 'D', "", 0o64, "D", row12 | row4},
	{0o65, 'E', 'E', "", 0o65, "E", row12 | row5},
	{0o66, 'F', 'F', "", 0o66, "F", row12 | row6},
	{0o67, 'G', 'G', "", 0o67, "G", row12 | row7},
	{0o70, 'H', 'H', "", 0o70, "H", row12 | row8},
	{0o71, 'I', 'I', "", 0o71, "I", row12 | row9},
	{0o72, '?', '?', "{", 0o37, "?", row12 | row0},
	{0o73, '.', '.', "", 0o73, ".", row12 | row3 | row8},
	{0o74, ')', ')', "⌑", 0o55, ")", row12 | row4 | row8},
	{0o75, '[', '[', "", 0o77, "$(", row12 | row5 | row8},
	{0o76, '<', '<', "", 0o17, "$-", row12 | row6 | row8},
	{0o77, '_', '→', "", 0o36, "$;", row12 | row7 | row8},
	{0o40, '-', '-', "", 0o54, "-", row11},
	{0o41, 'J', 'J', "", 0o41, "J", row11 | row1},
	{0o42, 'K', 'K', "", 0o42, "K", row11 | row2},
	{0o43, 'L', 'L', "", 0o43, "L", row11 | row3},
	{0o44, 'M', 'M', "", 0o44, "M", row11 | row4},
	{0o45, 'N', 'N', "", 0o45, "N", row11 | row5},
	{0o46, 'O', 'O', "", 0o46, "O", row11 | row6},
	{0o47, 'P', 'P', "", 0o47, "P", row11 | row7},
	{0o50, 'Q', 'Q', "", 0o50, "Q", row11 | row8},
	{0o51, 'R', 'R', "", 0o51, "R", row11 | row9},
	{0o52, '!', '!', "}↑", 0o35, "!", row11 | row0},
	{0o53, '$', '$', "", 0o52, "$S", row11 | row3 | row8},
	{0o54, '*', '*', "×", 0o72, "#", row11 | row4 | row8},
	{0o55, ']', ']', "", 0o75, "$)", row11 | row5 | row8},
	{0o56, ';', ';', "", 0o76, ";", row11 | row6 | row8},
	{0o57, '"', 'Δ', "", 0o32, `"`, row11 | row7 | row8},
	{0o21, '/', '/', "", 0o21, "/", row0 | row1},
	{0o22, 'S', 'S', "", 0o22, "S", row0 | row2},
	{0o23, 'T', 'T', "", 0o23, "T", row0 | row3},
	{0o24, 'U', 'U', "", 0o24, "U", row0 | row4},
	{0o25, 'V', 'V', "", 0o25, "V", row0 | row5},
	{0o26, 'W', 'W', "", 0o26, "W", row0 | row6},
	{0o27, 'X', 'X', "", 0o27, "X", row0 | row7},
	{0o30, 'Y', 'Y', "", 0o30, "Y", row0 | row8},
	{0o31, 'Z', 'Z', "", 0o31, "Z", row0 | row9},
	{0o32, '~', '¬', "", 0o13, "$?", row0 | row2 | row8},
	{0o33, ',', ',', "", 0o33, ",", row0 | row3 | row8},
	{0o34, '(', '(', "%", 0o57, "(", row0 | row4 | row8},
	{0o35, '|', '∨', "", 0o15, "$/", row0 | row5 | row8},
	{0o36, '^', '∧', "", 0o16, "$#", row0 | row6 | row8},
	{0o37, '\\', '⊃', "", 0o14, "$,", row0 | row7 | row8},
	{0o12, '0', '0', "", 0o20, "0", row0},
	{0o01, '1', '1', "", 0o01, "1", row1},
	{0o02, '2', '2', "", 0o02, "2", row2},
	{0o03, '3', '3', "", 0o03, "3", row3},
	{0o04, '4', '4', "", 0o04, "4", row4},
	{0o05, '5', '5', "", 0o05, "5", row5},
	{0o06, '6', '6', "", 0o06, "6", row6},
	{0o07, '7', '7', "", 0o07, "7", row7},
	{0o10, '8', '8', "", 0o10, "8", row8},
	{0o11, '9', '9', "", 0o11, "9", row9},
	{0o00, ' ', ' ', "", 0o40, " ", noCardCode},
	{0o13, '=', '=', "#", 0o53, "$:", row3 | row8},
	{0o14, '\'', '\'', "@", 0o12, "'", row4 | row8},
	{0o15, ':', ':', "", 0o56, ":", row5 | row8},
	{0o16, '>', '>', "", 0o34, "$&", row6 | row8},
	{0o17, '`', '`', "", 0o60, " ", row7 | row8},
}

// The chart's columns, indexed by code so that a conversion is one load.
var (
	rankOf      [64]uint8
	textOf      [64]byte
	fromAnelex  [64]Char
	fromASCII   [128]Char
	fromPunches [allRows + 1]Char
)

// notAChar marks the gaps in fromASCII.
const notAChar Char = 0xff

func init() {
	for i := range fromASCII {
		fromASCII[i] = notAChar
	}
	for rank, row := range chart {
		rankOf[row.char] = uint8(rank)
		textOf[row.char] = row.text
		fromAnelex[row.anelex] = row.char
		if row.punches == noCardCode {
			continue // shown as a space, but a space reads as Blank
		}
		fromPunches[row.punches] = row.char
		for _, r := range string(rune(row.text)) + row.alsoRead {
			if r < 128 {
				fromASCII[r] = row.char
			}
		}
	}
	for r := 'a'; r <= 'z'; r++ {
		fromASCII[r] = fromASCII[r-'a'+'A']
	}
}
