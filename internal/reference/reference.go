// Package reference lets tests find material that is not part of the module:
// DEC's programs and diagnostic tapes, and peer programs such as SIMH.
package reference

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

// Path returns the path of a file in the folder "shared" beside the checkout,
// and skips the test if it is not there.
func Path(tb testing.TB, name string) string {
	tb.Helper()
	_, thisFile, _, _ := runtime.Caller(0)
	path := filepath.Join(filepath.Dir(thisFile), "..", "..", "..", "shared", filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		tb.Skipf("../shared/%s is absent: it is reference material that the module may not carry", name)
	}
	return path
}

// Read returns the contents of the file that [Path] finds.
func Read(tb testing.TB, name string) []byte {
	tb.Helper()
	data, err := os.ReadFile(Path(tb, name))
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

// Peer returns the path of an outside program. If it is not installed the test
// is skipped, or fails where BUSPAK_REQUIRE_PEERS is set, as it is in CI.
func Peer(tb testing.TB, program string) string {
	tb.Helper()
	path, err := exec.LookPath(program)
	if err != nil {
		if os.Getenv("BUSPAK_REQUIRE_PEERS") != "" {
			tb.Fatalf("%s is not installed", program)
		}
		tb.Skipf("%s is not installed, so there is no peer to compare with", program)
	}
	return path
}
