package buspak_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/device"
)

func callAndReturn(t *testing.T, m *buspak.Machine, label string) {
	t.Helper()
	stop, err := m.Call(t.Context(), label)
	require.NoError(t, err)
	require.Equal(t, buspak.Returned, stop.Reason)
}

func TestCallKeepsAHalfDoneInstruction(t *testing.T) {
	var keys device.Keyboard
	m := newMachine(t, assemble(t, "\trdcrd 500 nop\n\ttypein 6 501\n\tstop\nnoop,\texit"), buspak.Config{
		Cards: device.NewCardReader(strings.NewReader("A€\nB\n")), Teleprinter: device.NewTeleprinter(&keys, nil),
	})
	require.ErrorIs(t, runTo(t, m, buspak.Waiting).Err, buspak.RIC)
	callAndReturn(t, m, "noop")
	fmt.Fprint(&keys, "123")
	runTo(t, m, buspak.Waiting)
	callAndReturn(t, m, "noop")
	fmt.Fprint(&keys, "456")
	runTo(t, m, buspak.Stopped)
	assert.Equal(t, "A123456", textAt(t, m, "500", 7))
}

const twoLevels = `	gotosv one
	stop
one,	0
inside,	addidx 1 1
	retfrom one
two,	gotosv one
	exit`

func TestCallKeepsTheReturnsOfOpenSubroutines(t *testing.T) {
	for _, label := range []string{"one", "two"} {
		m := newMachine(t, assemble(t, twoLevels), buspak.Config{})
		step(t, m, 1)
		before := m.CallStack()
		callAndReturn(t, m, label)
		assert.Equal(t, before, m.CallStack())
		assert.Equal(t, 4, runTo(t, m, buspak.Stopped).At.Pos.Line)
		assert.EqualValues(t, 2, m.Registers().Index[1])
	}
}

func TestSteppingBackStopsAtTheStartOfACall(t *testing.T) {
	m := newMachine(t, assemble(t, twoLevels), buspak.Config{History: 10})
	step(t, m, 1)
	callAndReturn(t, m, "one")
	assert.Equal(t, []bool{true, true, false}, []bool{m.StepBack(), m.StepBack(), m.StepBack()})
	runTo(t, m, buspak.Returned)
	assert.Equal(t, 4, runTo(t, m, buspak.Stopped).At.Pos.Line)
	assert.EqualValues(t, 2, m.Registers().Index[1])
}

func TestACallThatWasJumpedOutOfDoesNotPullControlBack(t *testing.T) {
	m := newMachine(t, assemble(t, "\tstop\nafter,\tstop\nbad,\tdivac 1 0 0\nnoop,\texit"), buspak.Config{})
	_, err := m.Call(t.Context(), "bad")
	require.Error(t, err)
	require.NoError(t, m.Jump("noop"))
	runTo(t, m, buspak.Returned) // a jump within the call

	_, err = m.Call(t.Context(), "bad")
	require.Error(t, err)
	require.NoError(t, m.Jump("go"))
	runTo(t, m, buspak.Stopped)
	callAndReturn(t, m, "noop")
	assert.Equal(t, "after", where(m))
}

func TestABreakpointIsReportedOnceAroundACall(t *testing.T) {
	m := newMachine(t, assemble(t, "\tstop\nnoop,\texit"), buspak.Config{})
	breakAt(t, m, "go", true)
	callAndReturn(t, m, "noop")
	runTo(t, m, buspak.Breakpoint)
	callAndReturn(t, m, "noop")
	runTo(t, m, buspak.Stopped)
}

func TestCallLeavesTheLoadersPause(t *testing.T) {
	prog, err := asm.Assemble("test.bp", []byte("test\ngo,\tstop\nnoop,\texit\npause go\n"))
	require.NoError(t, err)
	m := newMachine(t, prog, buspak.Config{})
	callAndReturn(t, m, "noop")
	runTo(t, m, buspak.Halted)
	runTo(t, m, buspak.Stopped)
}

func TestCall(t *testing.T) {
	m := nestedMachine(t)
	for label, exit := range map[string]int{"outer": 0, "inner": 1} {
		stop, err := m.Call(t.Context(), label)
		require.NoError(t, err)
		assert.Equal(t, buspak.Returned, stop.Reason)
		assert.Equal(t, exit, stop.Exit)
		assert.Equal(t, "go", where(m))
		assert.Empty(t, m.CallStack())
	}

	breakAt(t, m, "leave", true)
	for range 100 { // a call that is given up leaves nothing on the stack
		stop, err := m.Call(t.Context(), "outer")
		require.NoError(t, err)
		require.Equal(t, buspak.Breakpoint, stop.Reason)
	}
	assert.Len(t, m.CallStack(), 2)
	runTo(t, m, buspak.Returned)
	assert.Equal(t, "go", where(m))
}

func TestCallOfMachineCodeWithASkipReturn(t *testing.T) {
	m := newMachine(t, assemble(t, "\tstop\nsub,\thlt\n\tisz sub\n\tjmp i sub"), buspak.Config{})
	stop, err := m.Call(t.Context(), "sub")
	require.NoError(t, err)
	assert.Equal(t, 1, stop.Exit)
}

func TestReplace(t *testing.T) {
	m := nestedMachine(t)
	offline := errors.New("offline")
	result := offline
	require.NoError(t, m.Replace("inner", func() (int, error) {
		_, err := m.Step(1)
		assert.ErrorContains(t, err, "already running")
		return 1, result
	}))
	_, err := m.Run(t.Context())
	require.ErrorIs(t, err, offline)
	result = nil
	runTo(t, m, buspak.Stopped)
	assert.Equal(t, " ", textAt(t, m, "to", 1))

	require.NoError(t, m.Replace("inner", func() (int, error) { return 4, nil }))
	_, err = m.Call(t.Context(), "inner")
	require.ErrorIs(t, err, buspak.ErrOperand)
	require.NoError(t, m.Replace("inner", nil))
	runTo(t, m, buspak.Returned)
	assert.Equal(t, "C", textAt(t, m, "to", 1))
}
