package pdp7

// maxSprintCycles is the longest that an instruction in a sprint can take.
const maxSprintCycles = 3

// noBreakpoints is never written. It spares sprint a test for nil.
var noBreakpoints [addressSpace]bool

// sprint executes up to limit instructions and returns how many it did. It
// keeps to one bank, holds the registers in local variables and makes no calls,
// which is where Run's speed comes from. It stops short at a breakpoint, and at
// any instruction that needs more than core and those registers.
func (c *CPU) sprint(limit int) int {
	base := int(c.PC & c.addrMask &^ offsetMask)
	if base+bankSize > len(c.Core) || c.holdInterrupt {
		return 0
	}
	breakpoints := c.breakpoints
	if breakpoints == nil {
		breakpoints = &noBreakpoints
	}
	var (
		bank    = (*[bankSize]Word)(c.Core[base:])
		stops   = (*[bankSize]bool)(breakpoints[base:])
		farRefs = c.Extend || c.restoreExtend
		saved   = c.savedModes() | Word(base)

		pc, ac, link = Word(c.PC), c.AC & WordMask, bit(c.Link)
		left, cycles = limit, 0
	)
loop:
	for ; left > 0; left-- {
		pc &= offsetMask
		if stops[pc] {
			break
		}
		instruction := bank[pc]
		op, addr := opcode(instruction), instruction&offsetMask
		if instruction&indirectBit != 0 {
			if op == opOPR {
				ac = instruction & WordMask
				pc++
				cycles++
				continue
			}
			if farRefs || op == opCAL || op == opXCT || op > opJMP {
				break
			}
			if autoIndexes(addr) {
				bank[addr] = (bank[addr] + 1) & WordMask
			}
			addr = bank[addr] & offsetMask
			cycles++
		}

		switch op {
		case opDAC:
			bank[addr] = ac
		case opJMS:
			bank[addr] = link*savedLink | saved | (pc+1)&offsetMask
			pc = addr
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
		case opISZ:
			count := (bank[addr] + 1) & WordMask
			bank[addr] = count
			if count == 0 {
				pc++
			}
		case opAND:
			ac &= bank[addr]
		case opSAD:
			if ac != bank[addr]&WordMask {
				pc++
			}
		case opJMP:
			pc = addr
			cycles++
			continue
		case opOPR:
			if instruction&(oprHLT|oprOAS) != 0 {
				break loop
			}
			if instruction&oprSkips != 0 && skips(instruction, ac, link) {
				pc++
			}
			ac, link = clearAndComplement(instruction, ac, link)
			ac, link = rotate(instruction, ac, link)
			pc++
			cycles++
			continue
		default:
			break loop
		}
		pc++
		cycles += 2
	}
	c.PC = Addr(base).inBank(pc)
	c.setACAndLink(ac, link)
	c.Cycles += uint64(cycles)
	return limit - left
}
