package charset_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/internal/reference"
)

// simhShows returns the text that a simulator shows for words, with a switch of its
// EXAMINE command.
func simhShows(t *testing.T, simulator, format string, words []uint32) string {
	t.Helper()
	var script strings.Builder
	for _, word := range words {
		fmt.Fprintf(&script, "deposit 100 %o\nexamine %s 100\n", word, format)
	}
	path := filepath.Join(t.TempDir(), "script")
	require.NoError(t, os.WriteFile(path, []byte(script.String()+"quit\n"), 0o600))
	out, err := exec.CommandContext(t.Context(), reference.Peer(t, simulator), path).Output()
	require.NoError(t, err)
	var text strings.Builder
	for _, match := range regexp.MustCompile(`100:\t(...)`).FindAllSubmatch(out, -1) {
		text.Write(match[1])
	}
	return text.String()
}

func TestTeletypeCodeMatchesSIMH(t *testing.T) {
	const text = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 #,.)&:;\"$?!/-'(.."
	var codes []charset.TeletypeCode
	for _, r := range text {
		code, ok := charset.TeletypeFromRune(r)
		require.True(t, ok, "%q", r)
		codes = append(codes, code)
	}
	words := make([]uint32, len(codes)/3)
	charset.Pack(words, codes)
	assert.Equal(t, text, simhShows(t, "pdp4", "-b", words))
}

func TestFIODECMatchesSIMH(t *testing.T) {
	const text = "abcdefghijklmnopqrstuvwxyz0123456789 /,-)("
	frames, err := charset.FIODEC.NewEncoder().Bytes([]byte(text))
	require.NoError(t, err)
	words := make([]uint32, len(frames)/3)
	charset.Pack(words, frames)
	assert.Equal(t, text, simhShows(t, "pdp1", "-c", words))
}
