package engine_test

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/internal/engine"
	"github.com/buspak/sdk/internal/fault"
	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

var programs = flag.Int("programs", 1500, "how many random programs to hold to the model")

// A host is a System with no devices.
type host struct{ traps map[pdp7.Addr]bool }

func (host) Perform(*isa.Instruction, *engine.Operands, []pdp7.Word) bool {
	fault.Raise(fault.ErrNoDevice)
	return false
}
func (host) RecordLength(isa.Device, pdp7.Word) (int, bool) { return 0, false }
func (host) BeforeIOT(pdp7.Word)                            {}
func (host) Halted()                                        {}
func (host) Returned(int)                                   {}
func (host) Notify(pdp7.Addr, error)                        {}
func (host) IsZero(pdp7.Addr) bool                          { return false }
func (h host) Intercepts(at pdp7.Addr) bool                 { return h.traps[at] }

func pick[T comparable](r *rand.Rand, from ...T) T { return from[r.IntN(len(from))] }

// Where a random program keeps things.
const (
	first    = 0o100
	lines    = 16
	pitch    = 16 // the most words that a line takes
	pool     = first + lines*pitch + 8
	texts    = pool + 16
	data     = texts + 16
	dataSize = 80
	end      = data + dataSize
)

// A writer makes loops whose instructions often write to one another. What they write
// mostly leaves a sound instruction, so that the loop goes on.
type writer struct {
	*rand.Rand
	words  []pdp7.Word // from first on
	starts []pdp7.Word
	links  []int // the words that want the address of a line
	aims   []int // and of any word of one
	bold   int   // one write in so many is aimed at code
}

func (w *writer) add(words ...pdp7.Word) { w.words = append(w.words, words...) }
func (w *writer) n(n int) pdp7.Word      { return pdp7.Word(w.IntN(n)) }

func (w *writer) transfer(op pdp7.Word) {
	w.links = append(w.links, len(w.words))
	w.add(op)
}

func (w *writer) address(writes bool, extra pdp7.Word) (aimed bool) {
	modifier := pick(w.Rand, 0, 0, 0, 1<<14, 1<<14, 2<<14, isa.DoubleIndex)
	switch aimed = writes && w.IntN(w.bold) == 0; {
	case aimed:
		w.aims = append(w.aims, len(w.words))
		w.add(extra + modifier)
	case w.IntN(12) == 0:
		w.add(extra + pool + w.n(8) + isa.Indirect)
	default:
		w.add(extra + data + w.n(40) + modifier)
	}
	return aimed
}

func (w *writer) line() {
	w.starts = append(w.starts, first+pdp7.Word(len(w.words)))
	switch w.IntN(17) {
	case 0:
		w.add(isa.ADDIDX, 1+w.n(2), pdp7.FromInt(w.IntN(7)-3), isa.TSTCTR, 1+w.n(2))
		w.transfer(isa.GOTO)
	case 1:
		w.add(isa.LDCTR, 1+w.n(2), 1+w.n(9), isa.LDIDX, 1+w.n(2), pdp7.FromInt(w.IntN(12)-4))
	case 2: // a sound word from the pool
		w.add(isa.MV, 1, pool+w.n(16))
		w.address(true, 0)
	case 3:
		w.add(0o200000 + pool + w.n(16)) // lac
		w.aims = append(w.aims, len(w.words))
		w.add(pick[pdp7.Word](w.Rand, 0o040000, 0o440000, 0o400000), 0o060000+pool+w.n(8), isa.NOP) // dac, isz or xct; dac i
	case 4:
		w.transfer(pick(w.Rand, isa.GOTO, 0, isa.GOTOSV, isa.RETFROM))
		w.add(pick(w.Rand, isa.NOP, isa.EXIT, isa.EXIT1))
	case 5:
		w.search()
	default:
		w.instruction()
	}
}

// search is a loop of one or two comparisons, which may lack its step or its count.
func (w *writer) search() {
	top, index := first+pdp7.Word(len(w.words)), 1+w.n(2)
	for range 1 + w.IntN(2) {
		fields := []pdp7.Word{data + w.n(40), data + w.n(40) + index<<14}
		w.Shuffle(2, func(i, j int) { fields[i], fields[j] = fields[j], fields[i] })
		w.add(pick(w.Rand, isa.CMPEQU, isa.CMPEQU, isa.CMPUEQ), 1+w.n(7), fields[0], fields[1])
		w.transfer(isa.GOTO)
	}
	if w.IntN(8) > 0 {
		w.add(isa.ADDIDX, index, pdp7.FromInt(w.IntN(5)-2))
	}
	if w.IntN(4) > 0 {
		w.add(isa.TSTCTR, 1+w.n(2))
	}
	w.add(isa.GOTO + top)
}

func (w *writer) instruction() {
	row := isa.Decode(pick(w.Rand, isa.MV, isa.CMPEQU, isa.CMPLEQ, isa.MVEDIT, isa.ADDIDX, isa.DEPIDX))
	for common := w.IntN(3) == 0; !common; common = row.Device == "" && row.Op <= isa.LastCAL {
		row = &isa.Table[w.IntN(len(isa.Table))]
	}
	w.add(row.Op)
	length := 0
	for _, operand := range row.Operands {
		switch {
		case operand.Content == isa.AnelexText:
			w.add(texts + w.n(8))
		case operand.IsAddress():
			if w.address(operand.Access&isa.Write != 0, 0) && length > 0 {
				w.words[length] = 1 + w.n(2)
			}
		case operand.Kind == isa.N:
			length = len(w.words)
			w.add(pick(w.Rand, w.n(6), 1+w.n(16)))
		case operand.Kind == isa.V:
			w.add(pdp7.FromInt(w.IntN(9) - 2))
		default:
			w.add(1 + w.n(3))
		}
	}
	if row.Flow == isa.Conditional {
		w.transfer(isa.GOTO)
	}
}

func randomProgram(r *rand.Rand) (core []pdp7.Word, starts []pdp7.Word) {
	w := &writer{Rand: r, bold: pick(r, 2, 5, 50)}
	for range lines {
		w.line()
	}
	w.add(isa.GOTO + first)
	for _, i := range w.links {
		w.words[i] += pick(r, w.starts...)
	}
	for _, i := range w.aims {
		w.words[i] += pick(r, pick(r, w.starts...)+w.n(4), pick(r, w.starts...)+w.n(6), texts+w.n(12))
	}
	core = make([]pdp7.Word, end)
	copy(core[first:], w.words)
	for i := range 8 {
		core[pool+i] = pick(r, data+w.n(40), data+w.n(20)+1<<14, pick(r, w.starts...)+w.n(4))
		core[pool+8+i] = pick(r, 1+w.n(3), isa.NOP, isa.GOTO+pick(r, w.starts...), isa.ADDAC, isa.CMPUEQ, pdp7.WordMask)
	}
	for i := texts; i < data; i++ {
		for range 3 { // blank, 0, and some punctuation
			core[i] = core[i]<<6 | pick[pdp7.Word](r, 0, 0, 0, 0, 0o20, w.n(64))
		}
	}
	for i := data; i < end; i++ {
		core[i] = pick(r, 0o12, 0o12, 0o12, 0o20, 0o52, 1, 1+w.n(9), w.n(1<<18))
	}
	return core, w.starts
}

func newCPU(t *testing.T, program []pdp7.Word, cal func(*pdp7.CPU, pdp7.Word) error) *pdp7.CPU {
	t.Helper()
	cpu, err := pdp7.New(pdp7.Config{NoInterrupt: true, CAL: cal})
	require.NoError(t, err)
	copy(cpu.Core, program)
	cpu.PC, cpu.Switches = first, 0o52525
	return cpu
}

func TestHotProgramsAgreeWithTheModel(t *testing.T) {
	var steps int64
	for seed := range uint64(*programs) {
		steps += compare(t, seed)
	}
	require.Greater(t, steps, int64(*programs)*500, "the programs must keep going")
}

func compare(t *testing.T, seed uint64) (steps int64) {
	t.Helper()
	r := rand.New(rand.NewPCG(seed, 1965))
	program, starts := randomProgram(r)
	e, m, h := new(engine.Engine), new(model), host{map[pdp7.Addr]bool{}}
	cpu := newCPU(t, program, e.CAL)
	m.CPU = newCPU(t, program, func(_ *pdp7.CPU, word pdp7.Word) error { m.cal(m.at, word); return nil })
	e.Init(cpu, h)
	copy(m.Core, cpu.Core)
	e.WarmUp()

	counted, wantCounts := map[pdp7.Addr]int64{}, map[pdp7.Addr]int64{}
	watch, counting := engine.Extent{First: first + r.IntN(end-first-4), N: 4 * (r.IntN(5) / 4)}, r.IntN(6) == 0
	if e.Watch([]engine.Extent{watch}[:watch.N/4]); counting {
		e.Count()
	}
	if r.IntN(6) == 0 {
		e.Check()
	}
	for range 30 {
		if r.IntN(20) == 0 {
			at := pdp7.Addr(pick(r, starts...) + pdp7.Word(r.IntN(6)))
			h.traps[at] = !h.traps[at]
			e.Recompile()
		}
		limit, from := int64(1+r.IntN(pick(r, 6, 300))), e.Steps
		err := fault.Catch(func() {
			if h.traps[cpu.PC] {
				e.Step()
			} else {
				e.Run(limit)
			}
		})
		require.True(t, e.Steps <= from+limit && (e.Steps > from || err != nil), "seed %d", seed)
		for m.steps < e.Steps {
			at, before := m.PC, slices.Clone(m.Core[watch.First:][:watch.N])
			require.True(t, m.steps == from || !h.traps[at], "seed %d: it ran past the trap at %v", seed, at)
			require.True(t, m.step(), "seed %d: no fault at %v", seed, at)
			require.True(t, m.steps == e.Steps || slices.Equal(before, m.Core[watch.First:][:watch.N]), "seed %d: it ran past the write at %v", seed, at)
			wantCounts[at]++
		}
		if err != nil {
			require.False(t, m.step(), "seed %d: %v at %v", seed, err, e.At)
			require.True(t, m.PC == e.At || m.PC >= isa.UpperMemory, "seed %d: %v is blamed for %v", seed, e.At, m.PC)
			cpu.PC = pdp7.Addr(pick(r, starts...))
			if m.PC = cpu.PC; r.IntN(2) == 0 { // the host mends the program
				copy(cpu.Core, program[:data])
				copy(m.Core, program[:data])
				e.Index, m.Index = [16]pdp7.Word{}, [16]pdp7.Word{}
				e.Doubt()
			}
		}
		require.True(t, m.State == cpu.State && m.Registers == e.Registers && slices.Equal(m.Core, cpu.Core), "seed %d, before %v", seed, m.PC)
	}
	if e.TakeCounts(func(at pdp7.Addr, c engine.Count) { counted[at] = c.Executed }); counting {
		require.Equal(t, wantCounts, counted, "seed %d", seed)
	}
	return e.Steps
}

func TestRewindLeavesNothingBehind(t *testing.T) {
	for seed := range uint64(*programs) / 3 {
		r := rand.New(rand.NewPCG(seed, 1966))
		program, starts := randomProgram(r)
		start := func() (*engine.Engine, *pdp7.CPU) {
			e := new(engine.Engine)
			cpu := newCPU(t, program, e.CAL)
			e.Init(cpu, host{})
			e.WarmUp()
			return e, cpu
		}
		used, cpu := start()
		image, state, processor := [engine.CoreWords]pdp7.Word(cpu.Core), used.State, cpu.State
		for range 6 {
			fresh, freshCPU := start()
			cpu.PC = pdp7.Addr(pick(r, starts...))
			freshCPU.PC = cpu.PC
			for _, e := range []*engine.Engine{used, fresh} {
				_ = fault.Catch(func() {
					for e.Steps < 200 {
						e.Run(200 - e.Steps)
					}
				})
			}
			require.True(t, used.Registers == fresh.Registers && slices.Equal(cpu.Core, freshCPU.Core), "seed %d", seed)
			if used.Rewind(&image, &state) {
				cpu.State = processor
			}
			require.True(t, slices.Equal(image[:], cpu.Core), "seed %d", seed)
		}
	}
}
