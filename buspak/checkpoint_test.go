package buspak_test

import (
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/device"
	"github.com/buspak/sdk/internal/faulty"
	"github.com/buspak/sdk/pdp7"
)

// A checkpointJob is what outlives a machine: the deck, the reels and the paper.
type checkpointJob struct {
	deck         string
	input        device.MemTape
	output       faulty.Tape
	disk, system device.MemDECtape
	printed      strings.Builder
}

func newCheckpointJob(tb testing.TB, seed uint64, cards int) *checkpointJob {
	tb.Helper()
	j, r := new(checkpointJob), rand.New(rand.NewPCG(1965, seed))
	for range cards {
		j.deck += fmt.Sprintf("%02d%06d\n", 1+r.IntN(99), r.IntN(1e6))
	}
	for n := range 6 {
		block, err := charset.Parse(fmt.Sprintf("%5dA%5dB%5dC", n, n, n))
		require.NoError(tb, err)
		require.NoError(tb, j.input.WriteBlock(block))
	}
	return j
}

func (j *checkpointJob) machine(tb testing.TB, prog *asm.Program) *buspak.Machine {
	tb.Helper()
	return newMachine(tb, prog, buspak.Config{
		Cards:         device.NewCardReader(strings.NewReader(j.deck)),
		Printer:       device.NewPrinter(&j.printed),
		Teleprinter:   device.NewTeleprinter(nil, nil),
		Tapes:         map[int]device.Tape{1: &j.input, 3: &j.output},
		DECtapes:      map[int]device.DECtape{2: &j.disk, 8: &j.system},
		SkipReadCards: true,
		MaxSteps:      10_000,
	})
}

func checkpointProgram(tb testing.TB) *asm.Program {
	tb.Helper()
	source, err := os.ReadFile("testdata/formats/checkpoint.bp")
	require.NoError(tb, err)
	prog, err := asm.Assemble("checkpoint.bp", source)
	require.NoError(tb, err)
	return prog
}

// finish runs to the end, and returns all that the job has made.
func (j *checkpointJob) finish(tb testing.TB, m *buspak.Machine) string {
	tb.Helper()
	for {
		stop, err := m.Run(tb.Context())
		require.NoError(tb, err)
		if !errors.Is(stop.Err, buspak.CKP) {
			require.Equal(tb, buspak.Stopped, stop.Reason, "%v", stop)
			break
		}
	}
	require.NoError(tb, m.Finish())
	disk := crc32.NewIEEE()
	_, err := j.disk.WriteTo(disk)
	require.NoError(tb, err)
	return fmt.Sprint(j.printed.String(), spellTape(&j.output), disk.Sum32(), *m.Registers())
}

func TestRestartAtEachCheckpoint(t *testing.T) {
	prog := checkpointProgram(t)
	// The manual's way back is a program of one instruction.
	restarters := []*asm.Program{prog, assemble(t, "\trestart")}
	for seed := range uint64(4) {
		cards := 20 + 3*int(seed)
		whole := newCheckpointJob(t, seed, cards)
		want := whole.finish(t, whole.machine(t, prog))

		for checkpoints := 1; checkpoints <= cards/5; checkpoints++ {
			j := newCheckpointJob(t, seed, cards)
			m := j.machine(t, prog)
			for range checkpoints {
				require.ErrorIs(t, runTo(t, m, buspak.Waiting).Err, buspak.CKP)
			}
			// As if the job had gone on a little before it died.
			require.NoError(t, j.output.WriteBlock([]charset.Char{1, 2, 3}))

			restarter := restarters[checkpoints%2]
			if m = j.machine(t, restarter); restarter == prog {
				require.NoError(t, m.Restart())
			}
			require.Equal(t, want, j.finish(t, m), "seed %d, checkpoint %d", seed, checkpoints)
		}
	}
}

// The fixture is never made again: every later release has to resume from it.
func TestCheckpointFormat1(t *testing.T) {
	prog := checkpointProgram(t)
	whole := newCheckpointJob(t, 0, 12)
	want := whole.finish(t, whole.machine(t, prog))

	j := newCheckpointJob(t, 0, 12)
	runTo(t, j.machine(t, prog), buspak.Waiting)
	image, err := os.ReadFile("testdata/formats/checkpoint-v1.dt")
	require.NoError(t, err)
	_, err = j.system.ReadFrom(bytes.NewReader(image))
	require.NoError(t, err)
	assert.Equal(t, want, j.finish(t, j.machine(t, assemble(t, "\trestart"))))
}

func TestRestartSkipsCardsOnlyIfAsked(t *testing.T) {
	prog := assemble(t, "\trdcrd f nop\n\trdcrd f nop\n\trdcrd f nop\n\tcheckpoint\n\trdcrd f nop\n\tstop\nf,\tf+80/")
	reels := map[int]device.DECtape{8: new(device.MemDECtape)}
	m := newMachine(t, prog, buspak.Config{Cards: deckOf([]string{"A"}), DECtapes: reels})
	require.ErrorIs(t, runTo(t, m, buspak.Waiting).Err, buspak.ErrNoCards)
	m.LoadCards(deckOf([]string{"B", "C"}))
	require.ErrorIs(t, runTo(t, m, buspak.Waiting).Err, buspak.CKP)

	m = newMachine(t, prog, buspak.Config{Cards: deckOf([]string{"X"}), DECtapes: reels})
	require.NoError(t, m.Restart())
	runTo(t, m, buspak.Stopped)
	assert.Equal(t, "X", textAt(t, m, "f", 1))

	m = newMachine(t, prog, buspak.Config{Cards: deckOf([]string{"A"}), DECtapes: reels, SkipReadCards: true})
	require.NoError(t, m.Restart())
	require.ErrorIs(t, runTo(t, m, buspak.Waiting).Err, buspak.ErrNoCards)
	m.LoadCards(deckOf([]string{"B", "C"}))
	runTo(t, m, buspak.Stopped)
	assert.Equal(t, "C", textAt(t, m, "f", 1))
}

func TestRestartRefuses(t *testing.T) {
	prog := checkpointProgram(t)
	change := func(block, word int, value pdp7.Word) func(*checkpointJob) {
		return func(j *checkpointJob) {
			var b device.Block
			require.NoError(t, j.system.ReadBlock(block, &b))
			b[word] ^= value
			require.NoError(t, j.system.WriteBlock(block, &b))
		}
	}
	for want, damage := range map[string]func(*checkpointJob){
		"no checkpoint there":    change(1, 0, 1),
		"version 2":              change(1, 1, 3),
		"checksum is wrong":      change(18, 255, 0o400000),
		"the deck has only 1":    func(j *checkpointJob) { j.deck = j.deck[:9] },
		"tape 3 does not hold":   func(j *checkpointJob) { j.output = faulty.Tape{} },
		"tape 1: the reel ends ": func(j *checkpointJob) { j.input = device.MemTape{} },
	} {
		j := newCheckpointJob(t, 0, 12)
		m := j.machine(t, prog)
		runTo(t, m, buspak.Waiting)
		if !strings.HasPrefix(want, "tape 3") {
			runTo(t, m, buspak.Waiting)
		}
		damage(j)
		m = j.machine(t, prog)
		before := momentOf(m)
		err := m.Restart()
		require.ErrorIs(t, err, buspak.ErrCheckpoint, want)
		assert.ErrorContains(t, err, want)
		assert.True(t, before == momentOf(m), want)
	}
}

// A recorder notes the order in which a checkpoint makes things durable.
type recorder struct{ events *[]string }

type recordedTape struct {
	device.MemTape
	recorder
}

type recordedDECtape struct {
	device.MemDECtape
	recorder
}

func (t *recordedTape) Sync() error    { return t.note("sync tape") }
func (d *recordedDECtape) Sync() error { return d.note("sync DECtape") }

func (d *recordedDECtape) WriteBlock(n int, _ *device.Block) error { return d.note(fmt.Sprint(n)) }

func (r recorder) note(event string) error {
	*r.events = append(*r.events, event)
	return nil
}

func TestDataAreSafeBeforeTheCheckpoint(t *testing.T) {
	r := recorder{new([]string)}
	m := newMachine(t, assemble(t, "\topendisk 8 768\n\tloadac 15 2 n\n\twrdisk 8 n\n\tcheckpoint\n\tstop\nn,\tn+768/"), buspak.Config{
		Tapes:    map[int]device.Tape{1: &recordedTape{recorder: r}},
		DECtapes: map[int]device.DECtape{8: &recordedDECtape{recorder: r}},
	})
	require.NoError(t, m.SetNumber("n", 2, 40))
	runTo(t, m, buspak.Stopped)
	assert.Equal(t, "40 sync tape sync DECtape 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 sync DECtape", strings.Join(*r.events, " "))
}

// Each three bytes of the input flip a bit of the saved state. The checksum is then
// put right, so that the damage reaches the loader and the instructions behind it.
func FuzzCheckpoint(f *testing.F) {
	f.Add([]byte{})
	f.Add([]byte{0, 104, 3, 0, 110, 9, 0, 120, 0})
	prog := checkpointProgram(f)
	f.Fuzz(func(t *testing.T, flips []byte) {
		j := newCheckpointJob(t, 0, 12)
		runTo(t, j.machine(t, prog), buspak.Waiting)
		var blocks [18]device.Block
		for i := range blocks {
			require.NoError(t, j.system.ReadBlock(1+i, &blocks[i]))
		}
		untouched := len(flips) < 3
		for ; len(flips) >= 3; flips = flips[3:] {
			blocks[flips[0]%2][max(flips[1], 4)] ^= 1 << (flips[2] % 18)
		}
		var data []byte
		for _, block := range blocks {
			for _, word := range block {
				data = append(data, byte(word), byte(word>>8), byte(word>>16))
			}
		}
		sum := crc32.ChecksumIEEE(data[3*4:])
		blocks[0][2], blocks[0][3] = pdp7.Word(sum>>16), pdp7.Word(sum&0xffff)
		for i := range blocks {
			require.NoError(t, j.system.WriteBlock(1+i, &blocks[i]))
		}

		m := j.machine(t, prog)
		err := m.Restart()
		if untouched {
			require.NoError(t, err)
		} else if err != nil {
			require.True(t, errors.Is(err, buspak.ErrCheckpoint) || errors.Is(err, buspak.ErrNoDevice), "%v", err)
			return
		}
		if _, err := m.Run(t.Context()); err != nil {
			require.ErrorAs(t, err, new(*buspak.Fault))
		}
	})
}
