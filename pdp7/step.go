package pdp7

import "fmt"

const maxXCTChain = 64

// Step executes one instruction and reports whether it was a halt. If an
// interrupt is due it is taken first, and the instruction is the handler's
// first. An XCT and what it executes are one step. Breakpoints are ignored.
func (c *CPU) Step() (halted bool, err error) {
	if c.needsAttention() {
		if _, err := c.attend(); err != nil {
			return false, err
		}
	}

	start := c.PC & c.addrMask
	c.PC = start.next()
	c.AC &= WordMask
	c.holdInterrupt = false

	addr := start
	for chain := 0; chain <= maxXCTChain; chain++ {
		instruction := c.load(addr)
		op := opcode(instruction)
		c.Cycles += uint64(baseCycles[op])
		addr = addr.inBank(instruction)
		if instruction&indirectBit != 0 && op != opCAL && op <= opJMP {
			addr = c.follow(addr, op == opJMP)
		}

		switch op {
		case opCAL:
			return false, c.cal(instruction)
		case opDAC:
			c.store(addr, c.AC)
		case opJMS:
			c.call(addr)
		case opDZM:
			c.store(addr, 0)
		case opLAC:
			c.AC = c.load(addr)
		case opXOR:
			c.AC ^= c.load(addr)
		case opADD:
			c.setACAndLink(add(c.AC, bit(c.Link), c.load(addr)))
		case opTAD:
			c.setACAndLink(tad(c.AC, bit(c.Link), c.load(addr)))
		case opXCT:
			if !c.Trap || chain == 0 {
				continue
			}
			c.trap()
		case opISZ:
			count := c.load(addr)
			c.store(addr, count+1)
			c.skipIf(count == WordMask)
		case opAND:
			c.AC &= c.load(addr)
		case opSAD:
			c.skipIf(c.AC != c.load(addr))
		case opJMP:
			c.PC = addr
		case opEAE:
			c.eae(instruction)
		case opIOT:
			return false, c.iot(instruction, start)
		case opOPR:
			return c.operate(instruction), nil
		}
		return false, nil
	}
	c.PC = start
	return false, fmt.Errorf("%w at %v", ErrXCTLoop, start)
}

func (c *CPU) call(subroutine Addr) {
	c.store(subroutine, c.returnWord(bit(c.Link), Word(c.PC)))
	c.PC = subroutine.next()
}

func (c *CPU) setACAndLink(ac, link Word) { c.AC, c.Link = ac, link != 0 }

// cal is JMS 20 whatever its address bits say, unless the host has taken it over.
func (c *CPU) cal(instruction Word) error {
	if c.config.CAL != nil {
		return c.config.CAL(c, instruction)
	}
	addr := calSave
	if !c.Extend {
		addr = c.PC.inBank(Word(calSave))
	}
	if instruction&indirectBit != 0 {
		addr = c.follow(addr, false)
	}
	c.call(addr)
	return nil
}

// operate does LAW or an operate instruction.
func (c *CPU) operate(instruction Word) (halted bool) {
	if instruction&indirectBit != 0 {
		c.AC = instruction
		return false
	}
	c.skipIf(skips(instruction, c.AC, bit(c.Link)))
	ac, link := clearAndComplement(instruction, c.AC, bit(c.Link))
	if instruction&oprOAS != 0 {
		ac |= c.Switches & WordMask
	}
	c.setACAndLink(rotate(instruction, ac, link))
	if instruction&oprHLT != 0 && c.Trap {
		c.trap()
		return false
	}
	return instruction&oprHLT != 0
}
