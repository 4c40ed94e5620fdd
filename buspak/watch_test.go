package buspak_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/device"
)

func TestEveryReasonToStopIsReported(t *testing.T) {
	m := newMachine(t, assemble(t, "\tclrstr 2 a\nnext,\tstop\na,\t0\nb,\t0"), buspak.Config{})
	require.NoError(t, m.Watch("a", 1))
	require.NoError(t, m.Watch("b", 1))
	breakAt(t, m, "next", true)
	for _, label := range []string{"a", "b"} {
		stop := runTo(t, m, buspak.Watchpoint)
		assert.Equal(t, label, stop.Watch)
		assert.Equal(t, 3, stop.At.Pos.Line)
	}
	runTo(t, m, buspak.Breakpoint)
	runTo(t, m, buspak.Stopped)
}

func TestAChangeBeforeAWaitIsReportedWhenTheInstructionEnds(t *testing.T) {
	var keys device.Keyboard
	m := newMachine(t, assemble(t, "\ttypein 6 500\n\tstop"), buspak.Config{Teleprinter: device.NewTeleprinter(&keys, nil)})
	require.NoError(t, m.Watch("500", 3))
	fmt.Fprint(&keys, "123")
	runTo(t, m, buspak.Waiting)
	runTo(t, m, buspak.Waiting)
	fmt.Fprint(&keys, "\n")
	runTo(t, m, buspak.Watchpoint)
	runTo(t, m, buspak.Stopped)
}

func TestAChangeThatIsUndoneIsNotReported(t *testing.T) {
	m := newMachine(t, assemble(t, "\tclrstr 2 500\nend,\tstop"), buspak.Config{History: 1})
	require.NoError(t, m.Watch("500", 1))
	require.NoError(t, m.Watch("501", 1))
	runTo(t, m, buspak.Watchpoint)
	require.True(t, m.StepBack())
	require.NoError(t, m.Jump("end"))
	runTo(t, m, buspak.Stopped)
}

func TestWatchpoints(t *testing.T) {
	m := nestedMachine(t)
	require.NoError(t, m.Watch("to", 1))
	require.NoError(t, m.SetText("to", 1, "X"))
	assert.Equal(t, "watchpoint at test.bp:12 (address 00035): to changed", runTo(t, m, buspak.Watchpoint).String())
	runTo(t, m, buspak.Stopped) // storing the same again is no change

	m = nestedMachine(t)
	require.NoError(t, m.Watch("to", 1))
	require.NoError(t, m.Watch("TO", 0))
	runTo(t, m, buspak.Stopped)
}
