package textfile

import (
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Fold returns the ASCII letter, in the same case, under an accented letter. For
// any other rune, a plain letter too, it returns r and false.
func Fold(r rune) (base rune, ok bool) {
	if r >= utf8.RuneSelf {
		if base, ok = accented().base[r]; ok {
			return base, true
		}
	}
	return r, false
}

// compose returns the one rune for a letter followed by an accent.
func compose(letter, accent rune) (rune, bool) {
	const firstAccent, lastAccent, overbar = 0x300, 0x36f, 0x305
	if accent < firstAccent || accent > lastAccent || accent == overbar {
		return 0, false
	}
	if both, ok := accented().composed[[2]rune{letter, accent}]; ok {
		return both, true
	}
	// Unicode has no rune for some piles of accents. The lower ones stand for all.
	_, ok := Fold(letter)
	return letter, ok
}

type letterTables struct {
	base     map[rune]rune
	composed map[[2]rune]rune // by letter and accent
}

// accented is built on first use, since most text is ASCII.
var accented = sync.OnceValue(func() letterTables {
	t := letterTables{
		// Unicode does not take these apart.
		base: map[rune]rune{
			'Ø': 'O', 'ø': 'o', 'Ł': 'L', 'ł': 'l', 'Đ': 'D', 'đ': 'd', 'Ð': 'D', 'ð': 'd',
			'Ħ': 'H', 'ħ': 'h', 'Ŧ': 'T', 'ŧ': 't', 'Ŀ': 'L', 'ŀ': 'l', 'ı': 'i',
		},
		composed: map[[2]rune]rune{},
	}
	for _, block := range [][2]rune{{0xc0, 0x24f}, {0x1e00, 0x1eff}} {
		for r := block[0]; r <= block[1]; r++ {
			parts := []rune(norm.NFD.String(string(r)))
			last := len(parts) - 1
			if last == 0 {
				continue
			}
			letter, _ := utf8.DecodeRuneInString(norm.NFC.String(string(parts[:last])))
			t.composed[[2]rune{letter, parts[last]}] = r
			if parts[0] <= unicode.MaxASCII {
				t.base[r] = parts[0]
			} else if base, ok := t.base[parts[0]]; ok {
				t.base[r] = base
			}
		}
	}
	return t
})
