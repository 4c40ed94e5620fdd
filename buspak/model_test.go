package buspak_test

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/decimal"
	"github.com/buspak/sdk/device"
)

// A tapeModel is a plain list of records and ends of file. All that it knows of
// blocks is when unwritten records get padded, which adds an end of file.
type tapeModel struct {
	blocking int
	items    []tapeItem
	position int
	waiting  bool // the last block is partial and unwritten
}

type tapeItem struct {
	record string // empty for an end of file
	slot   int    // in its block
	marked bool   // an end of file has its mark, and not only padding
}

func (m *tapeModel) slotAt(position int) int {
	if position == 0 || m.items[position-1].record == "" {
		return 0
	}
	return (m.items[position-1].slot + 1) % m.blocking
}

func (m *tapeModel) pad() {
	if m.waiting {
		m.items, m.waiting = append(m.items, tapeItem{slot: m.slotAt(len(m.items))}), false
	}
}

func (m *tapeModel) write(item tapeItem) {
	item.slot = m.slotAt(m.position)
	m.items = m.items[:m.position]
	if last := m.position - 1; item.marked && last >= 0 && m.items[last].record == "" && !m.items[last].marked {
		m.items[last].marked = true // the mark joins the padding before it
	} else {
		m.items = append(m.items, item)
	}
	m.position = len(m.items)
	m.waiting = m.slotAt(m.position) != 0
}

func (m *tapeModel) forward() (item tapeItem, ok bool) {
	if m.position == len(m.items) {
		m.pad()
	}
	if m.position == len(m.items) {
		return tapeItem{}, false
	}
	m.position++
	return m.items[m.position-1], true
}

func (m *tapeModel) backward() (item tapeItem, ok bool) {
	if m.position == 0 {
		return tapeItem{}, false
	}
	if m.slotAt(m.position) == 0 {
		m.pad()
	}
	m.position--
	return m.items[m.position], true
}

const tapeOperations = `	open 1 %d 6
	stop
read,	rdtape 1 rec goto .+2
	exit
	endpoint 1 exit2
	exit1
write,	wrtape 1 rec hlt
	exit
verify,	wrtcmp 1 rec hlt
	exit
mark,	wreof 1
	exit
ahead,	spcrec 1 3
	exit
behind,	bksrec 1 2
	exit
skip,	spcfile 1
	exit
unskip,	bksfile 1
	exit
home,	rewind 1
	exit
rec,	rec+6/`

func call(tb testing.TB, m *buspak.Machine, label string) int {
	tb.Helper()
	stop, err := m.Call(tb.Context(), label)
	require.NoError(tb, err)
	require.Equal(tb, buspak.Returned, stop.Reason, "%v", stop)
	return stop.Exit
}

func TestTapeAgainstAListOfRecords(t *testing.T) {
	operations := strings.Fields("read read read write write write write verify mark ahead behind behind skip unskip home")
	for seed := range uint64(120) {
		r := rand.New(rand.NewPCG(1965, seed))
		model := tapeModel{blocking: 1 + r.IntN(4)}
		var tape device.Tape = new(device.MemTape)
		if seed%10 == 0 {
			file, err := device.OpenTape(filepath.Join(t.TempDir(), "model.tap"))
			require.NoError(t, err)
			t.Cleanup(func() { require.NoError(t, file.Close()) })
			tape = file
		}
		m := newMachine(t, assemble(t, fmt.Sprintf(tapeOperations, model.blocking)), buspak.Config{Tapes: map[int]device.Tape{1: tape}})
		runTo(t, m, buspak.Stopped)

		var log []string
		for n := range 200 {
			operation, record := operations[r.IntN(len(operations))], fmt.Sprintf("R%05d", n)
			if operation == "home" && model.waiting {
				continue // that would lose records, which the scripts test
			}
			log = append(log, operation)
			require.NoError(t, m.SetText("rec", 6, record))
			exit, wantExit := call(t, m, operation), 0
			switch operation {
			case "read":
				if item, ok := model.forward(); !ok {
					wantExit = 2
				} else if item.record == "" {
					wantExit = 1
				} else {
					record = item.record
				}
			case "write", "verify":
				model.write(tapeItem{record: record})
			case "mark":
				model.write(tapeItem{marked: true})
			case "ahead":
				for range 3 {
					model.forward()
				}
			case "behind":
				for range 2 {
					model.backward()
				}
			case "skip", "unskip":
				move := map[string]func() (tapeItem, bool){"skip": model.forward, "unskip": model.backward}[operation]
				for item, _ := move(); item.record != ""; {
					item, _ = move()
				}
			case "home":
				model.position = 0
			}
			require.Equal(t, fmt.Sprint(wantExit, record), fmt.Sprint(exit, textAt(t, m, "rec", 6)), "seed %d, blocking %d: %v", seed, model.blocking, log)
		}
	}
}

func TestDiskAgainstAListOfRecords(t *testing.T) {
	const source = "\tbegin\n\topendisk 2 %d\n\tstop\nread,\trddisk 2 rec\n\texit\nwrite,\twrdisk 2 rec\n\texit\nfind,\tseek 2\n\texit\nclose,\tclosedisk 2\n\texit\nrec,\trec+768/"
	for seed := range uint64(12) {
		r := rand.New(rand.NewPCG(1965, seed))
		length := []int{6, 81, 255, 384, 387, 768}[seed%6]
		prog, path := assemble(t, fmt.Sprintf(source, length)), filepath.Join(t.TempDir(), "model.dt")
		last, model := 768/length*576, map[int]string{}

		for session := range 3 {
			reel, err := device.OpenDECtape(path)
			require.NoError(t, err)
			m := newMachine(t, prog, buspak.Config{DECtapes: map[int]device.DECtape{2: reel}})
			runTo(t, m, buspak.Stopped)
			for n := range 100 {
				number := []int{1 + r.IntN(12), last - r.IntN(12)}[r.IntN(2)]
				m.Registers().Accumulator[15], _ = decimal.New(int64(number))
				record := fmt.Sprintf("%-*d", length-1, 1000*session+n) + "Z"
				require.NoError(t, m.SetText("rec", length, record))
				operation := []string{"read", "read", "write", "write", "find", "close"}[r.IntN(6)]
				switch call(t, m, operation); operation {
				case "write":
					model[number] = record
				case "read":
					require.Equal(t, model[number], strings.TrimRight(textAt(t, m, "rec", length), " "), "seed %d, record %d", seed, number)
				}
			}
			call(t, m, "close")
			require.NoError(t, m.Finish())
			require.NoError(t, reel.Close())
		}
	}
}
