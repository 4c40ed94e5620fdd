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
	return c.execute()
}

// execute does the instruction at PC. It is the whole definition of the
// instruction set, of which sprint repeats the common part.
func (c *CPU) execute() (halted bool, err error) {
	start := c.PC & c.addrMask
	c.PC = start.next()
	c.AC &= WordMask
	c.holdInterrupt = false

	addr := start
	for chain := 0; chain <= maxXCTChain; chain++ {
		instruction := c.load(addr)
		op := opcode(instruction)
		c.Cycles++
		addr = addr.inBank(instruction)
		if instruction&indirectBit != 0 && op != opCAL && op <= opJMP {
			addr = c.follow(addr, op == opJMP)
		}

		switch op {
		case opXCT:
			if c.Trap && chain > 0 {
				c.trap()
				return false, nil
			}
			continue
		case opJMP:
			c.PC = addr
		case opCAL:
			return false, c.cal(instruction)
		case opEAE:
			c.eae(instruction)
		case opIOT:
			return false, c.iot(instruction, start)
		case opOPR:
			return c.operate(instruction), nil
		default:
			c.reference(op, addr)
		}
		return false, nil
	}
	c.PC = start
	return false, fmt.Errorf("%w at %v", ErrXCTLoop, start)
}

// reference does an instruction that spends a second cycle on the word at addr.
func (c *CPU) reference(op Word, addr Addr) {
	c.Cycles++
	operand := c.load(addr)
	switch op {
	case opDAC:
		c.store(addr, c.AC)
	case opJMS:
		c.store(addr, c.returnWord())
		c.PC = addr.next()
	case opDZM:
		c.store(addr, 0)
	case opLAC:
		c.AC = operand
	case opXOR:
		c.AC ^= operand
	case opADD:
		c.setACAndLink(add(c.AC, bit(c.Link), operand))
	case opTAD:
		c.setACAndLink(tad(c.AC, bit(c.Link), operand))
	case opISZ:
		c.store(addr, operand+1)
		c.skipIf(operand == WordMask)
	case opAND:
		c.AC &= operand
	case opSAD:
		c.skipIf(c.AC != operand)
	}
}

func (c *CPU) setACAndLink(ac, link Word) { c.AC, c.Link = ac, link != 0 }

// cal is JMS 20 whatever its address bits say, unless the host has taken it over.
func (c *CPU) cal(instruction Word) error {
	if c.config.CAL != nil {
		c.Cycles++
		return c.config.CAL(c, instruction)
	}
	addr := calSave
	if !c.Extend {
		addr = c.PC.inBank(Word(calSave))
	}
	if instruction&indirectBit != 0 {
		addr = c.follow(addr, false)
	}
	c.reference(opJMS, addr)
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
