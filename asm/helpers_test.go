package asm_test

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/internal/reference"
)

// assemble assembles source strictly.
func assemble(tb testing.TB, source string) *asm.Program {
	tb.Helper()
	prog, err := asm.Config{Strict: true}.Assemble(asm.Source{Name: "t.bp", Data: []byte(source)})
	require.NoError(tb, err)
	return prog
}

func readFile(tb testing.TB, path string) []byte {
	tb.Helper()
	data, err := os.ReadFile(path)
	require.NoError(tb, err)
	return data
}

func payroll(tb testing.TB) string {
	tb.Helper()
	return string(bytes.ReplaceAll(readFile(tb, "testdata/payroll.bp"), []byte("\r\n"), []byte("\n")))
}

func written(tb testing.TB, write func(io.Writer) error) []byte {
	tb.Helper()
	var buf bytes.Buffer
	require.NoError(tb, write(&buf))
	return buf.Bytes()
}

// firstError returns the first diagnostic of err that is not a warning.
func firstError(tb testing.TB, err error) *asm.Error {
	tb.Helper()
	var e *asm.Error
	require.ErrorAs(tb, err, &e)
	return e
}

// runSIMH runs a script on one of SIMH's simulators, beside a file t.rim that holds tape.
func runSIMH(t *testing.T, simulator, script string, tape []byte) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), reference.Peer(t, simulator), "script")
	cmd.Dir = t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(cmd.Dir, "script"), []byte(script+"\nexit\n"), 0o600))
	require.NoError(t, os.WriteFile(filepath.Join(cmd.Dir, "t.rim"), tape, 0o600))
	out, err := cmd.CombinedOutput()
	require.NoError(t, err, "%s", out)
	return string(out)
}
