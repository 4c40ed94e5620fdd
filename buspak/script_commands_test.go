package buspak_test

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/decimal"
	"github.com/buspak/sdk/device"
	"github.com/buspak/sdk/internal/faulty"
	"github.com/buspak/sdk/pdp7"
)

var scriptCommands = map[string]func(*room, []string){
	"config":   (*room).configure,
	"set":      (*room).set,
	"want":     (*room).want,
	"run":      (*room).run,
	"switches": (*room).switches,
	"cards":    (*room).cards,
	"insert":   (*room).insert,
	"keys":     (*room).keys,
	"mount":    (*room).mount,
	"protect":  (*room).protect,
	"break":    (*room).breakDevice,
	"tape":     (*room).wantTape,
	"block":    (*room).wantBlock,
	"notices":  (*room).wantNotices,
	"printed":  func(r *room, want []string) { r.wantOutput(&r.printed, want) },
	"punched":  func(r *room, want []string) { r.wantOutput(&r.punched, want) },
	"typed":    func(r *room, want []string) { r.wantOutput(&r.typed, want) },
	"finish":   func(r *room, _ []string) { _ = r.m().Finish() },
}

func (r *room) configure(args []string) {
	switch args[0] {
	case "bare":
		r.bare = true
	case "model28":
		r.config.Model28 = true
	case "checks":
		r.config.Checks = true
	case "feet":
		r.config.ReelFeet = r.number(args[1])
	default:
		r.Fatalf("no such setting: %s", r.command)
	}
}

var registerName = regexp.MustCompile(`^(ac|ov|x|ctr|sw)(\d+)$`)

func (r *room) set(pairs []string) {
	m := r.m()
	for ; len(pairs) > 0; pairs = pairs[2:] {
		name, value, regs := pairs[0], pairs[1], m.Registers()
		if label, isWord := strings.CutPrefix(name, "@"); isWord {
			word, err := strconv.ParseUint(value, 8, 18)
			r.ok(err)
			*r.word(label) = pdp7.Word(word)
			continue
		}
		match := registerName.FindStringSubmatch(name)
		if match == nil {
			r.ok(m.SetText(name, utf8.RuneCountInString(value), value))
			continue
		}
		n := r.number(match[2])
		v, err := strconv.ParseInt(value, 10, 64)
		r.ok(err)
		switch match[1] {
		case "ac":
			if regs.Accumulator[n], _ = decimal.New(v); value == "-0" {
				regs.Accumulator[n] = regs.Accumulator[n].Neg()
			}
		case "ov":
			regs.Overflow[n] = v != 0
		case "x":
			regs.Index[n] = pdp7.FromInt(int(v))
		case "ctr":
			regs.Counter[n] = pdp7.Word(v)
		case "sw":
			regs.ProgramSwitch[n] = v != 0
		}
	}
}

func (r *room) word(label string) *pdp7.Word {
	addr, err := r.m().Address(label)
	r.ok(err)
	return &r.m().CPU().Core[addr]
}

func (r *room) want(pairs []string) {
	for ; len(pairs) > 0; pairs = pairs[2:] {
		r.equal(pairs[1], r.value(pairs[0], utf8.RuneCountInString(pairs[1])))
	}
}

func (r *room) value(name string, width int) string {
	m := r.m()
	if label, isWord := strings.CutPrefix(name, "@"); isWord {
		return r.word(label).String()
	}
	if name == "lights" {
		return m.Lights().String()
	}
	match := registerName.FindStringSubmatch(name)
	if match == nil {
		text, err := m.Text(name, width)
		r.ok(err)
		return text
	}
	regs, n, bit := m.Registers(), r.number(match[2]), map[bool]string{false: "0", true: "1"}
	return map[string]string{
		"ac":  regs.Accumulator[n].String(),
		"ov":  bit[regs.Overflow[n]],
		"x":   strconv.Itoa(regs.Index[n].Int()),
		"ctr": strconv.Itoa(int(regs.Counter[n])),
		"sw":  bit[regs.ProgramSwitch[n]],
	}[match[1]]
}

// switches takes the console's own numbers, so as not to rely on buspak.Sense.
func (r *room) switches(up []string) {
	var word buspak.Switches
	for _, n := range up {
		word |= 0o400000 >> r.number(n)
	}
	r.m().SetSwitches(word)
}

func deckOf(cards []string) *device.DeckReader {
	var text strings.Builder
	for _, card := range cards {
		text.WriteString(card + "\n")
	}
	return device.NewCardReader(strings.NewReader(text.String()))
}

func (r *room) cards(cards []string) {
	m := r.m()
	r.reader = &faulty.Reader{Deck: deckOf(cards)}
	m.LoadCards(r.reader)
}

func (r *room) insert(cards []string) { r.ok(r.m().InsertCards(deckOf(cards))) }

func (r *room) keys(args []string) {
	if len(args) == 0 {
		r.ok(r.keyboard.Close())
		return
	}
	_, err := io.WriteString(&r.keyboard, args[0])
	r.ok(err)
}

func (r *room) mount(args []string) {
	m, unit, tape := r.m(), r.number(args[0]), new(faulty.Tape)
	for _, record := range args[1:] {
		if record == "|" {
			r.ok(tape.WriteMark())
			continue
		}
		block, err := charset.Parse(record)
		r.ok(err)
		r.ok(tape.WriteBlock(block))
	}
	r.tapes[unit] = tape
	r.ok(m.MountTape(unit, tape))
}

func (r *room) protect(args []string) {
	r.m()
	unit, on := r.number(args[0]), args[1] == "on"
	r.tapes[unit].ReadOnly, r.dectapes[unit].ReadOnly = on, on
}

func (r *room) breakDevice(args []string) {
	r.m()
	n, err := r.number(args[len(args)-2]), map[string]error{
		"parity":   device.ErrParity,
		"short":    device.ErrShortBlock,
		"endpoint": device.ErrEndPoint,
		"eof":      io.EOF,
		"misread":  device.ErrMisread,
		"notready": device.ErrNotReady,
		"full":     errors.New("disk full"),
	}[args[len(args)-1]]
	require.Error(r, err, r.command)
	switch args[0] {
	case "reader":
		r.reader.Cards.Set(n, err)
	case "punch":
		r.punch.Cards.Set(n, err)
	case "read":
		r.tapes[r.number(args[1])].Reads.Set(n, err)
	case "write":
		r.tapes[r.number(args[1])].Writes.Set(n, err)
	case "dectape":
		r.dectapes[r.number(args[1])].Blocks.Set(n, err)
	default:
		r.Fatalf("no such device: %s", r.command)
	}
}

func spellTape(tape *faulty.Tape) string {
	var records []string
	for _, block := range tape.Records() {
		if block == nil {
			records = append(records, "|")
		} else {
			records = append(records, charset.Text(block))
		}
	}
	return strings.Join(records, " ")
}

func (r *room) wantTape(args []string) {
	r.equal(strings.Join(args[1:], " "), spellTape(r.tapes[r.number(args[0])]))
}

func (r *room) wantBlock(args []string) {
	var block device.Block
	r.ok(r.dectapes[r.number(args[0])].MemDECtape.ReadBlock(r.number(args[1]), &block))
	want := args[3:]
	r.equal(fmt.Sprint(want), fmt.Sprint(block[r.number(args[2]):][:len(want)]))
}

func (r *room) wantNotices(want []string) {
	require.Len(r, r.notices, len(want), "> %s", r.command)
	for i, text := range want {
		require.Contains(r, r.notices[i], text, "> %s", r.command)
	}
	r.notices = nil
}

func (r *room) wantOutput(got *strings.Builder, want []string) {
	r.equal(strings.Join(want, ""), got.String())
	got.Reset()
}
