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
	s := sprinter{
		bank: (*[bankSize]Word)(c.Core[base:]), floors: (*[bankSize]floor)(floors[base:]), left: limit,
		pc: Word(c.PC), ac: c.AC & WordMask, link: bit(c.Link), modes: c.returnWord(0, 0), extended: c.Extend || c.restoreExtend,
	}
	s.run()
	c.PC = c.PC.inBank(s.pc)
	c.setACAndLink(s.ac, s.link)
	c.Cycles += uint64(2*(limit-s.left) + s.extraCycles)
	return limit - s.left
}

// A sprinter is all that Run's inner loop needs. On amd64 that loop is in assembly, where
// each instruction can end in a jump of its own, which a processor predicts far better.
type sprinter struct {
	bank   *[bankSize]Word
	floors *[bankSize]floor

	left, extraCycles int32 // the second beyond two for each instruction
	pc, ac, link      Word
	modes             Word // of a return word
	extended          bool // so a pointer may lead out of the bank
}
