package asm

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// IsObject reports whether data starts as an object tape does, rather than as
// source. [ReadObject] may still find it damaged.
func IsObject(data []byte) bool {
	leader, body := splitLeader(data)
	if _, ok := findHeader(leader); ok {
		return true
	}
	// A pair and the word after it, all in adjacent binary frames, are not found in source.
	const frames = 9
	if len(body) < frames {
		return false
	}
	binary := 0
	for i, frame := range body {
		if frame == feedFrame && i > 0 && binary%3 == 0 {
			continue
		}
		if frame&eighthHole == 0 || binary < 6 && frame&seventhHole != 0 {
			return false
		}
		if binary++; binary == frames {
			words := readWords(body[:i+1], 0)
			return isDeposit(words[0].value) && (isDeposit(words[2].value) || endsLoading(words[2].value))
		}
	}
	return false
}

func isDeposit(w pdp7.Word) bool   { return w&^isa.MachineAddress == isa.DAC }
func endsLoading(w pdp7.Word) bool { return w&^isa.MachineAddress == isa.GOTO || w == opHLT }

// splitLeader divides a tape at its first binary frame.
func splitLeader(data []byte) (leader, body []byte) {
	for i, frame := range data {
		if frame&eighthHole != 0 {
			return data[:i], data[i:]
		}
	}
	return data, nil
}

// findHeader returns the header in a leader, where blank tape surrounds it.
func findHeader(leader []byte) (header string, ok bool) {
	i := bytes.Index(leader, []byte("\x00"+objectMagic))
	if i < 0 {
		return "", false
	}
	text, _, _ := bytes.Cut(leader[i+1:], []byte{feedFrame})
	return string(text), true
}

type tapeWord struct {
	value  pdp7.Word
	offset int
}

// readWords returns the whole words in the binary frames of data from offset on.
func readWords(data []byte, offset int) (words []tapeWord) {
	var next tapeWord
	frames := 0
	for ; offset < len(data); offset++ {
		if data[offset]&eighthHole == 0 {
			continue
		}
		if frames == 0 {
			next = tapeWord{offset: offset}
		}
		next.value = next.value<<6 | pdp7.Word(data[offset]&0o77)
		if frames = (frames + 1) % 3; frames == 0 {
			words = append(words, next)
		}
	}
	return words
}

// ReadObject reads an object tape: one from [Program.WriteObject], with its
// title, start block and reserved areas, or any other in read-in mode (RIM). The
// name is for messages. The error is an [*Error] with the code [BadFormat] or
// [LimitExceeded].
func ReadObject(name string, data []byte) (*Program, error) {
	fail := func(code Code, err error) (*Program, error) {
		return nil, &Error{Pos: Position{File: name}, Code: code, Msg: err.Error()}
	}
	if len(data) > maxFileSize {
		return fail(LimitExceeded, fmt.Errorf("the tape is larger than %d MB", maxFileSize>>20))
	}
	leader, _ := splitLeader(data)
	words := readWords(data, len(leader))
	header, isOurs := findHeader(leader)
	version, _, _ := strings.Cut(strings.TrimPrefix(header, objectMagic), "\n")
	if isOurs && version != objectVersion {
		return fail(BadFormat, fmt.Errorf("the tape is of version %.10q, and only version %s can be read", version, objectVersion))
	}

	if !isOurs && bytes.Contains(leader, []byte("\nbounds ")) {
		return fail(BadFormat, errDamagedHeader)
	}

	p := new(Program)
	pairs, err := p.readPairs(words, len(data))
	if err != nil {
		return fail(BadFormat, err)
	}
	first, end := coreSize, 0
	for i := 0; i < len(pairs); i += 2 {
		addr := int(pairs[i].value & isa.MachineAddress)
		first, end = min(first, addr), max(end, addr+1)
	}
	loaded := area{min(first, end), end}
	if isOurs {
		if loaded, err = p.readHeader(header, words, loaded); err != nil {
			return fail(BadFormat, err)
		}
	} else if unread := words[len(pairs)+1:]; len(unread) > 1 {
		msg := fmt.Sprintf("the %d words from offset %d on come after the start block, and are not loaded", len(unread), unread[0].offset)
		p.warnings = ErrorList{{Pos: Position{File: name}, Code: BadFormat, Msg: msg, Warning: true}}
	}

	p.first = pdp7.Addr(loaded.first)
	p.words = make([]pdp7.Word, loaded.end-loaded.first)
	p.cells = make([]cell, len(p.words))
	for i := 0; i < len(pairs); i += 2 {
		index := int(pairs[i].value&isa.MachineAddress) - loaded.first
		p.words[index], p.cells[index].kind = pairs[i+1].value, dataWord
	}
	p.findRuns()
	return p, nil
}

// readPairs returns the words before the start block, and takes any start address from it.
func (p *Program) readPairs(words []tapeWord, tapeLength int) ([]tapeWord, error) {
	for i := 0; i < len(words); i += 2 {
		switch w := words[i]; {
		case endsLoading(w.value):
			if p.hasStart = w.value != opHLT; p.hasStart {
				p.start = pdp7.Addr(w.value & isa.MachineAddress)
			}
			return words[:i], nil
		case !isDeposit(w.value):
			return nil, fmt.Errorf("at offset %d is %v, where a tape in read-in mode has dac, jmp or hlt", w.offset, w.value)
		}
	}
	return nil, fmt.Errorf("the tape ends at offset %d, before any start block", tapeLength)
}

var errDamagedHeader = errors.New("the header in the tape's leader is damaged")

var headerFormat = regexp.MustCompile(`^(.*\ntitle (".*")\nbounds ([0-7]{1,6}) ([0-7]{1,6})\n(start|pause)(?: ([0-7]{1,5}))?\n)check ([0-9a-f]{8})\n$`)

// readHeader takes the title and start block from header, and returns its bounds.
func (p *Program) readHeader(header string, words []tapeWord, loaded area) (area, error) {
	match := headerFormat.FindStringSubmatch(header)
	if match == nil {
		return area{}, errDamagedHeader
	}
	octal := func(digits string) int {
		n, _ := strconv.ParseInt(digits, 8, 32) // the pattern admits only numbers, or nothing for 0
		return int(n)
	}
	checked, bounds, start := match[1], area{octal(match[3]), octal(match[4])}, match[6]

	values := make([]pdp7.Word, len(words))
	for i, w := range words {
		values[i] = w.value
	}
	if fmt.Sprintf("%08x", tapeCheck(checked, values)) != match[7] {
		return area{}, errors.New("the tape does not match its checksum: it is damaged, cut short or joined to another")
	}
	title, err := strconv.Unquote(match[2])
	holdsWords := loaded.end == 0 || bounds.first <= loaded.first && loaded.end <= bounds.end
	if err != nil || len(title) > maxTitleLength || bounds.first > bounds.end || bounds.end > coreSize || !holdsWords {
		return area{}, errDamagedHeader
	}
	p.title, p.paused = title, match[5] == "pause"
	p.start, p.hasStart = pdp7.Addr(octal(start)), start != ""
	return bounds, nil
}
