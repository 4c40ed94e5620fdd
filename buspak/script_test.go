package buspak_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/device"
	"github.com/buspak/sdk/internal/faulty"
	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// A script is one case of a file in testdata, whose README gives the format.
type script struct {
	name     string
	code     string
	data     string
	overlays []string
	commands []string
}

func readScripts(t *testing.T) []*script {
	t.Helper()
	paths, err := filepath.Glob("testdata/*.txt")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	var scripts []*script
	for _, path := range paths {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		s, source := new(script), new(string)
		for line := range strings.Lines(strings.ReplaceAll(string(text), "\r\n", "\n")) {
			switch trimmed := strings.TrimSpace(line); {
			case strings.HasPrefix(line, "== "):
				s = &script{name: strings.TrimSuffix(filepath.Base(path), ".txt") + "/" + trimmed[3:]}
				scripts, source = append(scripts, s), &s.code
			case strings.HasPrefix(line, "> "):
				s.commands = append(s.commands, trimmed[2:])
			case trimmed == "-- data":
				source = &s.data
			case trimmed == "-- overlay":
				s.overlays = append(s.overlays, "overlay\ndecimal\n")
				source = &s.overlays[len(s.overlays)-1]
			case !strings.HasPrefix(line, "#"):
				*source += line
			}
		}
	}
	return scripts
}

func (s *script) assemble(t *testing.T) (*asm.Program, []*asm.Program) {
	t.Helper()
	prog, err := asm.Assemble("case.bp", []byte("case\ndecimal\ngo,\n"+s.code+"\nno,\tstop\nyes,\tstop\n"+s.data+"\nstart go\n"))
	require.NoError(t, err)
	var overlays []*asm.Program
	for _, source := range s.overlays {
		overlay, err := asm.Config{Symbols: prog.Symbols()}.Assemble(asm.Source{Name: "overlay.bp", Data: []byte(source)})
		require.NoError(t, err)
		overlays = append(overlays, overlay)
	}
	return prog, overlays
}

// Each script runs twice, because an observed machine takes another path.
func TestScripts(t *testing.T) {
	scripts, seen, ran := readScripts(t), map[string]bool{}, 0
	for _, s := range scripts {
		t.Run(s.name, func(t *testing.T) {
			for _, observed := range []bool{false, true} {
				r := &room{T: t, observed: observed, seen: seen}
				r.config.MaxSteps = 5000
				r.prog, r.config.Overlays = s.assemble(t)
				for _, command := range s.commands {
					r.do(command)
				}
				r.finish()
			}
			ran++
		})
	}
	if ran < len(scripts) {
		return
	}
	for _, in := range isa.Table {
		assert.True(t, seen[in.Mnemonic+" false"], "no script executes %s, or has it skip", in.Mnemonic)
		assert.True(t, in.Flow != isa.Conditional || seen[in.Mnemonic+" true"], "no script has %s take its GOTO", in.Mnemonic)
	}
	for _, code := range strings.Fields("BOC CKP CMP NSR PAR PAW PNR PRC RIC RWD SRR SRW TEP TME TNI TP TUD") {
		assert.True(t, seen[code], "no script provokes %s", code)
	}
}

// A room is a machine and its devices, run by a script.
type room struct {
	*testing.T
	observed bool
	seen     map[string]bool
	command  string
	bare     bool // no devices

	prog    *asm.Program
	config  buspak.Config
	machine *buspak.Machine
	before  moment // the instruction that comes next
	undo    func() // steps back over the first run, if the script has no other
	runs    int

	printed, punched, typed strings.Builder
	keyboard                device.Keyboard
	reader                  *faulty.Reader
	punch                   faulty.Punch
	tapes                   [9]*faulty.Tape
	dectapes                [9]faulty.DECtape
	notices                 []string
}

// A moment is what a fault must leave alone, and StepBack must bring back.
type moment struct {
	pc   pdp7.Addr
	regs buspak.Registers
	core [8192]pdp7.Word
}

func momentOf(m *buspak.Machine) moment {
	return moment{m.CPU().PC, *m.Registers(), [8192]pdp7.Word(m.CPU().Core)}
}

// m makes the machine on first use, so that a script can begin with "config".
func (r *room) m() *buspak.Machine {
	if r.machine != nil {
		return r.machine
	}
	if !r.bare {
		r.attachDevices()
	}
	r.config.Notify = func(n buspak.Notice) {
		r.notices = append(r.notices, n.Err.Error())
		if msg, ok := errors.AsType[buspak.Message](n.Err); ok {
			r.seen[string(msg)] = true
		}
	}
	if r.observed {
		r.config.History = 10_000
	}
	var err error
	r.machine, err = buspak.New(r.prog, r.config)
	r.ok(err)
	if r.observed {
		r.machine.SetTrace(func(in buspak.Instruction) {
			r.before = momentOf(r.machine)
			r.seen[fmt.Sprint(in.Mnemonic, " ", in.Taken)] = true
		})
	} else {
		r.machine.WarmUp()
	}
	return r.machine
}

func (r *room) attachDevices() {
	r.reader = &faulty.Reader{Deck: device.NewCardReader(nil)}
	r.punch.DeckWriter = device.NewCardPunch(&r.punched)
	r.config.Cards, r.config.Punch = r.reader, &r.punch
	r.config.Printer = device.NewPrinter(&r.printed)
	r.config.Teleprinter = device.NewTeleprinter(&r.keyboard, &r.typed)
	r.config.Tapes, r.config.DECtapes = map[int]device.Tape{}, map[int]device.DECtape{}
	for unit := 1; unit <= 8; unit++ {
		r.tapes[unit] = new(faulty.Tape)
		r.config.Tapes[unit], r.config.DECtapes[unit] = r.tapes[unit], &r.dectapes[unit]
	}
}

func (r *room) ok(err error) {
	r.Helper()
	require.NoError(r, err, "> %s", r.command)
}

func (r *room) equal(want, got string) {
	r.Helper()
	require.Equal(r, want, got, "> %s", r.command)
}

func (r *room) number(text string) int {
	n, err := strconv.Atoi(text)
	r.ok(err)
	return n
}

var argument = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|\S+`)

func (r *room) do(command string) {
	r.command = command
	args := argument.FindAllString(command, -1)
	for i, arg := range args {
		if arg[0] == '"' {
			var err error
			args[i], err = strconv.Unquote(arg)
			r.ok(err)
		}
	}
	do := scriptCommands[args[0]]
	require.NotNil(r, do, "no such command: %s", command)
	do(r, args[1:])
}

// run checks that the outcome has each of the given texts.
func (r *room) run(want []string) {
	m := r.m()
	r.before = momentOf(m)
	start := r.before
	stop, err := m.Run(r.Context())

	outcome := fmt.Sprint(stop.Reason, " ", stop.Err)
	if fault, ok := errors.AsType[*buspak.Fault](err); ok {
		outcome = "fault " + fault.Err.Error()
		stop.At = fault.At
		if r.observed {
			require.True(r, r.before == momentOf(m), "> %s: the fault changed the machine", r.command)
		}
	} else {
		r.ok(err)
	}
	if len(want) == 0 {
		want = []string{"@no"}
	}
	for _, text := range want {
		if label, ok := strings.CutPrefix(text, "@"); ok {
			addr, err := m.Address(label)
			r.ok(err)
			require.Equal(r, addr, stop.At.Addr, "> %s: %s", r.command, outcome)
		} else {
			require.Contains(r, outcome, text, "> %s", r.command)
		}
	}
	if err != nil {
		require.Contains(r, want, "fault", "> %s: %v", r.command, err)
	}
	r.runs++
	r.undo = nil
	if r.runs == 1 && r.observed && stop.Reason == buspak.Stopped {
		r.undo = func() {
			for m.Steps() > 0 {
				require.True(r, m.StepBack())
			}
			require.True(r, start == momentOf(m), "stepping back did not restore the machine")
		}
	}
}

func (r *room) finish() {
	require.NotZero(r, r.runs, "the script never runs")
	require.Empty(r, r.notices, "the script does not expect these notices")
	if r.undo != nil {
		r.undo()
	}
}
