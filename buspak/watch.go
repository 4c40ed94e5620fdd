package buspak

import (
	"slices"
	"strings"

	"github.com/buspak/sdk/internal/engine"
	"github.com/buspak/sdk/pdp7"
)

type watch struct {
	label       string
	at          engine.Extent
	field, seen []pdp7.Word
	changedBy   pdp7.Addr // an instruction whose change is still to be reported, or 0
}

// Watch makes the machine stop after any instruction that changes the n
// characters at label. An n of 0 removes the label's watchpoint. Where one
// instruction gives several reasons to stop, each ends a run of its own.
func (m *Machine) Watch(label string, n int) error {
	c, err := m.namedCells(label, n)
	if err != nil {
		return err
	}
	m.watches = slices.DeleteFunc(m.watches, func(w watch) bool { return strings.EqualFold(w.label, label) })
	if n > 0 {
		m.watches = append(m.watches, watch{label: label, at: c.at, field: c.words, seen: slices.Clone(c.words)})
	}
	var extents []engine.Extent
	for _, w := range m.watches {
		extents = append(extents, w.at)
	}
	m.engine.Watch(extents)
	return nil
}

// noteChanges finds the watched fields that the present instruction has changed.
func (m *Machine) noteChanges() {
	for i := range m.watches {
		if w := &m.watches[i]; !slices.Equal(w.field, w.seen) {
			copy(w.seen, w.field)
			w.changedBy = m.engine.At
		}
	}
}

// hasChange is true after an instruction changed a watched field and then had to wait.
func (m *Machine) hasChange() bool {
	return slices.ContainsFunc(m.watches, func(w watch) bool { return w.changedBy != 0 })
}

// reportChange ends the run for the first change that was noted, if there is one.
func (m *Machine) reportChange() bool {
	for i := range m.watches {
		if w := &m.watches[i]; w.changedBy != 0 {
			stop := m.halt(Watchpoint)
			stop.At, stop.Watch, w.changedBy = m.locate(w.changedBy), w.label, 0
			return true
		}
	}
	return false
}

// forgetChanges is for going back in time, to before they were made.
func (m *Machine) forgetChanges() {
	for i := range m.watches {
		m.watches[i].changedBy = 0
	}
}

// refreshWatches keeps the host's own changes from setting a watchpoint off.
func (m *Machine) refreshWatches() {
	for _, w := range m.watches {
		copy(w.seen, w.field)
	}
}
