package buspak

import (
	"errors"
	"fmt"
	"slices"

	"github.com/buspak/sdk/pdp7"
)

// OPEN U B L
func (m *Machine) openTape(w *operands) {
	unit, blocking, recordWords := m.unit(w[0], TNI), w[1].Int(), m.recordLength(w[2])
	if blocking < 1 {
		m.failf(ErrOperand, "the blocking factor %d is less than 1", blocking)
	}
	f, words := &m.files[unit], int64(blocking)*int64(recordWords)
	if !f.isOpen() {
		f.buffer, f.capacity = m.allocateBuffer(words), int(words)
	} else if words > int64(f.capacity) {
		m.failf(ErrOperand, "tape %d needs a buffer of %d words, but its first OPEN gave it %d", unit, words, f.capacity)
	}
	m.restoreNumber(unit)
	m.restoreNumber(f.alternate)
	if blocking != f.blocking || recordWords != f.recordWords {
		m.dropBuffer(unit)
	}
	f.blocking, f.recordWords, f.alternate, f.lowDensity = blocking, recordWords, 0, false
}

// openUnit decodes the number of a unit that records are to pass through.
func (m *Machine) openUnit(w pdp7.Word) int {
	unit := m.unit(w, TUD)
	if !m.files[unit].isOpen() {
		m.reportFinal(TUD, fmt.Errorf("tape %d has had no OPEN", unit))
	}
	return unit
}

// knownUnit is openUnit for what can also be done to an idle alternate.
func (m *Machine) knownUnit(w pdp7.Word) int {
	unit := m.unit(w, TUD)
	if m.isAlternate(unit) {
		return unit
	}
	return m.openUnit(w)
}

func (m *Machine) isAlternate(unit int) bool {
	return slices.ContainsFunc(m.files[:], func(f tapeFile) bool { return f.alternate == unit })
}

// HIDEN U and LODEN U
func (m *Machine) hiden(w *operands) { m.files[m.knownUnit(w[0])].lowDensity = false }
func (m *Machine) loden(w *operands) { m.files[m.knownUnit(w[0])].lowDensity = true }

// ALTTAPE U ALT
func (m *Machine) alttape(w *operands) {
	unit, alternate := m.openUnit(w[0]), m.unit(w[1], TUD)
	m.files[unit].alternate = alternate
}

// REWIND U
func (m *Machine) rewind(w *operands) {
	t := m.transport(m.knownUnit(w[0]))
	t.check(t.drive.seek(0, nil))
	m.dropBuffer(t.unit)
	t.head.record, t.head.used = 0, 0
}

// RDTAPE U TO
func (m *Machine) rdtape(w *operands) {
	t := m.transport(m.openUnit(w[0]))
	found := t.forward(m.field(w[1], t.recordChars()), true)
	t.conclude(found != dataRecord, found == endOfTape)
}

// WRTAPE U FROM and WRTCMP U FROM
func (m *Machine) wrtape(w *operands) { m.writeTape(w, false) }
func (m *Machine) wrtcmp(w *operands) { m.writeTape(w, true) }

func (m *Machine) writeTape(w *operands, compare bool) {
	t := m.transport(m.openUnit(w[0]))
	passedEnd := t.write(m.field(w[1], t.recordChars()), compare) && t.atEndPoint()
	t.conclude(passedEnd, passedEnd)
}

// conclude ends a read or a write, turning to the alternate at the end point.
func (t transport) conclude(branch, endPoint bool) {
	m := t.m
	m.branchIf(branch)
	if branch {
		t.metEndPoint = endPoint
	}
	t.head.spent = endPoint || t.head.spent && t.atEndPoint()
	if endPoint && t.alternate != 0 {
		m.exchange(t.unit, t.alternate)
		if next := int(m.driveOf[t.unit]); m.heads[next].spent {
			m.mountNextReel(next)
		}
	}
}

// exchange swaps the drives that two unit numbers name.
func (m *Machine) exchange(a, b int) {
	m.dropBuffer(a)
	m.dropBuffer(b)
	m.driveOf[a], m.driveOf[b] = m.driveOf[b], m.driveOf[a]
}

// restoreNumber makes a unit number name its own drive again.
func (m *Machine) restoreNumber(unit int) {
	if other := m.unitNaming(unit); other != unit {
		m.exchange(unit, other)
	}
}

func (s *state) unitNaming(drive int) int { return slices.Index(s.driveOf[:], uint8(drive)) }

// ENDPOINT U
func (m *Machine) endpoint(w *operands) { m.branchIf(m.files[m.knownUnit(w[0])].metEndPoint) }

// SPCREC U T and BKSREC U T
func (m *Machine) spcrec(w *operands) {
	m.spaceRecords(w, func(t transport) finding { return t.forward(nil, true) })
}

func (m *Machine) bksrec(w *operands) {
	m.spaceRecords(w, func(t transport) finding { return t.backward(true) })
}

func (m *Machine) spaceRecords(w *operands, move func(transport) finding) {
	t, times := m.transport(m.openUnit(w[0])), m.count(w[1])
	spaced := m.progress()
	for spaced.done < times && move(t) != endOfTape {
		spaced.done++
	}
	spaced.complete()
}

// SPCFILE U
func (m *Machine) spcfile(w *operands) {
	t := m.transport(m.openUnit(w[0]))
	for found := dataRecord; found == dataRecord; {
		found = t.forward(nil, false)
	}
}

// BKSFILE U
func (m *Machine) bksfile(w *operands) {
	t := m.transport(m.openUnit(w[0]))
	for found := dataRecord; found == dataRecord; {
		found = t.backward(false)
	}
}

// WREOF U
func (m *Machine) wreof(w *operands) {
	t := m.transport(m.knownUnit(w[0]))
	// A last block that itself passes the end point still gets its mark, in the
	// spare feet, or a reader would ask for a reel that does not exist.
	noRoom := t.startOfBlock().used >= t.head.endPoint
	t.cutOff()
	if noRoom {
		m.remark(TEP, t.describe(t.head.record, errors.New("at the end point, so no tape mark was written")))
	} else {
		*t.head = t.put(*t.head, nil, false)
	}
}
