package buspak

import (
	"math"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/device"
	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// DUMP FROM TO
func (m *Machine) dump(w *operands) {
	area, first := m.dumpArea(w)
	staged := &m.scratch.staging()[0]
	for n := first; len(area) > 0; n++ {
		copied := copy(staged[:], area)
		clear(staged[copied:])
		m.writeBlock(systemUnit, n, staged)
		m.unit8Occupied = m.unit8Occupied || holdsCheckpoint(n)
		area = area[copied:]
	}
}

// RETRIEVE FROM TO
func (m *Machine) retrieve(w *operands) {
	area, first := m.dumpArea(w)
	// All is read before any is stored: the area may hold this very instruction,
	// which has to survive an error to be tried again.
	staged := m.scratch.staging()[:blocksFor(area)]
	for i := range staged {
		m.readBlock(systemUnit, first+i, &staged[i])
	}
	for i := range staged {
		area = area[copy(area, staged[i][:]):]
	}
}

func blocksFor(area field) int { return (len(area) + device.BlockWords - 1) / device.BlockWords }

func (m *Machine) dumpArea(w *operands) (area field, firstBlock int) {
	from, to := normalized(w[0]), normalized(w[1])
	if (from|to)&^isa.AddressMask != 0 {
		m.failf(ErrOperand, "DUMP and RETRIEVE take plain addresses, with no indexing or indirection")
	}
	if to < from {
		m.failf(ErrOperand, "the area ends at %o, before it starts at %o", uint32(to), uint32(from))
	}
	area, firstBlock = m.field(from, to-from+1), m.regs.Index[resultIndex].Int()
	if last := firstBlock + blocksFor(area) - 1; firstBlock < 0 || last >= device.DECtapeBlocks {
		m.failf(ErrOperand, "index register 15 gives blocks %d to %d, but a DECtape has 0 to %d", firstBlock, last, device.DECtapeBlocks-1)
	}
	return area, firstBlock
}

// LDPROG
func (m *Machine) ldprog(*operands) {
	if m.overlaysLoaded >= len(m.config.Overlays) {
		m.failf(ErrNoDevice, "the paper tape reader has no object tape left for LDPROG")
	}
	prog := m.config.Overlays[m.overlaysLoaded]
	if _, end := prog.Bounds(); end > isa.UpperMemory-m.bufferWords {
		m.failf(ErrAddress, "program %q ends at %o, in the buffers of open units", prog.Title(), end-1)
	}
	start, ok := prog.Start()
	if !ok || prog.Paused() {
		m.halt(Halted)
	}
	m.load(prog)
	m.overlaysLoaded++
	if ok {
		m.cpu.PC = start
	}
}

func (m *Machine) load(prog *asm.Program) {
	prog.Load(m.core[:])
	_, end := prog.Bounds()
	m.programEnd = max(m.programEnd, end)
}

// programAt returns the program that the word at addr most likely came from.
// Overlays come and go by RETRIEVE, so it goes by what is there now.
func (m *Machine) programAt(addr pdp7.Addr) *asm.Program {
	if m.overlaysLoaded == 0 {
		return m.program
	}
	owner, least := m.program, m.disagreement(m.program, addr)
	for _, prog := range m.config.Overlays[:min(m.overlaysLoaded, len(m.config.Overlays))] {
		if d := m.disagreement(prog, addr); d <= least && d < noWordThere {
			owner, least = prog, d
		}
	}
	return owner
}

const noWordThere = math.MaxInt

// disagreement weighs the words around addr that are not as prog loaded them. The
// one at addr counts for more than all the others.
func (m *Machine) disagreement(prog *asm.Program, addr pdp7.Addr) (weight int) {
	const reach = 8
	word, ok := prog.Word(addr)
	if !ok {
		return noWordThere
	}
	if word != m.core[addr] {
		weight = 2 * reach
	}
	for at := addr - reach; at < addr+reach; at++ {
		if word, ok := prog.Word(at); ok && word != m.core[at] {
			weight++
		}
	}
	return weight
}
