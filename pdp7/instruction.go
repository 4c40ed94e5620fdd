package pdp7

// Operation codes, the top four bits of an instruction.
const (
	opCAL = iota
	opDAC
	opJMS
	opDZM
	opLAC
	opXOR
	opADD
	opTAD
	opXCT
	opISZ
	opAND
	opSAD
	opJMP
	opEAE
	opIOT
	opOPR // with the indirect bit, LAW
)

// baseCycles is the time of each instruction, before any indirect address.
var baseCycles = [...]uint8{
	opCAL: 2, opDAC: 2, opJMS: 2, opDZM: 2, opLAC: 2, opXOR: 2, opADD: 2, opTAD: 2,
	opXCT: 1, opISZ: 2, opAND: 2, opSAD: 2, opJMP: 1, opEAE: 1, opIOT: 1, opOPR: 1,
}

const (
	opShift          = 14
	indirectBit Word = 0o020000
)

func opcode(instruction Word) Word { return instruction >> opShift & 0o17 }

// The bits of an operate instruction, in the order that they act.
const (
	oprReverse Word = 0o001000 // skip unless a condition holds
	oprSNL     Word = 0o000400
	oprSZA     Word = 0o000200
	oprSMA     Word = 0o000100
	oprCLA     Word = 0o010000
	oprCLL     Word = 0o004000
	oprCMA     Word = 0o000001
	oprCML     Word = 0o000002
	oprOAS     Word = 0o000004
	oprRAL     Word = 0o000010
	oprRAR     Word = 0o000020
	oprTwice   Word = 0o002000
	oprHLT     Word = 0o000040
)

// The functions below are shared by Step and the sprinter in Go, and each is small enough
// to be inlined there. They take the link as 0 or 1.

// add is ones' complement addition. Overflow sets the link; nothing clears it.
func add(ac, link, operand Word) (Word, Word) {
	sum := ac + operand
	sum = (sum + sum>>18) & WordMask
	return sum, link | (ac^sum)&(operand^sum)>>17
}

// tad is two's complement addition. A carry complements the link.
func tad(ac, link, operand Word) (Word, Word) {
	sum := ac + operand
	return sum & WordMask, link ^ sum>>18
}

// skips reports whether an operate instruction skips.
func skips(instruction, ac, link Word) bool {
	conditions := link*oprSNL | bit(ac == 0)*oprSZA | ac>>17*oprSMA
	return (instruction&conditions != 0) != (instruction&oprReverse != 0)
}

// clearAndComplement does an operate instruction's CLA, CLL, CMA and CML.
func clearAndComplement(instruction, ac, link Word) (Word, Word) {
	if instruction&oprCLA != 0 {
		ac = 0
	}
	if instruction&oprCLL != 0 {
		link = 0
	}
	if instruction&oprCMA != 0 {
		ac ^= WordMask
	}
	if instruction&oprCML != 0 {
		link ^= 1
	}
	return ac, link
}

// rotate turns the ring of link and AC as an operate instruction asks. Both
// directions at once is undefined, and here leaves the ring still.
func rotate(instruction, ac, link Word) (Word, Word) {
	switch instruction & (oprRAL | oprRAR | oprTwice) {
	case oprRAL:
		return ac<<1&WordMask | link, ac >> 17
	case oprRAR:
		return ac>>1 | link<<17, ac & 1
	case oprRAL | oprTwice:
		return ac<<2&WordMask | link<<1 | ac>>17, ac >> 16 & 1
	case oprRAR | oprTwice:
		return ac>>2 | link<<16 | ac&1<<17, ac >> 1 & 1
	}
	return ac, link
}
