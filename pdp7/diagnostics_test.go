package pdp7_test

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/internal/reference"
	"github.com/buspak/sdk/pdp7"
)

func TestMAINDEC(t *testing.T) {
	for _, tc := range []struct {
		name, tape          string
		origin, start, pass pdp7.Addr
		steps               int64 // 0 if it depends on device timing
	}{
		{"instructions", "maindec-9a-d01a-ph.rim", 0o22, 0o13041, 0o13030, 4435},
		{"ISZ", "maindec-9a-d0ba-ph.rim", 0o100, 0o100, 0o144, 81927},
		{"JMP under interrupts", "maindec-9a-d0ea-ph.rim", 0o17400, 0o17400, 0o17474, 0},
	} {
		t.Run(tc.name, func(t *testing.T) {
			tape := reference.Read(t, "diagnostics/"+tc.tape)
			c, err := pdp7.New(pdp7.Config{Reader: bytes.NewReader(tape)})
			require.NoError(t, err)
			_, err = c.ReadIn(tc.origin)
			require.NoError(t, err)
			c.PC = tc.start
			c.SetBreakpoint(tc.pass, true)

			stop, err := c.Run(t.Context(), 1_000_000)
			require.NoError(t, err)
			assert.Equal(t, pdp7.Breakpoint, stop.Reason)
			assert.Equal(t, tc.pass, c.PC)
			if tc.steps != 0 {
				assert.Equal(t, tc.steps, stop.Steps)
				assert.Zero(t, c.AC)
			}
		})
	}
}
