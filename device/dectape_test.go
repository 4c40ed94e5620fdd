package device

import (
	"bytes"
	"errors"
	"hash/crc32"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/pdp7"
)

// dectapeImageOf returns an image with a block for each word, which starts with it.
func dectapeImageOf(firstWords ...uint32) []byte {
	image := make([]byte, 1024*len(firstWords))
	for n, word := range firstWords {
		copy(image[1024*n:], tapeWord(word))
	}
	return image
}

func dectapeFullImage() []byte { return make([]byte, 578*1024) }

// dectapeJournalOf returns a journal that sets the first word of block n.
func dectapeJournalOf(n uint16, word uint32) []byte {
	journal := slices.Concat([]byte("Bus-Pak journal 1\n"), []byte{1, 0, byte(n), byte(n >> 8)}, dectapeImageOf(word))
	return append(journal, tapeWord(crc32.ChecksumIEEE(journal))...)
}

// dectapePattern returns a block in which every word depends on seed.
func dectapePattern(seed int) *Block {
	var block Block
	for i := range block {
		block[i] = pdp7.Word(seed*0o10101+i*0o1003) & 0o777777
	}
	return &block
}

func dectapeOn(tb testing.TB, disk *imageDisk) *DECtapeFile {
	tb.Helper()
	reel, err := mountDECtape(disk.file())
	require.NoError(tb, err)
	return reel
}

func dectapeBlock(tb testing.TB, reel DECtape, n int) Block {
	tb.Helper()
	block := *dectapePattern(-1)
	if err := reel.ReadBlock(n, &block); err != nil {
		tb.Fatal(err)
	}
	return block
}

func TestDECtapesAgreeWithAList(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	path := imageOnDisk(t, nil)
	list, mem := make([]Block, DECtapeBlocks), new(MemDECtape)
	for range 6 {
		file, err := OpenDECtape(path)
		require.NoError(t, err)
		for range 1000 {
			switch n, choice := rng.IntN(DECtapeBlocks), rng.IntN(100); {
			case choice < 30:
				var block Block
				for i := range block {
					block[i] = pdp7.Word(rng.Uint32())
					list[n][i] = block[i] % (1 << 18)
				}
				require.NoError(t, errors.Join(mem.WriteBlock(n, &block), file.WriteBlock(n, &block)))
			case choice < 32:
				require.NoError(t, file.Flush())
			default:
				require.True(t, list[n] == dectapeBlock(t, mem, n) && list[n] == dectapeBlock(t, file, n), "block %d", n)
			}
		}
		require.NoError(t, file.Close())
		image := imageAt(t, path)
		require.True(t, bytes.Equal(image, tapeImageOf(t, mem)))
		mem = new(MemDECtape)
		_, err = mem.ReadFrom(bytes.NewReader(image))
		require.NoError(t, err)
	}
}

func TestDECtapeShortImage(t *testing.T) {
	disk := &imageDisk{data: dectapeImageOf(0o777777, 5), oneByte: true}
	file := dectapeOn(t, disk)
	var mem MemDECtape
	require.NoError(t, mem.WriteBlock(2, dectapePattern(1)))
	_, err := mem.ReadFrom(iotest.OneByteReader(bytes.NewReader(disk.data)))
	require.NoError(t, err)
	for _, reel := range []DECtape{file, &mem} {
		for n, want := range map[int]Block{0: {0o777777}, 1: {5}, 2: {}, 577: {}} {
			assert.Equal(t, want, dectapeBlock(t, reel, n))
		}
	}
	require.NoError(t, errors.Join(file.WriteBlock(3, &Block{7}), file.Close()))
	want := dectapeFullImage()
	copy(want, dectapeImageOf(0o777777, 5, 0, 7))
	assert.True(t, bytes.Equal(want, disk.data))
}

func TestDECtapeRefusesOtherFiles(t *testing.T) {
	const end = 578 * 1024
	full := dectapeFullImage()
	for _, test := range []struct {
		image  []byte
		offset int
		reason string
	}{
		{[]byte("hello\n"), 0, "has 6 bytes of 1024"},
		{full[:2052], 2048, "cut short"},
		{dectapeImageOf(0, 1<<18), 1024, "word 0 of block 1 has more than 18 bits"},
		{slices.Concat(full, dectapeImageOf(0)), end, "longer than a reel"},
		{slices.Concat(full, full[:501*1024]), end, "longer than a reel"},
		{slices.Concat(full, full, full), end, "longer than a reel"},
		{slices.Concat(full, []byte("x")), end, "longer than a reel"},
		{slices.Concat(full, dectapeJournalOf(1, 1), []byte("x")), end, "longer than a reel"},
		{slices.Concat(full, dectapeJournalOf(578, 1)), end + 20, "names block 578"},
		{slices.Concat(full, dectapeJournalOf(1, 1<<18)), end + 22, "more than 18 bits"},
	} {
		_, err := OpenDECtape(imageOnDisk(t, test.image))
		requireImageError(t, err, test.offset, test.reason)

		var mem MemDECtape
		require.NoError(t, mem.WriteBlock(0, &Block{9}))
		_, err = mem.ReadFrom(bytes.NewReader(test.image))
		requireImageError(t, err, test.offset, test.reason)
		assert.Equal(t, Block{9}, dectapeBlock(t, &mem, 0))
	}
}

func TestDECtapeErrors(t *testing.T) {
	for _, reel := range []DECtape{new(MemDECtape), dectapeOn(t, new(imageDisk))} {
		for _, n := range []int{-1, 578} {
			require.ErrorContains(t, reel.ReadBlock(n, new(Block)), "blocks 0 to 577")
			require.ErrorContains(t, reel.WriteBlock(n, new(Block)), "blocks 0 to 577")
		}
	}
	locked := MemDECtape{ReadOnly: true}
	require.ErrorIs(t, locked.WriteBlock(0, &Block{1}), ErrWriteProtected)
	assert.Zero(t, dectapeBlock(t, &locked, 0))

	_, err := locked.ReadFrom(iotest.ErrReader(errImageDisk))
	require.ErrorIs(t, err, errImageDisk)
	_, err = mountDECtape((&imageDisk{data: dectapeImageOf(1), readErr: errImageDisk}).file())
	require.ErrorIs(t, err, errImageDisk)
}

func TestDECtapeAccessIsFree(t *testing.T) {
	disk := new(imageDisk)
	for _, reel := range []DECtape{new(MemDECtape), dectapeOn(t, disk)} {
		block := dectapePattern(1)
		var err error
		assert.Zero(t, testing.AllocsPerRun(1, func() {
			for n := range DECtapeBlocks {
				err = errors.Join(err, reel.WriteBlock(n, block), reel.ReadBlock(n/2, block))
			}
		}))
		require.NoError(t, err)
	}
	assert.Zero(t, disk.calls)
}

// FuzzDECtape builds an image from its start and from what follows the reel, since
// whole reels are too big to mutate well.
func FuzzDECtape(f *testing.F) {
	f.Add(dectapeImageOf(1, 2), []byte{})
	f.Add([]byte{1, 2, 3}, []byte{})
	f.Add([]byte{1}, dectapeJournalOf(3, 4))
	f.Add([]byte{1}, dectapeJournalOf(3, 4)[:30])
	f.Fuzz(func(t *testing.T, start, tail []byte) {
		image := slices.Clone(start)
		if len(tail) > 0 {
			image = append(dectapeFullImage(), tail...)
			copy(image, start)
		}
		var mem MemDECtape
		_, memErr := mem.ReadFrom(bytes.NewReader(image))
		disk := &imageDisk{data: image}
		file, err := mountDECtape(disk.file())
		require.Equal(t, err == nil, memErr == nil)
		if err != nil {
			require.ErrorAs(t, err, new(*ImageError))
			return
		}
		require.NoError(t, errors.Join(mem.WriteBlock(9, &Block{9}), file.WriteBlock(9, &Block{9}), file.Close()))
		require.True(t, bytes.Equal(tapeImageOf(t, &mem), disk.data))
	})
}

func BenchmarkDECtapeRandomAccess(b *testing.B) {
	reel, err := OpenDECtape(imageOnDisk(b, nil))
	require.NoError(b, err)
	var block Block
	b.ReportAllocs()
	for n := 0; b.Loop() && err == nil; n = (n + 211) % DECtapeBlocks {
		err = errors.Join(reel.ReadBlock(n, &block), reel.WriteBlock(n, &block))
	}
	require.NoError(b, errors.Join(err, reel.Close()))
}

func BenchmarkDECtapeCheckpoint(b *testing.B) {
	reel, err := OpenDECtape(imageOnDisk(b, nil))
	require.NoError(b, err)
	for b.Loop() {
		require.NoError(b, dectapeCheckpoint(reel, 18, 1))
	}
	require.NoError(b, reel.Close())
}
