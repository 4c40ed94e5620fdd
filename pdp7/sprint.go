package pdp7

// maxSprintCycles is the longest that an instruction in a sprint can take.
const maxSprintCycles = 3

// A floor is the count of instructions left at which a sprint ends, at one address.
// It is 0, or maxSprint for a breakpoint, so that one comparison looks for both.
type floor = int32

// noBreakpoints is never written. It spares the inner loop a test for nil.
var noBreakpoints [addressSpace]floor

// sprint executes up to limit instructions as Step would, and returns how
// many it did. It stops short at a breakpoint, and at any instruction that needs
// more than AC, the link and the current bank of core.
func (c *CPU) sprint(limit int32) int32 {
	c.PC &= c.addrMask
	base := int(c.PC &^ offsetMask)
	if base+bankSize > len(c.Core) || c.holdInterrupt {
		return 0
	}
	floors := c.breakpoints
	if floors == nil {
		floors = &noBreakpoints
	}
	done := limit - c.sprintIn((*[bankSize]Word)(c.Core[base:]), (*[bankSize]floor)(floors[base:]), limit)
	c.Cycles += 2 * uint64(done)
	return done
}

// sprintIn is Run's inner loop. It returns how many instructions are left, and
// adjusts Cycles only for those that do not take two.
//
// It is fast because it makes no calls, checks no bounds, keeps all its variables in
// registers, and decodes the op-code and the indirect bit in one jump. Small changes
// here move BenchmarkNativeLoop a long way.
func (c *CPU) sprintIn(bank *[bankSize]Word, floors *[bankSize]floor, left int32) int32 {
	const indirect = 1
	_, _ = bank[0], floors[0] // nil checks, once
	pc, ac, link := uint(c.PC), c.AC&WordMask, bit(c.Link)
	modes := c.returnWord(0, 0)
	// In extend mode a pointer may lead out of the bank. This moves the indirect bit
	// above the word, where it matches no case.
	barred := bit(c.Extend || c.restoreExtend) * indirectBit
loop:
	for ; ; left-- {
		if pc &= offsetMask; left <= floors[pc] {
			break
		}
		word := bank[pc] // the instruction, and then its pointer if it has one
		pc++
		switch (word | word&barred<<5) / indirectBit {
		case 2*opDAC + indirect:
			word = c.pointerIn(bank, word)
			fallthrough
		case 2 * opDAC:
			bank[word&offsetMask] = ac
		case 2*opJMS + indirect:
			word = c.pointerIn(bank, word)
			fallthrough
		case 2 * opJMS:
			bank[word&offsetMask] = modes | link*savedLink | Word(pc)&offsetMask
			pc = uint(word) + 1
		case 2*opDZM + indirect:
			word = c.pointerIn(bank, word)
			fallthrough
		case 2 * opDZM:
			bank[word&offsetMask] = 0
		case 2*opLAC + indirect:
			word = c.pointerIn(bank, word)
			fallthrough
		case 2 * opLAC:
			ac = bank[word&offsetMask] & WordMask
		case 2*opXOR + indirect:
			word = c.pointerIn(bank, word)
			fallthrough
		case 2 * opXOR:
			ac ^= bank[word&offsetMask] & WordMask
		case 2*opADD + indirect:
			word = c.pointerIn(bank, word)
			fallthrough
		case 2 * opADD:
			ac, link = add(ac, link, bank[word&offsetMask]&WordMask)
		case 2*opTAD + indirect:
			word = c.pointerIn(bank, word)
			fallthrough
		case 2 * opTAD:
			ac, link = tad(ac, link, bank[word&offsetMask]&WordMask)
		case 2*opISZ + indirect:
			word = c.pointerIn(bank, word)
			fallthrough
		case 2 * opISZ:
			if increment(&bank[word&offsetMask]) == 0 {
				pc++
			}
		case 2*opAND + indirect:
			word = c.pointerIn(bank, word)
			fallthrough
		case 2 * opAND:
			ac &= bank[word&offsetMask]
		case 2*opSAD + indirect:
			word = c.pointerIn(bank, word)
			fallthrough
		case 2 * opSAD:
			if ac != bank[word&offsetMask]&WordMask {
				pc++
			}
		case 2*opJMP + indirect:
			word = c.pointerIn(bank, word)
			fallthrough
		case 2 * opJMP:
			pc = uint(word)
			c.Cycles--
		case 2*opOPR + indirect: // LAW
			ac = word & WordMask
			c.Cycles--
		case 2 * opOPR:
			if word&(oprHLT|oprOAS) != 0 {
				pc--
				break loop
			}
			if word&oprSkips != 0 && skips(word, ac, link) {
				pc++
			}
			if word&(oprCLA|oprCLL|oprCMA|oprCML) != 0 {
				ac, link = clearAndComplement(word, ac, link)
			}
			ac, link = rotate(word, ac, link)
			c.Cycles--
		default:
			pc--
			break loop
		}
	}
	c.PC = c.PC.inBank(Word(pc))
	c.setACAndLink(ac, link)
	return left
}

// pointerIn spends a cycle on the pointer that an instruction names, and returns it.
func (c *CPU) pointerIn(bank *[bankSize]Word, instruction Word) Word {
	c.Cycles++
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
