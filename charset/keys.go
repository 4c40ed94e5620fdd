package charset

import "slices"

// A key is how a character is typed on a machine with two shifts.
type key struct {
	code        byte
	shifted     bool
	eitherShift bool
}

// findKey looks for r in the characters of the two shifts, where 0 is a gap.
func findKey(unshifted, shifted []rune, r rune) (_ key, ok bool) {
	if r == 0 {
		return key{}, false
	}
	if i := slices.Index(unshifted, r); i >= 0 {
		return key{code: byte(i), eitherShift: shifted[i] == r}, true
	}
	if i := slices.Index(shifted, r); i >= 0 {
		return key{code: byte(i), shifted: true}, true
	}
	return key{}, false
}
