// Package room is the working part of the machine room: one program, the machine
// that runs it, and the devices around that. It is an example to copy, not part of
// the SDK's API.
//
// It knows nothing of browsers. A front end calls a method for each thing that the
// operator does, calls [Room.Advance] for as long as that reports true, and draws
// [Room.View] in between.
package room

import (
	"errors"
	"fmt"
	"path"

	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/device"
)

const (
	history     = 2000 // instructions that Step back can undo
	keptNotices = 20
)

// A State is what the machine is doing.
type State string

// The states.
const (
	Broken  State = "broken"  // the source does not assemble
	Ready   State = "ready"   // loaded, and not yet started
	Running State = "running" // Advance has work to do
	Paused  State = "paused"  // by Stop, a step or a breakpoint
	Stopped State = "stopped" // by the program
	Asking  State = "asking"  // for keys, and goes on when it has them
	Waiting State = "waiting" // for anything else, and then for Continue
	Faulted State = "faulted"
)

// A Room is for one goroutine at a time.
type Room struct {
	source  source
	machine *buspak.Machine // nil while Broken

	state    State
	status   string
	line     int  // the source line to mark
	stepping bool // so keys that were asked for end one instruction, and no more
	notices  []string
	switches buspak.Switches
	fields   []field
	before   Storage // as the operator last saw it at rest

	deck     deck
	punch    punch
	paper    paper
	roll     roll
	keyboard *device.Keyboard
	tapes    [units + 1]*tape
	dectapes [units + 1]*dectape
}

// New returns a room with job ready to run, and a blank reel on every other unit.
func New(job Job) (*Room, error) {
	source, sourceErr := job.read(job.source)
	cards, cardsErr := job.read(job.cards)
	master, masterErr := job.read(job.master)
	if err := errors.Join(sourceErr, cardsErr, masterErr); err != nil {
		return nil, err
	}
	r := new(Room)
	for unit := 1; unit <= units; unit++ {
		r.tapes[unit], r.dectapes[unit] = new(tape), new(dectape)
	}
	if master != nil {
		r.tapes[1].name = "master.tap"
		if err := writeMaster(r.tapes[1], string(master)); err != nil {
			return nil, err
		}
	}
	return r, errors.Join(r.TypeCards(string(cards)), r.LoadSource(path.Base(job.source), source))
}

// load puts the program in a new machine. The last job's output stays to be seen
// until this one starts.
func (r *Room) load() {
	r.machine, r.fields, r.before = nil, nil, Storage{}
	r.state, r.line = Broken, 0
	if r.source.program == nil {
		r.status = "The program does not assemble."
		return
	}
	r.keyboard = new(device.Keyboard)
	config := buspak.Config{
		Punch:       &r.punch,
		Printer:     device.NewPrinter(&r.paper),
		Teleprinter: device.NewTeleprinter(r.keyboard, &r.roll),
		Tapes:       map[int]device.Tape{},
		DECtapes:    map[int]device.DECtape{},
		Notify:      func(n buspak.Notice) { r.note(fmt.Sprintf("%s: %v", place(n.At), n.Err)) },
		History:     history,
	}
	for unit := 1; unit <= units; unit++ {
		config.Tapes[unit], config.DECtapes[unit] = r.tapes[unit], r.dectapes[unit]
	}
	m, err := buspak.New(r.source.program, config)
	if err != nil {
		r.status = fmt.Sprintf("The program cannot be loaded: %v.", err)
		return
	}
	r.machine, r.fields = m, fieldsOf(r.source.program)
	m.SetSwitches(r.switches)
	r.feedDeck()
	r.armBreakpoints()
	r.before = r.storage()
	r.rest(Ready, m.Next().At, "Ready. Press Run.")
}

// Run starts the job afresh, from the first card and with the reels rewound.
func (r *Room) Run() {
	r.load()
	r.Continue()
}

// Continue goes on from where the machine stands.
func (r *Room) Continue() {
	if r.prepare() {
		r.state, r.status, r.stepping = Running, "Running.", false
	}
}

// Advance executes up to n instructions of a running job, and reports whether it
// is still running.
func (r *Room) Advance(n int) bool {
	if r.state == Running {
		stop, err := r.machine.Step(n)
		if r.line = stop.At.Pos.Line; stop.Reason != buspak.Stepped {
			r.settle(stop, err)
		}
	}
	return r.state == Running
}

// Stop halts the machine between two instructions.
func (r *Room) Stop() {
	if r.state == Running || r.state == Asking {
		r.pause("Stopped by the operator before")
	}
}

// Step executes one instruction.
func (r *Room) Step() {
	if r.prepare() {
		r.stepping = true
		r.settle(r.machine.Step(1))
	}
}

// StepBack undoes one instruction.
func (r *Room) StepBack() {
	if r.state == Ready || !r.prepare() {
		return
	}
	if r.machine.StepBack() {
		r.pause("Stepped back to")
	} else {
		r.pause("There is no earlier step to go back to from")
	}
}

// Flip throws console switch n, from 0 to 17, the other way.
func (r *Room) Flip(n int) {
	if n < 0 || n > 17 {
		return
	}
	r.switches ^= buspak.SingleInstruction >> n
	if r.machine != nil {
		r.machine.SetSwitches(r.switches)
	}
}

// Type presses keys on the teleprinter. Like the real one, it types them as well.
func (r *Room) Type(keys string) error {
	if r.state == Broken || r.state == Ready {
		return errors.New("no job has started, so nothing is listening to the teleprinter")
	}
	if _, err := r.keyboard.Write([]byte(keys)); err != nil {
		return err
	}
	r.roll.echo(keys)
	switch {
	case r.state == Asking && r.stepping:
		r.Step()
	case r.state == Asking:
		r.Continue()
	}
	return nil
}

// prepare comes before any move, and reports whether there is a machine to move.
func (r *Room) prepare() bool {
	if r.machine == nil {
		return false
	}
	if r.state == Ready {
		r.paper, r.punch, r.roll, r.notices = paper{}, punch{}, roll{}, nil
	}
	r.before, r.deck.picked = r.storage(), 0
	return true
}

// settle says why the machine gave control back.
func (r *Room) settle(stop buspak.Stop, err error) {
	if fault, ok := errors.AsType[*buspak.Fault](err); ok {
		r.rest(Faulted, fault.At, fmt.Sprintf("Fault at %s: %v.", place(fault.At), fault.Err))
		return
	}
	at := place(stop.At)
	switch {
	case err != nil:
		r.rest(Faulted, stop.At, err.Error())
	case errors.Is(stop.Err, device.ErrNoKey):
		r.rest(Asking, stop.At, fmt.Sprintf("Waiting at %s for an answer on the teleprinter.", at))
	case stop.Reason == buspak.Waiting:
		r.rest(Waiting, stop.At, fmt.Sprintf("Waiting at %s: %v. Press Continue when ready.", at, stop.Err))
	case stop.Reason == buspak.Stopped:
		r.rest(Stopped, stop.At, fmt.Sprintf("STOP at %s.%s", at, r.unwritten()))
	case stop.Reason == buspak.Halted:
		r.rest(Stopped, stop.At, fmt.Sprintf("Halted at %s.%s", at, r.unwritten()))
	case stop.Reason == buspak.Breakpoint:
		r.pause("Breakpoint at")
	case stop.Reason == buspak.SingleStep:
		r.pause("Switch 0 is up: single step to")
	default:
		r.pause("Stepped to")
	}
}

func (r *Room) pause(why string) {
	at := r.machine.Next().At
	r.rest(Paused, at, fmt.Sprintf("%s %s.", why, place(at)))
}

func (r *Room) rest(state State, at buspak.Location, status string) {
	r.state, r.line, r.status = state, at.Pos.Line, status
}

// unwritten warns of records that a reel would lack if it were saved now. It asks
// a copy of the machine, since Finish ends a job and this one may be continued.
func (r *Room) unwritten() string {
	twin, err := buspak.New(r.machine.Program(), buspak.Config{})
	if err != nil || twin.Restore(r.machine.Snapshot()) != nil {
		return ""
	}
	if err := twin.Finish(); err != nil {
		return fmt.Sprintf(" If the job ends here: %v.", err)
	}
	return ""
}

func (r *Room) note(text string) {
	if len(r.notices) == keptNotices {
		r.notices = r.notices[1:]
	}
	r.notices = append(r.notices, text)
}

func place(at buspak.Location) string {
	if !at.Pos.IsValid() {
		return at.String()
	}
	return fmt.Sprintf("line %d", at.Pos.Line)
}
