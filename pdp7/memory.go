package pdp7

// Core is divided into banks, each as large as an instruction can address.
const (
	bankSize     = 0o20000
	offsetMask   = bankSize - 1
	addressSpace = 4 * bankSize
)

// Locations with a meaning to the hardware.
const (
	interruptSave  Addr = 0
	interruptEntry Addr = 1
	trapEntry      Addr = 2
	clockCounter   Addr = 7
	calSave        Addr = 0o20
)

// What JMS and the interrupt save above the return address.
const (
	savedLink   Word = 0o400000
	savedExtend Word = 0o200000
	savedTrap   Word = 0o100000
)

// next returns the address after a, which wraps round within its bank.
func (a Addr) next() Addr { return a.inBank(Word(a) + 1) }

// inBank returns the place in a's bank that the low 13 bits of w name.
func (a Addr) inBank(w Word) Addr { return a&^offsetMask | Addr(w&offsetMask) }

// autoIndexes reports whether the word at an offset in any bank is one of 10-17,
// which count up before each use as a pointer.
func autoIndexes(offset Word) bool { return offset&^7 == 0o10 }

func (c *CPU) load(a Addr) Word {
	if int(a) < len(c.Core) {
		return c.Core[a] & WordMask
	}
	return 0
}

func (c *CPU) store(a Addr, w Word) {
	if int(a) < len(c.Core) {
		c.Core[a] = w & WordMask
	}
}

// follow spends a cycle on the pointer at a, and returns where it leads.
func (c *CPU) follow(a Addr, jump bool) Addr {
	c.Cycles++
	pointer := c.load(a)
	if autoIndexes(Word(a & offsetMask)) {
		pointer++
		c.store(a, pointer)
	}
	if jump && c.restoreExtend {
		c.restoreExtend = false
		c.Extend = c.Extend && pointer&savedExtend != 0
	}
	if c.Extend {
		return Addr(pointer) & c.addrMask
	}
	return a.inBank(pointer)
}

// returnWord returns what JMS and the interrupt save, for a return to pc in the
// current bank.
func (c *CPU) returnWord(link, pc Word) Word {
	modes := link*savedLink | bit(c.Extend)*savedExtend | bit(c.Trap)*savedTrap
	return modes | Word(c.PC&^offsetMask) | pc&offsetMask
}

func (c *CPU) skipIf(condition bool) {
	if condition {
		c.PC = c.PC.next()
	}
}

func bit(set bool) Word {
	if set {
		return 1
	}
	return 0
}
