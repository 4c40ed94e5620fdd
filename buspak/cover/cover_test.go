package cover_test

import (
	"context"
	"log"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/buspak/cover"
)

const source = `switches
decimal
go,	tss 1	goto one
	stop
one,	tss 2	goto two
	stop
two,	stop
start go
`

func run(profile *cover.Profile, name string, up buspak.Switches) error {
	prog, err := asm.Assemble(name, []byte(source))
	if err != nil {
		return err
	}
	m, err := buspak.New(prog, buspak.Config{})
	if err != nil {
		return err
	}
	profile.Add(prog)
	m.SetTrace(profile.Record)
	m.SetSwitches(up)
	_, err = m.Run(context.Background())
	return err
}

func Example() {
	var profile cover.Profile
	if err := run(&profile, "switches.bp", buspak.Sense(1)); err != nil {
		log.Fatal(err)
	}
	if err := profile.WriteText(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// switches.bp:3: always taken: go, tss 1 goto one
	// switches.bp:4: never executed: stop
	// switches.bp:5: never taken: one, tss 2 goto two
	// switches.bp:7: never executed: two, stop
	// switches.bp: 3/5 (60%) lines, 2/4 (50%) branches
}

func TestLCOV(t *testing.T) {
	var profile cover.Profile
	require.NoError(t, run(&profile, "a\nSF:b.bp", 0))
	var got strings.Builder
	require.NoError(t, profile.WriteLCOV(&got))
	assert.Equal(t, strings.Fields(`TN: SF:a?SF:b.bp
		BRDA:3,0,0,0 BRDA:3,0,1,1 BRDA:5,0,0,- BRDA:5,0,1,- BRF:4 BRH:1
		DA:3,1 DA:4,1 DA:5,0 DA:6,0 DA:7,0 LF:5 LH:2 end_of_record`), strings.Fields(got.String()))
}

func TestParallelRunsMerge(t *testing.T) {
	var profile cover.Profile
	var runs sync.WaitGroup
	for _, up := range []buspak.Switches{0, buspak.Sense(1), buspak.Sense(1) | buspak.Sense(2)} {
		runs.Go(func() { assert.NoError(t, run(&profile, "a.bp", up)) })
	}
	runs.Wait()
	assert.True(t, profile.Summary().Complete())

	require.NoError(t, run(&profile, "b.bp", 0))
	assert.Equal(t, cover.Summary{Lines: 10, LinesCovered: 7, Branches: 8, BranchesCovered: 5}, profile.Summary())
}
