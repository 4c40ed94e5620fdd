package device

import (
	"encoding/binary"
	"hash/crc32"
	"strings"
)

// A dectapeJournal is a copy of blocks that are about to be written in place. It
// follows the last block of the reel, where SIMH never looks, and holds:
//
//	journalMagic
//	the number of entries, 16 bits
//	for each entry, a block number of 16 bits and the block
//	the CRC-32 of all the above
//
// Numbers are little-endian.
type dectapeJournal []byte

const (
	journalMagic      = "Bus-Pak journal 1\n"
	journalNumberSize = 2
	journalHeaderSize = len(journalMagic) + journalNumberSize
	journalEntrySize  = journalNumberSize + dectapeBlockSize
	journalOverhead   = journalHeaderSize + crc32.Size
)

// parseJournal examines what follows a reel. It returns the journal if that is
// whole, nil if there is none or it is torn, and false if tail is something else.
func parseJournal(tail []byte) (dectapeJournal, bool) {
	if !strings.HasPrefix(journalMagic, string(tail[:min(len(tail), len(journalMagic))])) {
		return nil, isUnwrittenJournal(tail)
	}
	if len(tail) < journalHeaderSize {
		return nil, true
	}
	entries := int(binary.LittleEndian.Uint16(tail[len(journalMagic):]))
	size := journalOverhead + entries*journalEntrySize
	if entries > DECtapeBlocks || len(tail) > size {
		return nil, false
	}
	sumAt := size - crc32.Size
	if len(tail) < size || crc32.ChecksumIEEE(tail[:sumAt]) != binary.LittleEndian.Uint32(tail[sumAt:]) {
		return nil, true
	}
	return tail, true
}

// isUnwrittenJournal recognizes what a power failure can leave: a file that has
// grown by just the size of a journal, whose start never reached the disk.
func isUnwrittenJournal(tail []byte) bool {
	return len(tail) > journalOverhead && (len(tail)-journalOverhead)%journalEntrySize == 0 &&
		len(tail)%dectapeBlockSize != 0 && [journalHeaderSize]byte(tail) == [journalHeaderSize]byte{}
}

// rebuild returns a journal of the given blocks of reel, in the memory of j.
func (j dectapeJournal) rebuild(reel *MemDECtape, blocks []int) dectapeJournal {
	j = append(j[:0], journalMagic...)
	j = binary.LittleEndian.AppendUint16(j, uint16(len(blocks)))
	for _, n := range blocks {
		j = binary.LittleEndian.AppendUint16(j, uint16(n))
		j = appendDECtapeBlock(j, reel.block(n))
	}
	return binary.LittleEndian.AppendUint32(j, crc32.ChecksumIEEE(j))
}

func (j dectapeJournal) len() int { return max(0, len(j)-journalOverhead) / journalEntrySize }

// entry returns the number of the i'th block, and where in j its words start.
func (j dectapeJournal) entry(i int) (n, at int) {
	at = journalHeaderSize + i*journalEntrySize
	return int(binary.LittleEndian.Uint16(j[at:])), at + journalNumberSize
}
