package pdp7

// maxSprintCycles is the longest that an instruction in a sprint can take.
const maxSprintCycles = 3

// noBreakpoints is never written. It spares the inner loop a test for nil.
var noBreakpoints [addressSpace]bool

// sprint executes up to limit instructions as Step would, and returns how
// many it did. It stops short at a breakpoint, and at any instruction that needs
// more than AC, the link and the current bank of core.
func (c *CPU) sprint(limit int) int {
	c.PC &= c.addrMask
	base := int(c.PC &^ offsetMask)
	if base+bankSize > len(c.Core) || c.holdInterrupt {
		return 0
	}
	breakpoints := c.breakpoints
	if breakpoints == nil {
		breakpoints = &noBreakpoints
	}
	done := limit - c.sprintIn((*[bankSize]Word)(c.Core[base:]), (*[bankSize]bool)(breakpoints[base:]), limit)
	c.Cycles += 2 * uint64(done)
	return done
}

// sprintIn is Run's inner loop. It returns how many instructions are left, and
// adjusts Cycles only for those that do not take two.
//
// It is fast because it makes no calls, checks no bounds and has few enough
// variables for all to stay in registers. Its switch is in two halves because
// each is then too small to become a jump table, which costs more than a few
// comparisons. Small changes here move BenchmarkNativeLoop a long way.
func (c *CPU) sprintIn(bank *[bankSize]Word, stops *[bankSize]bool, left int) int {
	_, _ = bank[0], stops[0] // nil checks, once
	pc, ac, link := uint(c.PC), c.AC&WordMask, bit(c.Link)
loop:
	for left > 0 {
		pc &= offsetMask
		if stops[pc] {
			break
		}
		word := bank[pc] // the instruction, and then its pointer if it has one
		op := opcode(word)
		pc++
		left--

		if word&indirectBit != 0 {
			if op == opOPR { // LAW
				ac = word & WordMask
				c.Cycles--
				continue
			}
			if op == opCAL || op == opXCT || op > opJMP || c.Extend || c.restoreExtend {
				pc, left = pc-1, left+1
				break
			}
			pointer := &bank[word&offsetMask]
			if autoIndexes(word & offsetMask) {
				increment(pointer)
			}
			word = *pointer
			c.Cycles++
		}

		if op < opXCT {
			switch addr := word & offsetMask; op {
			case opDAC:
				bank[addr] = ac
			case opJMS:
				bank[addr] = c.returnWord(link, Word(pc))
				pc = uint(addr) + 1
			case opDZM:
				bank[addr] = 0
			case opLAC:
				ac = bank[addr] & WordMask
			case opXOR:
				ac ^= bank[addr] & WordMask
			case opADD:
				ac, link = add(ac, link, bank[addr]&WordMask)
			case opTAD:
				ac, link = tad(ac, link, bank[addr]&WordMask)
			default:
				pc, left = pc-1, left+1
				break loop
			}
			continue
		}
		switch addr := word & offsetMask; op {
		case opISZ:
			if increment(&bank[addr]) == 0 {
				pc++
			}
		case opAND:
			ac &= bank[addr]
		case opSAD:
			if ac != bank[addr]&WordMask {
				pc++
			}
		case opJMP:
			pc = uint(addr)
			c.Cycles--
		case opOPR:
			if word&(oprHLT|oprOAS) != 0 {
				pc, left = pc-1, left+1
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
			pc, left = pc-1, left+1
			break loop
		}
	}
	c.PC = c.PC.inBank(Word(pc))
	c.setACAndLink(ac, link)
	return left
}

func increment(w *Word) Word {
	*w = (*w + 1) & WordMask
	return *w
}
