package buspak_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/device"
	"github.com/buspak/sdk/internal/faulty"
)

const nested = `	ldidx 1 2
first,	gotosv outer
second,	inner
	nop
last,	stop
outer,	0
	inner
	goto .+1
	retfrom outer
inner,	mv 1 from+x1 to
leave,	exit1
from,	from+3/
to,	to+1/`

func nestedMachine(t *testing.T) *buspak.Machine {
	t.Helper()
	m := newMachine(t, assemble(t, nested), buspak.Config{})
	require.NoError(t, m.SetText("from", 3, "ABC"))
	return m
}

func where(m *buspak.Machine) string { return m.Program().Label(m.Next().At.Addr) }

func TestStepAndStepOver(t *testing.T) {
	m := nestedMachine(t)
	var places []string
	for step(t, m, 1).Reason == buspak.Stepped {
		places = append(places, where(m))
	}
	assert.Equal(t, strings.Fields("first outer+1 inner leave outer+3 second inner leave last"), places)

	m, places = nestedMachine(t), nil
	for range 3 {
		stop, err := m.StepOver(t.Context())
		require.NoError(t, err)
		require.Equal(t, buspak.Stepped, stop.Reason)
		places = append(places, where(m))
	}
	assert.Equal(t, []string{"first", "second", "last"}, places)
}

func TestStepOverASubroutineThatWasLeftByAGOTO(t *testing.T) {
	m := newMachine(t, assemble(t, "\tgotosv s\nout,\tset 1\n\tgotosv s\nend,\tstop\ns,\t0\n\ttps 1 retfrom s\n\tgoto out"), buspak.Config{})
	step(t, m, 4)
	_, err := m.StepOver(t.Context())
	require.NoError(t, err)
	assert.Equal(t, "end", where(m))
}

func TestBreakpointsAndTheCallStack(t *testing.T) {
	m := nestedMachine(t)
	breakAt(t, m, "go", true)
	breakAt(t, m, "inner", true)
	assert.Equal(t, 3, runTo(t, m, buspak.Breakpoint).At.Pos.Line)
	assert.Zero(t, m.Steps())

	stack := func() (text string) {
		for _, frame := range m.CallStack() {
			text += fmt.Sprintf("%s from line %d; ", frame.Label, frame.Caller.Pos.Line)
		}
		return text
	}
	runTo(t, m, buspak.Breakpoint)
	assert.Equal(t, "inner from line 9; outer from line 4; ", stack())
	assert.Equal(t, buspak.Breakpoint, step(t, m, 100).Reason)
	assert.Equal(t, "inner from line 5; ", stack())
	breakAt(t, m, "inner", false)
	runTo(t, m, buspak.Stopped)
	assert.Empty(t, stack())
}

func TestABreakpointJustAfterAStopIsNotMissed(t *testing.T) {
	m := newMachine(t, assemble(t, "\tstop\nafter,\tset 1\n\tstop"), buspak.Config{})
	breakAt(t, m, "after", true)
	runTo(t, m, buspak.Stopped)
	assert.Equal(t, buspak.Stepped, step(t, m, 0).Reason)
	runTo(t, m, buspak.Breakpoint)
	assert.False(t, m.Registers().ProgramSwitch[1])
	runTo(t, m, buspak.Stopped)
}

func TestTrace(t *testing.T) {
	m := newMachine(t, assemble(t, "\tldidx 1 -2\n\tsearch 3 char ra 502+x1 goto .+1\n\tmvedit 5 500 510 ctl\n\tsub\nsub,\tcma\n\tstop\nctl,\ttext /$ 0. /"), buspak.Config{})
	var trace []string
	m.SetTrace(func(in buspak.Instruction) {
		line := fmt.Sprint(in.At.Pos.Line, " ", in, " ", in.Taken)
		for _, operand := range in.Operands() {
			line += fmt.Sprint(" ", operand.Len)
		}
		trace = append(trace, line)
	})
	assert.Equal(t, "go,\tldidx 1 -2", m.Next().Source)
	runTo(t, m, buspak.Stopped)
	assert.Equal(t, []string{
		"3 ldidx IDX=1 V=-2 false 0 0",
		"4 search N=3 CHAR=49 FROM=00764 true 0 0 3",
		"4 goto 00032 false",
		"5 mvedit N=5 FROM=00764 TO=00776 BY=00042 false 0 3 5 2",
		"6 call 00040 false",
		"7 740001 false",
		"8 stop false",
	}, trace)
}

func TestSteppingBackRetracesThePayroll(t *testing.T) {
	const kept = 300
	var report strings.Builder
	m := newMachine(t, payroll(t), buspak.Config{
		Cards:   device.NewCardReader(bytes.NewReader(readPayroll(t, "cards.txt"))),
		Printer: device.NewPrinter(&report),
		History: kept,
	})
	step(t, m, 1000)
	var moments []moment
	for range kept {
		moments = append(moments, momentOf(m))
		step(t, m, 1)
	}
	for i := kept - 1; i >= 0; i-- {
		require.True(t, m.StepBack())
		require.True(t, moments[i] == momentOf(m), "at step %d", m.Steps())
	}
	assert.False(t, m.StepBack(), "the history is bounded")

	// The cards are read again, so the lines are printed again and the totals are right.
	report.Reset()
	runTo(t, m, buspak.Stopped)
	assert.True(t, strings.HasSuffix(string(readPayroll(t, "report.txt")), report.String()))
	assert.EqualValues(t, 120, m.CardsRead())
}

func TestSteppingBackReturnsKeysAndTheEndOfTheDeck(t *testing.T) {
	var keys device.Keyboard
	m := newMachine(t, assemble(t, "\trdcrd 500 goto .+2\n\thlt\n\tset 1\n\ttypein 3 500\n\tstop"), buspak.Config{
		Cards: device.NewCardReader(nil), Teleprinter: device.NewTeleprinter(&keys, nil), History: 10,
	})
	for _, key := range "AB" {
		runTo(t, m, buspak.Waiting)
		fmt.Fprint(&keys, string(key))
	}
	fmt.Fprint(&keys, "\n")
	runTo(t, m, buspak.Stopped)
	for range 5 {
		require.True(t, m.StepBack())
	}
	assert.Equal(t, "  ", textAt(t, m, "500", 2))
	assert.False(t, m.StepBack())
	runTo(t, m, buspak.Stopped)
	assert.Equal(t, "AB", textAt(t, m, "500", 2))
	assert.True(t, m.Registers().ProgramSwitch[1])
}

func TestSnapshotsWindTapesBack(t *testing.T) {
	prog := assemble(t, "\topen 1 1 3\nnext,\twrtape 1 f nop\n\tstop\n\tgoto next\nf,\tf+3/")
	tape := new(faulty.Tape)
	m := newMachine(t, prog, buspak.Config{Tapes: map[int]device.Tape{1: tape}})
	write := func(m *buspak.Machine, record string) {
		require.NoError(t, m.SetText("f", 3, record))
		runTo(t, m, buspak.Stopped)
	}
	write(m, "AAA")
	snapshot, before := m.Snapshot(), momentOf(m)
	write(m, "BBB")
	write(m, "CCC")
	require.NoError(t, m.Restore(snapshot))
	assert.True(t, before == momentOf(m))
	assert.Equal(t, "AAA BBB CCC", spellTape(tape), "restoring writes nothing")
	write(m, "DDD")
	assert.Equal(t, "AAA DDD", spellTape(tape))

	tape = new(faulty.Tape)
	require.NoError(t, m.MountTape(1, tape))
	require.NoError(t, m.Restore(snapshot))
	write(m, "EEE")
	assert.Equal(t, "EEE", spellTape(tape), "a new reel stays at its load point")

	other := newMachine(t, prog, buspak.Config{})
	require.NoError(t, other.Restore(snapshot))
	assert.True(t, before == momentOf(other))
	assert.Error(t, nestedMachine(t).Restore(snapshot))
	assert.Error(t, other.Restore(new(buspak.Snapshot)))

	for range 2 { // however many reels it has had, another machine's is taken for a copy
		require.NoError(t, other.MountTape(1, tape))
	}
	require.NoError(t, other.Restore(snapshot))
	write(other, "FFF")
	assert.Equal(t, "EEE FFF", spellTape(tape))
}

func TestOverlaysKeepTheirSourceLines(t *testing.T) {
	overlay, err := asm.Assemble("overlay.bp", []byte("overlay\ndecimal\n19/\nhere,\tdivac 1 0 0\nstart here\n"))
	require.NoError(t, err)
	m := newMachine(t, assemble(t, "\tldprog\n\tstop"), buspak.Config{Overlays: []*asm.Program{overlay}})
	_, err = m.Run(t.Context())
	require.ErrorContains(t, err, "overlay.bp:4 ")
	addr, err := m.Address("here")
	require.NoError(t, err)
	assert.EqualValues(t, 19, addr)
}
