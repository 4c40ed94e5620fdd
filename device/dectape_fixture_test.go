package device

import (
	"bytes"
	"compress/gzip"
	"io"
	"testing"

	"github.com/stretchr/testify/require"
)

// requireStoredDECtape checks every block of a compressed image. Those in seeds
// hold that pattern, and the rest zeros.
func requireStoredDECtape(t *testing.T, name string, seeds map[int]int) {
	t.Helper()
	unzip, err := gzip.NewReader(bytes.NewReader(imageAt(t, "testdata/formats/"+name)))
	require.NoError(t, err)
	image, err := io.ReadAll(unzip)
	require.NoError(t, err)
	reel, err := OpenDECtape(imageOnDisk(t, image))
	require.NoError(t, err)
	for n := range DECtapeBlocks {
		var want Block
		if seed, ok := seeds[n]; ok {
			want = *dectapePattern(seed)
		}
		require.Equal(t, want, dectapeBlock(t, reel, n), "block %d", n)
	}
	require.NoError(t, reel.Close())
}

func TestStoredDECtapeStillOpens(t *testing.T) {
	requireStoredDECtape(t, "dectape.dt.gz", map[int]int{0: 1, 1: 2, 577: 3})
}

// The job that wrote this image was stopped half-way through putting block 1 in place.
func TestStoredDECtapeJournalStillOpens(t *testing.T) {
	requireStoredDECtape(t, "dectape-journal.dt.gz", map[int]int{0: 1, 1: 4, 2: 5, 577: 3})
}
