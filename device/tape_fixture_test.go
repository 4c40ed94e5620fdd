package device

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// The files in testdata/formats were written by the first release, and never change.

func TestStoredTapeStillOpens(t *testing.T) {
	codes := make([]string, 64)
	for i := range codes {
		codes[i] = fmt.Sprintf("%o", i)
	}
	tape, err := ImageConfig{ReadOnly: true}.OpenTape("testdata/formats/tape.tap")
	require.NoError(t, err)
	requireTapeHolds(t, tape, strings.Join(codes, " "), "61 20 12", "mark", "!1 2", "mark")
	require.NoError(t, tape.Close())
}
