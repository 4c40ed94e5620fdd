package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/device"
)

// A job is a machine with its files, and the decks and reels that wait their turn.
type job struct {
	*process
	*buspak.Machine
	files    openFiles
	programs []*asm.Program // the main one, then its overlays

	decks   []namedDeck // the first is in the reader
	reels   [units + 1][]device.Tape
	notices map[string]int
}

type namedDeck struct {
	*device.DeckReader
	path string
}

// startJob opens every input before it touches any output. The job must be closed
// even if that fails.
func (p *process) startJob(o *jobOptions, keys io.Reader) (*job, error) {
	j := &job{process: p, notices: map[string]int{}}
	if err := o.validate(); err != nil {
		return j, err
	}
	if err := p.checkDistinct(o.files()); err != nil {
		return j, err
	}
	config := o.machine
	config.Notify, config.NextReel, config.SkipReadCards = j.notice, j.nextReel, o.restart
	for _, prepare := range []func(*jobOptions, *buspak.Config) error{j.loadPrograms, j.openDecks, j.openTapes} {
		if err := prepare(o, &config); err != nil {
			return j, err
		}
	}
	if o.keys != "" {
		r, err := p.open(&j.files, o.keys)
		if err != nil {
			return j, err
		}
		keys = bufio.NewReader(r)
	}

	// The machine too has to accept the job before any output is emptied.
	var punch, printer, paper lateWriter
	if o.punch != "" {
		config.Punch = device.DeckConfig{Format: o.punchFormat, Commercial: o.deck.Commercial}.NewCardPunch(&punch)
	}
	config.Printer = device.PrinterConfig{Glyphs: o.glyphs}.NewPrinter(&printer)
	config.Teleprinter = device.NewTeleprinter(keys, &paper)
	var err error
	if j.Machine, err = buspak.New(j.programs[0], config); err != nil {
		return j, err
	}
	j.SetSwitches(o.sense)
	outputs, err := p.create(&j.files, o.restart, o.punch, o.printer, o.teleprinter)
	if err != nil {
		return j, err
	}
	punch.Writer, printer.Writer, paper.Writer = outputs[0], outputs[1], outputs[2]
	if o.restart {
		return j, j.Restart()
	}
	return j, nil
}

// A lateWriter is given its destination after the device that uses it is made.
type lateWriter struct{ io.Writer }

func (w *lateWriter) Write(p []byte) (int, error) {
	if w.Writer == nil {
		return len(p), nil // its file was named as ""
	}
	return w.Writer.Write(p)
}

func (j *job) loadPrograms(o *jobOptions, config *buspak.Config) error {
	assembler := asm.Config{Strict: o.strict}
	for _, path := range slices.Concat([]string{o.program}, o.overlays) {
		prog, err := j.loadProgram(assembler, path)
		if err != nil {
			return err
		}
		j.programs = append(j.programs, prog)
		assembler.Symbols = j.programs[0].Symbols()
	}
	config.Overlays = j.programs[1:]
	return nil
}

func (j *job) openDecks(o *jobOptions, config *buspak.Config) error {
	for _, path := range o.decks {
		r, err := j.open(&j.files, path)
		if err != nil {
			return err
		}
		deck := o.deck
		deck.Folded = func(card, column int, letter rune) {
			j.warn("accented letters in "+path, fmt.Sprintf("%s: card %d, column %d: %q is read without its accent", path, card, column, letter))
		}
		j.decks = append(j.decks, namedDeck{deck.NewCardReader(r), path})
	}
	if len(j.decks) > 0 {
		config.Cards = j.decks[0].DeckReader
	}
	return nil
}

func (j *job) openTapes(o *jobOptions, config *buspak.Config) error {
	config.Tapes, config.DECtapes = map[int]device.Tape{}, map[int]device.DECtape{}
	for _, m := range o.tapes {
		tape, err := device.OpenTape(m.path, device.ImageOptions{ReadOnly: m.readOnly})
		if err != nil {
			return err
		}
		j.files = append(j.files, tape)
		if config.Tapes[m.unit] == nil {
			config.Tapes[m.unit] = tape
		} else {
			j.reels[m.unit] = append(j.reels[m.unit], tape)
		}
	}
	for _, m := range o.dectapes {
		reel, err := device.OpenDECtape(m.path, device.ImageOptions{ReadOnly: m.readOnly})
		if err != nil {
			return err
		}
		j.files, config.DECtapes[m.unit] = append(j.files, reel), reel
	}
	return nil
}

// close ends the job, and adds to *err any failure to write its files.
func (j *job) close(err *error) {
	if j.Machine != nil {
		_ = j.Finish() // a loss has been shown as a notice, and a failed write as a fault
	}
	j.files.closeInto(err)
}

// maxRepeats keeps a warning about every card from burying the rest.
const maxRepeats = 10

func (j *job) warn(kind, text string) {
	switch j.notices[kind]++; {
	case j.notices[kind] <= maxRepeats:
		j.logf("warning: %s", text)
	case j.notices[kind] == maxRepeats+1:
		j.logf("warning: no more are shown for %s", kind)
	}
}

func (j *job) notice(n buspak.Notice) {
	// Any other message ends in a wait or a fault, and is explained then.
	msg, isMessage := errors.AsType[buspak.Message](n.Err)
	if !isMessage || slices.Contains([]buspak.Message{buspak.CMP, buspak.PAR, buspak.PAW, buspak.PRC, buspak.TEP}, msg) {
		j.warn(n.At.String(), n.String())
	}
}
