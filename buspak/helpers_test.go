package buspak_test

import (
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/buspak"
)

// assemble makes a program of a body that starts at its first line, line 3.
func assemble(tb testing.TB, body string) *asm.Program {
	tb.Helper()
	prog, err := asm.Assemble("test.bp", []byte("test\ndecimal\ngo,"+body+"\nstart go\n"))
	require.NoError(tb, err)
	return prog
}

func readPayroll(tb testing.TB, name string) []byte {
	tb.Helper()
	data, err := os.ReadFile("../examples/payroll/" + name)
	require.NoError(tb, err)
	return data
}

func payroll(tb testing.TB) *asm.Program {
	tb.Helper()
	prog, err := asm.Assemble("payroll.bp", readPayroll(tb, "payroll.bp"))
	require.NoError(tb, err)
	return prog
}

func newMachine(tb testing.TB, prog *asm.Program, config buspak.Config) *buspak.Machine {
	tb.Helper()
	m, err := buspak.New(prog, config)
	require.NoError(tb, err)
	return m
}

// runTo runs the machine, which must stop for the given reason.
func runTo(tb testing.TB, m *buspak.Machine, reason buspak.Reason) buspak.Stop {
	tb.Helper()
	stop, err := m.Run(tb.Context())
	require.NoError(tb, err)
	require.Equal(tb, reason, stop.Reason, "%v", stop)
	return stop
}

func step(tb testing.TB, m *buspak.Machine, n int) buspak.Stop {
	tb.Helper()
	stop, err := m.Step(n)
	require.NoError(tb, err)
	return stop
}

func textAt(tb testing.TB, m *buspak.Machine, label string, n int) string {
	tb.Helper()
	text, err := m.Text(label, n)
	require.NoError(tb, err)
	return text
}

func breakAt(tb testing.TB, m *buspak.Machine, label string, on bool) {
	tb.Helper()
	addr, err := m.Address(label)
	require.NoError(tb, err)
	m.SetBreakpoint(addr, on)
}
