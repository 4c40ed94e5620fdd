package room_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/examples/machineroom/room"
)

func TestEveryJobArrivesReady(t *testing.T) {
	for _, job := range room.Jobs() {
		view := enter(t, job.Title).View()
		assert.Equal(t, room.Ready, view.State, job.Title)
		assert.Empty(t, view.Problems, job.Title)
		assert.Empty(t, view.Reader.Misread, job.Title)
		for _, d := range view.Drives {
			assert.False(t, d.Unsaved, job.Title)
		}
	}
}

func TestPayroll(t *testing.T) {
	r := enter(t, "Payroll")
	for range 2 { // Run starts afresh
		view := run(t, r)
		assert.Equal(t, room.Stopped, view.State)
		assert.Equal(t, readFile(t, "../../payroll/report.txt"), written(t, r.WriteReport))
		assert.Equal(t, 120, view.Reader.Read)
	}
}

func TestLedger(t *testing.T) {
	r := enter(t, "Ledger")
	for range 2 { // Run rewinds the reels
		assert.Equal(t, room.Stopped, run(t, r).State)
		assert.Contains(t, written(t, r.WriteReport), "OUTSTANDING        $81.99") // 50.00 - 20.00 + 9.99 + 42.00
	}

	// The new master is the next run's old one.
	require.NoError(t, r.Mount(tape1, "new.tap", image(t, r, tape2)))
	require.NoError(t, r.TypeCards("00400P0000999"))
	run(t, r)
	assert.Equal(t, "OUTSTANDING        $72.00\n", written(t, r.WriteReport))
}

func TestStock(t *testing.T) {
	r := enter(t, "Stock")
	assert.Equal(t, room.Asking, run(t, r).State)
	assert.Regexp(t, `PART\? 4200\nLOCK WASHER +12,500\nPART\? $`, answer(t, r, "4200").Typed)
	assert.EqualValues(t, 1+(4200-1)/(768/24), drive(r, dectape1).Position)
	assert.Equal(t, room.Stopped, answer(t, r, "0").State)
}

func TestSavings(t *testing.T) {
	r := enter(t, "Savings")
	run(t, r)
	answer(t, r, "Ada")
	view := answer(t, r, "100")
	assert.Equal(t, room.Stopped, view.State)
	assert.Equal(t, `
YOUR NAME? ADA
GOOD DAY, ADA
DEPOSIT, IN WHOLE DOLLARS? 100
      $104.00
      $108.16
      $112.49
      $116.99
      $121.67
`, view.Typed)
}

func TestCopy(t *testing.T) {
	r := enter(t, "Card to tape")
	view := run(t, r)
	var want strings.Builder
	for i, card := range strings.Split(strings.TrimSpace(readFile(t, "demos/copy.txt")), "\n") {
		fmt.Fprintf(&want, "%-76s%04d\n", card, i+1)
	}
	assert.Equal(t, want.String(), written(t, r.WritePunched))
	assert.Equal(t, 7, view.Punched.Number)
	assert.EqualValues(t, 3, drive(r, tape1).Position, "two blocks and a mark")
}

func TestCount(t *testing.T) {
	r := enter(t, "An endless")
	r.Run()
	r.Advance(3 + 10*7) // to set up, and ten times round the loop
	require.NoError(t, r.Type("\n"))
	r.Advance(20)
	assert.Regexp(t, `SO FAR +11\n`, r.View().Typed)
	assert.True(t, r.Running())

	r.Flip(3) // sense switch 1
	assert.Equal(t, room.Stopped, finish(t, r, 10).State)
}
