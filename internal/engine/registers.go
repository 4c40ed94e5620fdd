package engine

import (
	"strconv"

	"github.com/buspak/sdk/pdp7"
)

func ldidx(e *Engine, in *op) *link {
	e.Index[in.reg()] = in.value
	return &in.next
}

func addidx(e *Engine, in *op) *link {
	addTo(&e.Index[in.reg()], in.value)
	return &in.next
}

// addTo adds in ones' complement.
func addTo(index *pdp7.Word, by pdp7.Word) {
	if sum := uint64(*index) + uint64(by); sum <= uint64(pdp7.WordMask) { // no carry, which is quicker to see than to add in
		*index = pdp7.Word(sum)
	} else {
		*index = index.Add(by)
	}
}

func depidx(e *Engine, in *op) *link {
	in.only().words[0] = e.Index[in.reg()] & pdp7.WordMask
	return &in.next
}

func ldidec(e *Engine, in *op) *link {
	n, _ := in.read()
	index := pdp7.FromInt(int(n % (1 << 18)))
	if e.Index[in.reg()] = index; int64(index.Int()) != n {
		e.noteTooBig(in, strconv.Itoa(index.Int()))
	}
	return &in.next
}

func ldblidx(e *Engine, in *op) *link {
	e.DoubleIndex = int(in.register)
	return &in.next
}

func ldctr(e *Engine, in *op) *link {
	e.Counter[in.reg()] = in.value
	return &in.next
}

func tstctr(e *Engine, in *op) *link { return in.branch(countDown(&e.Counter[in.reg()])) }

// countDown reports whether the counter has further to go.
func countDown(counter *pdp7.Word) bool {
	*counter = (*counter - 1) & pdp7.WordMask
	return *counter != 0
}

func setSwitch(e *Engine, in *op) *link   { return e.throw(in, true) }
func clearSwitch(e *Engine, in *op) *link { return e.throw(in, false) }

func (e *Engine) throw(in *op, on bool) *link {
	for sw, last := in.registers(); sw <= last; sw++ {
		e.ProgramSwitch[sw] = on
	}
	return &in.next
}

func tps(e *Engine, in *op) *link { return in.branch(e.ProgramSwitch[in.reg()]) }

// tss tests a sense switch, of which the last is the console's lowest bit.
func tss(e *Engine, in *op) *link { return in.branch(e.cpu.Switches>>(lastRegister-in.reg())&1 != 0) }
