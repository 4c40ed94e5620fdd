//go:build !amd64 || purego

package pdp7

// run is fast because it makes no calls, checks no bounds, keeps all its variables in
// registers, and decodes the op-code and the indirect bit in one jump. Small changes
// here move BenchmarkNativeLoop a long way.
func (s *sprinter) run() {
	const indirect = 1
	bank, floors := s.bank, s.floors
	_, _ = bank[0], floors[0] // nil checks, once
	left, pc, ac, link := s.left, uint(s.pc), s.ac, s.link
	barred := bit(s.extended) * indirectBit // moves that bit above the word, where it matches no case
loop:
	for ; ; left-- {
		if pc &= offsetMask; left <= floors[pc] {
			break
		}
		word := bank[pc] // the instruction, and then its pointer if it has one
		pc++
		switch (word | word&barred<<5) / indirectBit {
		case 2*opDAC + indirect:
			word = s.pointer(bank, word)
			fallthrough
		case 2 * opDAC:
			bank[word&offsetMask] = ac
		case 2*opJMS + indirect:
			word = s.pointer(bank, word)
			fallthrough
		case 2 * opJMS:
			bank[word&offsetMask] = s.modes | link*savedLink | Word(pc)&offsetMask
			pc = uint(word) + 1
		case 2*opDZM + indirect:
			word = s.pointer(bank, word)
			fallthrough
		case 2 * opDZM:
			bank[word&offsetMask] = 0
		case 2*opLAC + indirect:
			word = s.pointer(bank, word)
			fallthrough
		case 2 * opLAC:
			ac = bank[word&offsetMask] & WordMask
		case 2*opXOR + indirect:
			word = s.pointer(bank, word)
			fallthrough
		case 2 * opXOR:
			ac ^= bank[word&offsetMask] & WordMask
		case 2*opADD + indirect:
			word = s.pointer(bank, word)
			fallthrough
		case 2 * opADD:
			ac, link = add(ac, link, bank[word&offsetMask]&WordMask)
		case 2*opTAD + indirect:
			word = s.pointer(bank, word)
			fallthrough
		case 2 * opTAD:
			ac, link = tad(ac, link, bank[word&offsetMask]&WordMask)
		case 2*opISZ + indirect:
			word = s.pointer(bank, word)
			fallthrough
		case 2 * opISZ:
			if increment(&bank[word&offsetMask]) == 0 {
				pc++
			}
		case 2*opAND + indirect:
			word = s.pointer(bank, word)
			fallthrough
		case 2 * opAND:
			ac &= bank[word&offsetMask]
		case 2*opSAD + indirect:
			word = s.pointer(bank, word)
			fallthrough
		case 2 * opSAD:
			if ac != bank[word&offsetMask]&WordMask {
				pc++
			}
		case 2*opJMP + indirect:
			word = s.pointer(bank, word)
			fallthrough
		case 2 * opJMP:
			pc = uint(word)
			s.extraCycles--
		case 2*opOPR + indirect: // LAW
			ac = word & WordMask
			s.extraCycles--
		case 2 * opOPR:
			if word&(oprHLT|oprOAS) != 0 {
				pc--
				break loop
			}
			if word&(oprReverse|oprSNL|oprSZA|oprSMA) != 0 && skips(word, ac, link) {
				pc++
			}
			if word&(oprCLA|oprCLL|oprCMA|oprCML) != 0 {
				ac, link = clearAndComplement(word, ac, link)
			}
			ac, link = rotate(word, ac, link)
			s.extraCycles--
		default:
			pc--
			break loop
		}
	}
	s.left, s.pc, s.ac, s.link = left, Word(pc), ac, link
}

// pointer spends a cycle on the pointer that an instruction names, and returns it.
func (s *sprinter) pointer(bank *[bankSize]Word, instruction Word) Word {
	s.extraCycles++
	offset := instruction & offsetMask
	if autoIndexes(offset) {
		increment(&bank[offset])
	}
	return bank[offset]
}

func increment(w *Word) Word {
	*w = (*w + 1) & WordMask
	return *w
}
