package buspak_test

import (
	"bytes"
	"context"
	"io"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/device"
	"github.com/buspak/sdk/internal/isa"
)

// repeating reads the same text for ever.
type repeating struct {
	text []byte
	at   int
}

func (r *repeating) Read(p []byte) (int, error) {
	n := copy(p, r.text[r.at:])
	r.at = (r.at + n) % len(r.text)
	return n, nil
}

// everyInstruction loops through all but those that end or replace a job.
const everyInstruction = `	begin
	open 1 2 6
	open 2 2 6
	opendisk 1 6
	alttape 1 2
	hiden 1
	loden 2
	rewind 1
	rdcrd f nop
	clrac 0
	clrstr 20 g
	mv 6 f g
	mvz 6 f g
	mvn 6 f g
	mvs 6 f g
	mvx 4 word g
	edit 4 f g
	mvedit 4 f g word
	setx g
	sety g
	clz g
	tce char ra g nop
	search 6 char ra f nop
	tss 1 nop
	ifx g nop
	ify g nop
	ldctr 1 2
	tstctr 1 nop
	set 1
	clear 0
	tps 1 nop
	loadac 15 3 f
	depac 15 25 g
	addac 1 3 f
	subac 2 3 f
	mulac 1 3 f
	divac 1 25 g
	addmem 1 25 g
	submem 1 25 g
	mulmem 1 25 g
	divmem 1 25 g
	shftl 1 20
	shftr 1 1
	shftrr 1 1
	tao 1 nop
	cmpequ 6 f g nop
	cmpueq 6 f g nop
	cmpgrt 6 f g nop
	cmples 6 f g nop
	cmpgeq 6 f g nop
	cmpleq 6 f g nop
	equal 1 6 f nop
	unequal 1 6 f nop
	greater 1 6 f nop
	less 1 6 f nop
	grtequ 1 6 f nop
	lesequ 1 6 f nop
	ldidx 1 g
	addidx 1 1
	depidx 1 ptr
	ldidec 2 1 f
	ldblidx 2
	type 6 ptr-1+d+i
	typtxt words
	tab
	tcr
	inquiry nop
	typein 6 g
	puncrd f
	prnlin f
	space 1
	space 7
	wrtape 1 f nop
	wrtcmp 1 f nop
	wrtape 1 f nop
	wreof 1
	bksfile 1
	bksrec 1 3
	rdtape 1 g nop
	spcrec 1 1
	spcfile 1
	endpoint 1 nop
	seek 1
	wrdisk 1 f
	rddisk 1 g
	closedisk 1
	ldidx 15 30
	dump f g
	retrieve f g
	gotosv one
	two
	lac f
	stop
	goto go
one,	0
	retfrom one
two,	three
	nop
	exit1
three,	four
	exit
four,	five
	nop
	nop
	nop
	exit
five,	exit3
ptr,	0
word,	text /$0. /
	teletype
words,	text /ok/
f,	f+120/
g,	g+30/`

func TestInstructionsDoNotAllocate(t *testing.T) {
	reels := map[int]device.DECtape{1: new(device.MemDECtape), 8: new(device.MemDECtape)}
	tape, err := device.OpenTape(filepath.Join(t.TempDir(), "1.tap"))
	require.NoError(t, err)
	defer func() { require.NoError(t, tape.Close()) }()
	m := newMachine(t, assemble(t, everyInstruction), buspak.Config{
		Cards:       device.NewCardReader(&repeating{text: []byte("123456\n")}),
		Punch:       device.NewCardPunch(io.Discard),
		Printer:     device.NewPrinter(io.Discard),
		Teleprinter: device.NewTeleprinter(&repeating{text: []byte("\nAB\n")}, io.Discard),
		Tapes:       map[int]device.Tape{1: tape},
		DECtapes:    reels,
	})
	executed := map[string]bool{"exit2": true, "ldprog": true, "checkpoint": true, "restart": true}
	m.SetTrace(func(in buspak.Instruction) { executed[in.Mnemonic] = true })
	runTo(t, m, buspak.Stopped)
	runTo(t, m, buspak.Stopped)
	for _, in := range isa.Table {
		assert.True(t, executed[in.Mnemonic], in.Mnemonic)
	}

	m.SetTrace(nil)
	assert.Zero(t, allocationsToStop(t, m))

	m = newMachine(t, assemble(t, "\tcheckpoint\n\tstop\n\trestart"), buspak.Config{DECtapes: reels})
	assert.Zero(t, allocationsToStop(t, m), "RESTART")
	m = newMachine(t, assemble(t, "\tcheckpoint\n\tstop\n\tgoto go"), buspak.Config{DECtapes: reels})
	assert.Zero(t, allocationsToStop(t, m), "CHECKPOINT")
}

func allocationsToStop(t *testing.T, m *buspak.Machine) float64 {
	t.Helper()
	runTo(t, m, buspak.Stopped)
	return testing.AllocsPerRun(50, func() {
		if stop, err := m.Run(context.Background()); err != nil || stop.Reason != buspak.Stopped {
			t.Fatal(stop, err)
		}
	})
}

func benchmarkPayroll(b *testing.B, config buspak.Config, prepare func(*buspak.Machine)) {
	b.Helper()
	cards := readPayroll(b, "cards.txt")
	const repeats = 100
	deck, prog := bytes.Repeat(cards, repeats), payroll(b)
	b.ReportAllocs()
	for b.Loop() {
		config.Cards, config.Printer = device.NewCardReader(bytes.NewReader(deck)), device.NewPrinter(io.Discard)
		m := newMachine(b, prog, config)
		prepare(m)
		runTo(b, m, buspak.Stopped)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*repeats*bytes.Count(cards, []byte("\n"))), "ns/card")
}

func BenchmarkPayroll(b *testing.B) {
	b.Run("plain", func(b *testing.B) { benchmarkPayroll(b, buspak.Config{}, func(*buspak.Machine) {}) })
	b.Run("history", func(b *testing.B) { benchmarkPayroll(b, buspak.Config{History: 1000}, func(*buspak.Machine) {}) })
	b.Run("trace", func(b *testing.B) {
		benchmarkPayroll(b, buspak.Config{}, func(m *buspak.Machine) { m.SetTrace(func(buspak.Instruction) {}) })
	})
}

func BenchmarkNewAndCall(b *testing.B) {
	prog := payroll(b)
	b.ReportAllocs()
	for b.Loop() {
		m, err := buspak.New(prog, buspak.Config{})
		if err != nil {
			b.Fatal(err)
		}
		if stop, err := m.Call(context.Background(), "pay"); stop.Reason != buspak.Returned {
			b.Fatal(stop, err)
		}
	}
}

func BenchmarkSnapshotAndRestore(b *testing.B) {
	m := newMachine(b, payroll(b), buspak.Config{})
	for b.Loop() {
		if err := m.Restore(m.Snapshot()); err != nil {
			b.Fatal(err)
		}
	}
}

// Each operation is 10,000 records of 81 characters, through image files.
func BenchmarkRecords(b *testing.B) {
	for name, body := range map[string]string{
		"tape": "\tbegin\n\topen 1 10 81\n\trewind 1\n\tldctr 1 5000\nput,\twrtape 1 f nop\n\ttstctr 1 goto put\n" +
			"\twreof 1\n\trewind 1\nget,\trdtape 1 f goto done\n\tgoto get",
		"disk": "\tbegin\n\topendisk 1 81\n\tclrac 15\n\tldctr 1 5000\nnext,\taddac 15 1 one\n\trddisk 1 f\n\twrdisk 1 f\n" +
			"\ttstctr 1 goto next\n\tclosedisk 1",
	} {
		b.Run(name, func(b *testing.B) {
			tape, err := device.OpenTape(filepath.Join(b.TempDir(), "1.tap"))
			require.NoError(b, err)
			disk, err := device.OpenDECtape(filepath.Join(b.TempDir(), "1.dt"))
			require.NoError(b, err)
			m := newMachine(b, assemble(b, body+"\ndone,\tstop\n\tgoto go\none,\t1\nf,\tf+81/"), buspak.Config{
				Tapes: map[int]device.Tape{1: tape}, DECtapes: map[int]device.DECtape{1: disk},
			})
			for b.Loop() {
				runTo(b, m, buspak.Stopped)
			}
			require.NoError(b, tape.Close())
			require.NoError(b, disk.Close())
		})
	}
}
