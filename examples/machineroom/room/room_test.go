package room_test

import (
	"encoding/json"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/examples/machineroom/room"
)

func TestStopAndContinue(t *testing.T) {
	r := program(t, "loop, goto loop")
	r.Run()
	r.Advance(100)
	r.Stop()
	r.Advance(100)
	view := r.View()
	assert.Equal(t, "Stopped by the operator before line 4.", view.Status)
	assert.EqualValues(t, 100, view.Console.Steps)

	r.Continue()
	r.Advance(50)
	assert.EqualValues(t, 150, r.View().Console.Steps)
}

func TestStepAndStepBack(t *testing.T) {
	r := program(t, "ldctr 2 7", "stop")
	r.Step()
	r.Step()
	view := r.View()
	assert.Equal(t, 5, view.Line)
	assert.Equal(t, 7, view.Storage.Registers[1].Counter)
	assert.Equal(t, 0, view.Before.Registers[1].Counter)

	r.StepBack()
	view = r.View()
	assert.Equal(t, "Stepped back to line 4.", view.Status)
	assert.Equal(t, 0, view.Storage.Registers[1].Counter)
	assert.Equal(t, 7, view.Before.Registers[1].Counter)

	r.StepBack()
	r.StepBack()
	assert.Equal(t, "There is no earlier step to go back to from line 3.", r.View().Status)
}

func TestStepBackPutsTheCardBack(t *testing.T) {
	r := program(t, "rdcrd card goto go", "stop", "card, card+80/")
	require.NoError(t, r.TypeCards("FIRST\nSECOND\n"))
	r.Step()
	r.Step()
	assert.Equal(t, 1, r.View().Reader.Read)
	r.StepBack()
	assert.Equal(t, 0, r.View().Reader.Read)
	assert.Equal(t, "FIRST", strings.TrimSpace(resume(t, r).Storage.Fields[0].Text))
}

func TestAnAnswerEndsOneStep(t *testing.T) {
	r := program(t, "typein 5 reply", "clrac 1", "stop", "reply, reply+5/")
	require.Error(t, r.Type("too early\n"))
	r.Step()
	r.Step()
	assert.Equal(t, room.Asking, r.View().State)
	assert.Equal(t, "Stepped to line 5.", answer(t, r, "yes").Status)
}

func TestSwitchesOutlastTheMachine(t *testing.T) {
	r := program(t, "tss 15 goto up", "stop", "up, stop")
	assert.Equal(t, 5, run(t, r).Line)
	r.Flip(17)
	view := run(t, r)
	assert.Equal(t, 6, view.Line)
	assert.EqualValues(t, 1, view.Console.Switches)
	r.Flip(0)
	assert.Contains(t, run(t, r).Status, "Switch 0 is up")
}

func TestFault(t *testing.T) {
	view := run(t, program(t, "clrac 1", "ldidx 16 1"))
	assert.Equal(t, room.Faulted, view.State)
	assert.Equal(t, 5, view.Line)
	assert.Contains(t, view.Status, "Fault at line 5: bad operand")
}

func TestUnwrittenRecordsAreToldAndKept(t *testing.T) {
	r := program(t, "open 1 5 3", "wrtape 1 rec goto go", "stop", "wreof 1", "stop", "rec, rec+3/")
	assert.Contains(t, run(t, r).Status, "STOP at line 6. If the job ends here: ")
	assert.Equal(t, "STOP at line 8.", resume(t, r).Status)
	assert.EqualValues(t, 2, drive(r, tape1).Length)
}

func TestOnlyTheLatestNoticesAreKept(t *testing.T) {
	r := program(t, "open 1 5 3", "ldctr 1 50", "loop, wrtape 1 rec goto go", "rewind 1", "tstctr 1 goto loop", "stop", "rec, rec+3/")
	notices := run(t, r).Notices
	require.Len(t, notices, 20)
	assert.Contains(t, notices[0], "line 7: ")
}

func TestAnyOrderOfKeysLeavesARoomThatWorks(t *testing.T) {
	for seed, job := range room.Jobs() {
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		r := enter(t, job.Title)
		texts := r.Texts()
		unit := func() room.Unit { return room.Unit{DECtape: random.IntN(2) == 0, Number: random.IntN(10)} }
		actions := []func(){
			r.Run, r.Stop, r.Continue, r.Step, r.Step, r.StepBack, r.StepBack,
			func() { r.Continue(); r.Advance(random.IntN(200)) },
			func() { r.Flip(random.IntN(20) - 1) },
			func() { r.Edit(texts.Source) },
			func() { r.Edit(texts.Source[:random.IntN(len(texts.Source))] + "\nstart go\n") },
			func() { r.PickCard(random.IntN(200) - 5) },
			func() { r.TurnTo(random.IntN(9) - 2) },
			// These may be refused.
			func() { _ = r.Type("17\n") },
			func() { _ = r.TypeCards(texts.Cards[:random.IntN(len(texts.Cards)+1)]) },
			func() { _ = r.ToggleBreakpoint(random.IntN(150)) },
			func() { _ = r.MountBlank(unit()) },
			func() { _ = r.Protect(unit(), random.IntN(2) == 0) },
		}
		for range 400 {
			actions[random.IntN(len(actions))]()
			view := r.View()
			require.Len(t, view.Before.Fields, len(view.Storage.Fields))
			require.LessOrEqual(t, view.Reader.Read, view.Reader.Cards)
			_, err := json.Marshal(view)
			require.NoError(t, err)
		}
		r.Edit(texts.Source)
		assert.Equal(t, room.Ready, r.View().State)
	}
}
