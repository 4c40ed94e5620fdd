package buspak_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/device"
)

// These run long enough for their instructions to be kept.
const hotCard = 500

// atHotCard is an endless deck that calls a function for one of its cards.
type atHotCard struct {
	read int
	do   func() error
}

func (r *atHotCard) ReadCard(*device.Card) error {
	if r.read++; r.read == hotCard {
		return r.do()
	}
	return nil
}

func TestAChangeDuringAWaitIsReportedAsItsInstructionEnds(t *testing.T) {
	var m *buspak.Machine
	m = newMachine(t, assemble(t, "\trdcrd 500\n\tstop\n\tgoto go\nw,\t1"), buspak.Config{
		Cards:  &atHotCard{do: func() error { return &device.MisreadError{} }},
		Notify: func(buspak.Notice) { require.NoError(t, m.SetText("w", 1, "Z")) },
	})
	require.NoError(t, m.Watch("w", 1))
	runTo(t, m, buspak.Waiting)
	before := m.Steps()
	runTo(t, m, buspak.Watchpoint)
	require.Equal(t, before+1, m.Steps())
}

func TestASkipCountsFromWhereADeviceMovedControl(t *testing.T) {
	var m *buspak.Machine
	m = newMachine(t, assemble(t, "\trdcrd 500\n\tstop\n\tgoto go\na,\tstop\n\tstop"), buspak.Config{
		Cards: &atHotCard{do: func() (err error) {
			m.CPU().PC, err = m.Address("a")
			return err
		}},
	})
	require.Equal(t, 7, runTo(t, m, buspak.Stopped).At.Pos.Line)
}

func TestANoticeAfterSingleStepsNamesTheLatest(t *testing.T) {
	var line int
	m := newMachine(t, assemble(t, "\topen 1 2 3\n\twrtape 1 500\n\tnop\nloop,\tset 1\n\tset 2\n\tset 3\n\tgoto loop"), buspak.Config{
		Tapes:  map[int]device.Tape{1: new(device.MemTape)},
		Notify: func(n buspak.Notice) { line = n.At.Pos.Line },
	})
	step(t, m, 2+4*hotCard)
	step(t, m, 1)
	step(t, m, 1)
	require.Error(t, m.Finish())
	require.Equal(t, 7, line)
}
