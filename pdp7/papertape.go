package pdp7

import (
	"fmt"
	"io"
)

// A binary word is three frames of six bits, each marked in the eighth hole.
const (
	framesPerWord = 3
	frameBits     = 6
	frameData     = 0o077
	frameLast     = 0o100 // the seventh hole, which ends a read-in
	frameBinary   = 0o200
)

// readerIOT does RRB, RSA and RSB.
func (c *CPU) readerIOT(command Word) {
	if command&pulseClear != 0 {
		c.flags.remove(reader)
		c.AC |= c.readerBuffer
	}
	if command&pulseStart != 0 {
		c.flags.remove(reader)
		c.readerBuffer, c.readerFrames = 0, 0
		if command&iotMode != 0 {
			c.readerFrames = framesPerWord
		}
		c.start(reader)
	}
}

// advanceTape reads the frames that are due. Out of tape, the reader keeps
// trying and its flag stays down, which is all that the real one did.
func (c *CPU) advanceTape() error {
	for range framesPerWord {
		frame, ok, err := c.receive(reader, c.config.Reader)
		if ok {
			c.takeFrame(frame)
		} else if err == nil {
			c.start(reader)
		}
		if err != nil || !c.busy.has(reader) || c.Cycles < c.due[reader] {
			return err
		}
	}
	c.start(reader) // catch up no further: a blank tape may be endless
	return nil
}

func (c *CPU) takeFrame(frame byte) {
	c.due[reader] += c.period(reader)
	switch {
	case c.readerFrames == 0:
		c.readerBuffer = Word(frame)
	case frame&frameBinary != 0:
		c.readerFrames--
		c.readerBuffer |= Word(frame&frameData) << (frameBits * c.readerFrames)
	}
	if c.readerFrames == 0 {
		c.finish(reader)
	}
}

// punchIOT does PCF, PSA and PSB.
func (c *CPU) punchIOT(command Word) error {
	if command&(pulseClear|pulseStart) != 0 {
		c.flags.remove(punch)
	}
	if command&pulseStart == 0 {
		return nil
	}
	frame := byte(c.AC)
	if command&iotMode != 0 {
		frame = frame&frameData | frameBinary
	}
	return c.send(punch, c.config.Punch, frame)
}

// ReadIn is the console's READ-IN key. It stores binary words from
// [Config.Reader] at origin and upward, up to a word whose last frame has the
// seventh hole. That word is obeyed instead: a JMP sets PC, ready for
// [CPU.Run], and a HLT is reported as halted. The rest of the tape stays in the
// reader for the program.
//
// A tape that ends early, ends in another instruction or does not fit in core
// gives an error that wraps [ErrBadTape]. The words before the fault are in core.
func (c *CPU) ReadIn(origin Addr) (halted bool, err error) {
	tape := readInTape{cpu: c}
	for addr := origin; ; addr++ {
		word, last, err := tape.word()
		switch {
		case err != nil:
			return false, err
		case !last && int(addr) >= min(len(c.Core), addressSpace):
			return false, tape.fault("address %v is beyond core", addr)
		case !last:
			c.Core[addr] = word
		case word == opOPR<<opShift|oprHLT:
			return true, nil
		case word&^offsetMask == opJMP<<opShift:
			c.PC = max(addr-min(addr, 1), origin).inBank(word) & c.addrMask // in the last bank loaded
			return false, nil
		default:
			return false, tape.fault("the closing word %v is neither JMP nor HLT", word)
		}
	}
}

// A readInTape takes words from the reader without waiting for its timing.
type readInTape struct {
	cpu    *CPU
	frames int
}

func (t *readInTape) word() (word Word, last bool, err error) {
	var frame byte
	for range framesPerWord {
		if frame, err = t.binaryFrame(); err != nil {
			return 0, false, err
		}
		word = word<<frameBits | Word(frame&frameData)
	}
	return word, frame&frameLast != 0, nil
}

// binaryFrame passes over leader, and any other frame without the eighth hole.
func (t *readInTape) binaryFrame() (byte, error) {
	const maxFrames, maxEmptyReads = 1 << 20, 100 // a full reel has 120,000 frames
	c := t.cpu
	for emptyReads := 0; emptyReads < maxEmptyReads; {
		frame, ok, err := c.receive(reader, c.config.Reader)
		switch {
		case err != nil:
			return 0, c.deviceError(reader.String(), err)
		case c.ended.has(reader):
			return 0, t.fault("it ends without a closing word")
		case !ok:
			emptyReads++
			continue
		case t.frames == maxFrames:
			return 0, t.fault("it is longer than any real tape")
		}
		emptyReads = 0
		t.frames++
		if frame&frameBinary != 0 {
			return frame, nil
		}
	}
	return 0, c.deviceError(reader.String(), io.ErrNoProgress)
}

func (t *readInTape) fault(format string, args ...any) error {
	return fmt.Errorf("%w: after %d frames: %s", ErrBadTape, t.frames, fmt.Sprintf(format, args...))
}
