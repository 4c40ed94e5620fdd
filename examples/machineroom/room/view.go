package room

import (
	"slices"

	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/pdp7"
)

// A View is all that there is to draw. It is whole, so a front end that falls
// behind can drop one, and it stays small however long the job.
type View struct {
	State   State    `json:"state"`
	Status  string   `json:"status"`
	Notices []string `json:"notices"`

	Line        int       `json:"line"`
	Problems    []Problem `json:"problems"`
	Breakpoints []int     `json:"breakpoints"`

	Console Console `json:"console"`
	Storage Storage `json:"storage"`
	Before  Storage `json:"before"` // the machine's last move, for marking changes

	Reader  Reader  `json:"reader"`
	Punched Card    `json:"punched"` // the last
	Report  Report  `json:"report"`
	Typed   string  `json:"typed"`
	Drives  []Drive `json:"drives"`
}

// A Console is the lamps and switches.
type Console struct {
	Lights   pdp7.Word       `json:"lights"`
	Address  pdp7.Addr       `json:"address"`
	Word     pdp7.Word       `json:"word"`
	Next     string          `json:"next"`
	Steps    int64           `json:"steps"`
	Switches buspak.Switches `json:"switches"`
}

// View returns the room as it is now.
func (r *Room) View() View {
	console := Console{Switches: r.switches}
	if m := r.machine; m != nil {
		next := m.Next()
		console = Console{m.Lights(), next.At.Addr, next.Word, next.String(), m.Steps(), r.switches}
	}
	return View{
		State: r.state, Status: r.status, Notices: r.notices,
		Line: r.line, Problems: r.source.problems, Breakpoints: slices.Clone(r.source.breakpoints),
		Console: console, Storage: r.storage(), Before: r.before,
		Reader: r.readerView(), Punched: r.punch.view(), Report: r.paper.view(),
		Typed: string(r.roll.text), Drives: r.drivesView(),
	}
}

// Texts are what the operator edits. They are no part of a View, which would
// overwrite keys that were typed while it was on its way.
type Texts struct {
	Name   string `json:"name"`
	Source string `json:"source"`
	Cards  string `json:"cards"`

	// Partial is whether Cards is only the top of a deck too long to edit.
	Partial bool `json:"partial"`
}

// Texts returns the source and the deck.
func (r *Room) Texts() Texts {
	return Texts{r.source.name, r.source.text, r.deck.text, r.deck.partial}
}
