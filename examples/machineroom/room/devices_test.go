package room_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/examples/machineroom/room"
)

func TestCardHoles(t *testing.T) {
	r := enter(t, "Payroll")
	require.NoError(t, r.TypeCards("TOP\nAJS09 \n"))
	r.PickCard(2)
	var rows [][]int
	for _, column := range r.View().Reader.Card.Holes[:5] {
		rows = append(rows, column.Rows())
	}
	assert.Equal(t, [][]int{{12, 1}, {11, 1}, {0, 2}, {0}, {9}}, rows)
}

func TestBadDecks(t *testing.T) {
	r := enter(t, "Payroll")
	long := "OK\n" + strings.Repeat("9", 81)
	assert.ErrorContains(t, r.LoadCards("d.txt", nil), "d.txt is empty")
	assert.ErrorContains(t, r.LoadCards("d.txt", []byte(long)), "d.txt: card 2")
	assert.Equal(t, 120, r.View().Reader.Cards)

	// A typed deck is taken as it is, since it may be half typed.
	require.NoError(t, r.TypeCards(long))
	assert.Contains(t, r.View().Reader.Misread, "card 2")
	view := run(t, r)
	assert.Equal(t, room.Waiting, view.State)
	assert.Contains(t, view.Status, "RIC")
}

func TestALongDeckIsShownInPartAndReadWhole(t *testing.T) {
	r := program(t, "next, rdcrd card goto done", "goto next", "done, stop", "goto next", "card, card+80/")
	require.NoError(t, r.LoadCards("long.txt", []byte(strings.Repeat("CARD\n", 2500))))
	assert.True(t, r.Texts().Partial)
	assert.Equal(t, strings.Repeat("CARD\n", 2000), r.Texts().Cards)
	assert.Equal(t, 2500, run(t, r).Reader.Read)

	assert.Equal(t, room.Waiting, resume(t, r).State, "for another deck")
	require.NoError(t, r.TypeCards("ONE\nTWO\n"))
	assert.Equal(t, 2, resume(t, r).Reader.Read)
}

func TestPagesBreakAtAFormFeed(t *testing.T) {
	want := strings.Split(readFile(t, "../../payroll/report.txt"), "\f")[1:]
	report := run(t, enter(t, "Payroll")).Report
	assert.Equal(t, want, report.Shown)
	assert.Equal(t, len("00001  LOWSON, C.            01     .0        $      .00       $******.00           $73.65CR"), report.Width)
}

func TestPagesBreakAfter66Lines(t *testing.T) {
	r := program(t, "clrstr 120 line", "ldctr 1 400", "loop, prnlin line", "tstctr 1 goto loop", "stop", "line, line+120/")
	report := run(t, r).Report
	assert.Equal(t, 7, report.Pages)
	assert.Equal(t, []string{strings.Repeat("\n", 66), strings.Repeat("\n", 66), strings.Repeat("\n", 400-6*66)}, report.Shown)

	for page, want := range map[int][2]int{1: {1, 1}, 4: {4, 3}, 99: {7, 5}, 0: {7, 5}} {
		r.TurnTo(page)
		report = r.View().Report
		assert.Equal(t, want, [2]int{report.Page, report.First}, "page %d", page)
	}
}

func TestEndlessTypingKeepsTheViewSmall(t *testing.T) {
	r := program(t, "clrstr 60 line", "loop, type 60 line", "goto loop", "line, line+60/")
	r.Run()
	r.Advance(1000)
	assert.Len(t, r.View().Typed, 8<<10)
}

func TestBadImagesLeaveTheReelOn(t *testing.T) {
	r := enter(t, "Ledger")
	for _, u := range []room.Unit{tape1, dectape1} {
		before := image(t, r, u)
		assert.ErrorContains(t, r.Mount(u, "notes.txt", []byte("this is no image at all")), "notes.txt: ")
		assert.ErrorContains(t, r.Mount(u, "notes.txt", nil), "notes.txt is empty")
		assert.Equal(t, before, image(t, r, u))
	}
	assert.ErrorContains(t, r.MountBlank(room.Unit{Number: 9}), "no unit 9")
}

func TestALockedReelWaits(t *testing.T) {
	r := enter(t, "Ledger")
	require.NoError(t, r.Protect(tape2, true))
	view := run(t, r)
	assert.Equal(t, room.Waiting, view.State)
	assert.Contains(t, view.Status, "TP")
	assert.False(t, drive(r, tape2).Unsaved)

	require.NoError(t, r.Protect(tape2, false))
	assert.Equal(t, room.Stopped, resume(t, r).State)
	assert.True(t, drive(r, tape2).Unsaved)
	image(t, r, tape2)
	assert.False(t, drive(r, tape2).Unsaved)
}

func TestADECtapeCarriesOverToAnotherRoom(t *testing.T) {
	first := enter(t, "Stock")
	run(t, first)
	assert.True(t, drive(first, dectape1).Unsaved)

	second := enter(t, "Stock")
	require.NoError(t, second.Mount(dectape1, "stock.dt", image(t, first, dectape1)))
	require.NoError(t, second.TypeCards("0017I000010"))
	run(t, second)
	assert.Regexp(t, `HEX BOLT, 1/4 IN\. +200\n`, answer(t, second, "17").Typed) // 250 - 40 - 10
}
