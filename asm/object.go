package asm

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"strconv"

	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// An object tape is in read-in mode: pairs of "dac address" and a word, then a
// jump to the start or a halt. Each word is three frames with the eighth hole
// punched, and loaders pass over every other frame. So the leader can hold the
// title in readable holes, and a header in ASCII with what the pairs cannot say:
//
//	BUSPAK OBJECT 1
//	title "list a deck"
//	bounds 22 225
//	start 22
//	check 9d72b228
//
// The check is a CRC-32 of the header's lines above it and of all the words.
const (
	objectMagic   = "BUSPAK OBJECT "
	objectVersion = "1"
	feedLength    = 60 // frames: six inches
	maxTapeTitle  = 60 // characters in readable holes
)

// WriteObject writes the program as a paper tape image in read-in mode (RIM),
// with the title readable in its leader. That format reaches only the first 8K
// of core, so a program that loads or starts higher is refused, with nothing written.
func (p *Program) WriteObject(w io.Writer) error {
	if p.start > pdp7.Addr(isa.MachineAddress) || len(p.runs) > 0 && p.runs[len(p.runs)-1].end > int(isa.MachineAddress)+1 {
		return &Error{Code: LimitExceeded, Msg: "an object tape cannot load or start above 17777 octal"}
	}
	words := p.tapeWords()
	header := p.tapeHeader()
	feed := make([]byte, feedLength)

	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "%s%s%s", feed, readableHoles(p.title), feed)
	fmt.Fprintf(out, "%scheck %08x\n%s", header, tapeCheck(header, words), feed)
	for _, word := range words {
		fmt.Fprintf(out, "%s", []byte{frameOf(word >> 12), frameOf(word >> 6), frameOf(word)})
	}
	fmt.Fprintf(out, "%s", feed)
	return out.Flush()
}

func frameOf(bits pdp7.Word) byte { return eighthHole | byte(bits&0o77) }

func (p *Program) tapeWords() []pdp7.Word {
	var words []pdp7.Word
	for _, run := range p.runs {
		for addr := run.first; addr < run.end; addr++ {
			words = append(words, isa.DAC|pdp7.Word(addr), p.words[addr-int(p.first)])
		}
	}
	// The loader is always reading a word ahead, so each of these needs one after it.
	if p.paused || !p.hasStart {
		words = append(words, opHLT, isa.NOP)
	}
	if p.hasStart {
		words = append(words, isa.GOTO|pdp7.Word(p.start), isa.NOP)
	}
	return words
}

func (p *Program) tapeHeader() string {
	first, end := p.Bounds()
	return fmt.Sprintf("%s%s\ntitle %s\nbounds %o %o\n%s\n", objectMagic, objectVersion, strconv.QuoteToASCII(p.title), first, end, p.startLine(""))
}

// startLine returns the start block, with label, if there is one, for its address.
func (p *Program) startLine(label string) string {
	line := "start"
	if p.paused {
		line = "pause"
	}
	switch {
	case !p.hasStart:
		return line
	case label != "":
		return line + " " + label
	default:
		return fmt.Sprintf("%s %o", line, p.start)
	}
}

func tapeCheck(header string, words []pdp7.Word) uint32 {
	data := []byte(header)
	for _, word := range words {
		data = binary.BigEndian.AppendUint32(data, uint32(word))
	}
	return crc32.ChecksumIEEE(data)
}
