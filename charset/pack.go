package charset

// Pack stores six-bit codes three to an 18-bit word, the first in the high bits,
// and fills out the last word with zeros. Like copy, it stops when either slice
// runs out, and returns the number of codes moved.
func Pack[W ~uint32, C Cell](words []W, codes []C) int {
	n := min(len(codes), 3*len(words))
	i := 0
	for ; n-3*i >= 3; i++ {
		three := codes[3*i : 3*i+3]
		words[i] = W(three[0]&charMask)<<12 | W(three[1]&charMask)<<6 | W(three[2]&charMask)
	}
	if rest := codes[3*i : n]; len(rest) > 0 {
		words[i] = W(rest[0]&charMask) << 12
		if len(rest) > 1 {
			words[i] |= W(rest[1]&charMask) << 6
		}
	}
	return n
}

// Unpack is the reverse of [Pack]: it spreads words over codes, one code a cell.
func Unpack[C Cell, W ~uint32](codes []C, words []W) int {
	n := min(len(codes), 3*len(words))
	i := 0
	for ; n-3*i >= 3; i++ {
		three, word := codes[3*i:3*i+3], words[i]
		three[0], three[1], three[2] = C(word>>12&charMask), C(word>>6&charMask), C(word&charMask)
	}
	for j := range n - 3*i {
		codes[3*i+j] = C(words[i] >> (12 - 6*j) & charMask)
	}
	return n
}
