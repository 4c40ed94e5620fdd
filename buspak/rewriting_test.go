package buspak_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/device"
	"github.com/buspak/sdk/internal/isa"
)

// rewritingLoop is a random loop, of which some instructions change the others. Most
// changes leave a sound instruction, so that the loop goes on.
func rewritingLoop(r *rand.Rand) string {
	const lines = 14
	forms := []string{
		"loadac 1 N F", "addac 1 N F", "subac 2 N F", "mulac 1 1 F", "depac 1 N F", "addmem 2 N F", "shftrr 1 N",
		"less 1 N F goto L", "cmples N F F goto L", "tce char r0 F goto L", "tstctr 1 goto L",
		"mv N F F", "mv N F F", "mvn N F F", "clrstr N F", "sety F", "mvx 3 C F", "mvedit 6 F F C", "edit N F F",
		"gotosv one", "two", "rdcrd data goto L", "prnlin data", "addidx 1 1", "loadac 2 N F+40000", "mv 1 F F+40000",

		"mv 1 W W", "mv 4 L L", "mv 1 A W", "mv 1 A W+100000", "mv 2 C C", "mvx 1 C C", "depidx 3 W", "lac A\n\tdac W",
		"clz W", "depac 1 1 W", "addmem 1 1 W", "mvs 1 F W", "edit 1 F W", "clrstr 1 W", "mvedit 1 F W C", "mv 1 A one",
		"gotosv W",
	}
	blanks := map[rune]func() string{
		'N': func() string { return fmt.Sprintf("%o", 1+r.IntN(9)) },
		'F': func() string { return fmt.Sprintf("data+%o", r.IntN(24)) },
		'L': func() string { return fmt.Sprint("l", r.IntN(lines)) },
		'W': func() string { return fmt.Sprintf("l%d+%d", r.IntN(lines), 1+r.IntN(3)) },
		'A': func() string { return fmt.Sprint("words+", r.IntN(4)) },
		'C': func() string { return fmt.Sprint("forms+", 2*r.IntN(3)) },
	}
	source := "\toctal\n\tldidx 3 data+2\n"
	for line := range lines {
		source += fmt.Sprintf("l%d,\t", line)
		for _, c := range pick(r, forms...) {
			if fill, ok := blanks[c]; ok {
				source += fill()
			} else {
				source += string(c)
			}
		}
		source += "\n"
	}
	return source + `	goto l0
one,	0
	addac 1 2 data
	retfrom one
two,	depac 1 3 data+4
	exit
words,	1
	2
	data+5
	l3
forms,	text /$ 0.  /
	text / *0. -/
	text /  , 0 /
data,	data+200/`
}

func TestProgramsThatRewriteThemselves(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 1965))
	for range 600 {
		source := rewritingLoop(r)
		prog := assemble(t, source)
		var printed [2]strings.Builder
		var machines [2]*buspak.Machine
		for i := range machines {
			deck := device.NewCardReader(&repeating{text: []byte("0012345 67890J000}42\n987\n")})
			machines[i] = newMachine(t, prog, buspak.Config{Cards: deck, Printer: device.NewPrinter(&printed[i])})
		}
		plain, watched := machines[0], machines[1]
		plain.WarmUp()
		watched.SetTrace(func(buspak.Instruction) {})
		data, err := plain.Address("data")
		require.NoError(t, err)
		randomDigits(r, plain.Core()[data:][:40])
		copy(watched.Core(), plain.Core())

		for range 8 {
			n := 1 + r.IntN(100)
			got, gotErr := plain.Step(n)
			want, wantErr := watched.Step(n)
			require.Equal(t, fmt.Sprint(want, wantErr, watched.Steps()), fmt.Sprint(got, gotErr, plain.Steps()), source)
			require.True(t, slices.Equal(watched.Core(), plain.Core()) && *watched.Registers() == *plain.Registers(), source)
			if gotErr != nil {
				label := fmt.Sprint("l", r.IntN(14))
				require.NoError(t, plain.Jump(label))
				require.NoError(t, watched.Jump(label))
			}
		}
		require.Equal(t, printed[1].String(), printed[0].String(), source)
		require.Equal(t, watched.CPU().State, plain.CPU().State, source)
		require.Equal(t, watched.CallStack(), plain.CallStack(), source)
	}
}

// Each writer's last word lands on an instruction that has already run once.
func TestWritersChangeAnInstruction(t *testing.T) {
	const source = `	ldctr 1 2
	goto round
room,	room+80/
round,	shftrr 1 0
	tstctr 1 goto again
	stop
again,	loadac 1 3 digits
	%s
	goto round
digits,	1
	2
	3
form,	text / /`
	outcome := func(writer string, prepare func(*buspak.Machine)) string {
		m := newMachine(t, assemble(t, fmt.Sprintf(source, writer)), buspak.Config{Cards: deckOf([]string{"1"})})
		prepare(m)
		_, err := m.Step(18)
		return fmt.Sprint(m.Registers().Accumulator[1], err)
	}
	watch := func(m *buspak.Machine) { m.SetTrace(func(buspak.Instruction) {}) }
	for _, writer := range []string{
		"clrstr 1 round+2", "mv 1 digits round+2", "mvz 1 digits round", "mvn 1 digits round+2", "mvs 1 digits round+2",
		"mvx 1 form round+2", "setx round+2", "sety round+2", "clz round", "mvedit 1 digits round+2 form",
		"depac 1 1 round+2", "addmem 1 1 round+2", "submem 1 1 round+2", "mulmem 1 1 round+2", "divmem 1 1 round+2",
		"rdcrd room+1 stop", "ldctr 1 2\n\ttps 1 goto round\n\tset 1\n\tgotosv round+2",
	} {
		want := outcome(writer, watch)
		assert.NotEqual(t, "+123 <nil>", want, "%s changes nothing", writer)
		assert.Equal(t, want, outcome(writer, (*buspak.Machine).WarmUp), writer)
	}
}

// A meddler is a printer that calls the host back in the middle of a run.
type meddler struct {
	device.Printer
	meddle func()
}

func (p meddler) PrintLine(*device.Line) error {
	p.meddle()
	return nil
}

// The loop counts in accumulator 1, until the host changes that operand to 2.
func TestHostRewritesARunningProgram(t *testing.T) {
	const source = "\tldctr 1 3000\nloop,\t%s\ncount,\taddac 1 1 one\n\ttstctr 1 goto loop\n\tstop\none,\t1\nbig,\tbig+120/"
	byLabel := func(m *buspak.Machine) { require.NoError(t, m.SetText("count+1", 1, "2")) }
	byCore := func(m *buspak.Machine) {
		count, err := m.Address("count")
		require.NoError(t, err)
		m.CPU().Core[count+1] = 2
	}
	for name, tc := range map[string]struct {
		callsHost string
		change    func(*buspak.Machine)
	}{
		"a device, by label": {"prnlin big", byLabel},
		"a device, in core":  {"prnlin big", byCore},
		"a notice, in core":  {"loadac 3 12 big", byCore},
	} {
		t.Run(name, func(t *testing.T) {
			var m *buspak.Machine
			calls := 0
			meddle := func() {
				if calls++; calls == 2001 {
					tc.change(m)
				}
			}
			m = newMachine(t, assemble(t, fmt.Sprintf(source, tc.callsHost)), buspak.Config{
				Printer: meddler{meddle: meddle}, Notify: func(buspak.Notice) { meddle() },
			})
			require.NoError(t, m.SetText("big", 12, "999999999999"))
			runTo(t, m, buspak.Stopped)
			sums := m.Registers().Accumulator
			assert.Equal(t, []int64{2000, 1000}, []int64{sums[1].Int64(), sums[2].Int64()})
		})
	}
}

func TestDeviceMovesTheProgramCounter(t *testing.T) {
	var m *buspak.Machine
	m = newMachine(t, assemble(t, "\tprnlin 1000\n\tgoto go\n\tnop\n\tstop"), buspak.Config{MaxSteps: 10_000, Printer: meddler{meddle: func() {
		if m.Steps() == 5000 {
			m.CPU().PC = isa.FirstAddr + 4
		}
	}}})
	runTo(t, m, buspak.Stopped)
	assert.EqualValues(t, 5002, m.Steps())
}

// RETRIEVE swaps two versions of one instruction, each time round a long loop.
func TestOverlayReplacesWarmCode(t *testing.T) {
	m := newMachine(t, assemble(t, `	ldidx 15 1
	dump first first+3
	ldidx 15 3
	dump second second+3
	ldctr 1 500
loop,	ldidx 15 1
	retrieve slot slot+3
	gotosv sub
	ldidx 15 3
	retrieve slot slot+3
	gotosv sub
	tstctr 1 goto loop
	stop
sub,	0
slot,	addac 3 1 one
	retfrom sub
first,	addac 1 1 one
second,	subac 2 1 one
one,	1`), buspak.Config{DECtapes: map[int]device.DECtape{1: new(device.MemDECtape), 8: new(device.MemDECtape)}})
	runTo(t, m, buspak.Stopped)
	sums := m.Registers().Accumulator
	assert.Equal(t, "[+500 -500 +0]", fmt.Sprint(sums[1:4]))
}
