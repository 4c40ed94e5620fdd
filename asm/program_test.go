package asm_test

import (
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/pdp7"
)

const sample = `sample
decimal
go,	mv	2	name	line+7
	lac (5)
	dac #count
record,
card,	card+10/
name = card+4
width = 12
line,	line+width/
start go
`

func TestLoadStoresOnlyTheProgramsWords(t *testing.T) {
	prog := assemble(t, "title\n1/\t1\t2\na,\ta+2/\t3\nb,\tb+1/\nstart\n")
	core := slices.Repeat([]pdp7.Word{9}, 8)
	prog.Load(core)
	assert.Equal(t, []pdp7.Word{9, 1, 2, 9, 9, 3, 9, 9}, core)

	short := make([]pdp7.Word, 2, 8)
	prog.Load(short)
	assert.Equal(t, []pdp7.Word{0, 1, 0}, short[:3])

	_, loaded := prog.Word(3)
	assert.False(t, loaded)
	assert.Zero(t, prog.Position(3))
	assert.Zero(t, prog.Position(0o77777))
}

func TestBounds(t *testing.T) {
	for body, want := range map[string][2]pdp7.Addr{
		"":                     {0, 0},
		"100/":                 {0, 0},
		"100/ 1":               {0o100, 0o101},
		"a, a+10/ 1":           {0o22, 0o33},
		"1\na, a+10/":          {0o22, 0o33},
		"1\n.+10/":             {0o22, 0o33},
		"1\nbuffer, 100/":      {0o22, 0o100},
		"1\n100/":              {0o22, 0o23},
		"dac #v":               {0o22, 0o24},
		"77777/ 1":             {0o77777, 0o100000},
		"200/ a, a+10/ 100/ 1": {0o100, 0o210},
	} {
		prog := assemble(t, "title\n"+body+"\nstart\n")
		first, end := prog.Bounds()
		assert.Equal(t, want, [2]pdp7.Addr{first, end}, body)
		checkRoundTrips(t, prog)
	}
}

func TestSymbols(t *testing.T) {
	prog := assemble(t, sample)
	at := func(line, column int) asm.Position { return asm.Position{File: "t.bp", Line: line, Column: column} }
	assert.Equal(t, []asm.Symbol{
		{Name: "card", Value: 24, Size: 10, Pos: at(7, 1)},
		{Name: "count", Value: 47, Size: 1, Pos: at(5, 6)},
		{Name: "go", Value: 18, Pos: at(3, 1)},
		{Name: "line", Value: 34, Size: 12, Pos: at(10, 1)},
		{Name: "name", Value: 28, Pos: at(8, 1)},
		{Name: "record", Value: 24, Size: 10, Pos: at(6, 1)},
		{Name: "width", Value: 12, Pos: at(9, 1)},
	}, prog.Symbols())

	for name, found := range map[string]bool{"CARD": true, "recordings": true, "recor": false, "record+1": false, "mv": false, "": false} {
		_, ok := prog.Lookup(name)
		assert.Equal(t, found, ok, name)
	}
}

func TestEval(t *testing.T) {
	prog := assemble(t, sample)
	for expr, want := range map[string]pdp7.Word{
		"line": 34, "LINE+7": 41, " line - 10 ": 24, "line-card": 10, "line 1": 35, "10": 10, "010": 8, "0o10": 8, "0": 0,
		"-1": 0o777776, "line+x1+i": 0o60042, "goto go": 0o600022, "line&7": 2, "1!2": 3, "262143": 0o777777,
	} {
		got, err := prog.Eval(expr)
		require.NoError(t, err, expr)
		assert.Equal(t, want, got, expr)
	}
	for _, expr := range []string{"", "line+", "&1", "08", "0o", "262144", "1a", "line*2", "(5)", ".", "é"} {
		_, err := prog.Eval(expr)
		assert.Equal(t, asm.BadExpression, firstError(t, err).Code, expr)
	}
	_, err := prog.Eval("Lien+7")
	assert.Equal(t, &asm.Error{Code: asm.Undefined, Msg: "Lien is not defined; did you mean line?", Suggestion: "line"}, err)
	_, err = prog.Eval("nothing")
	assert.EqualError(t, err, "undefined: nothing is not defined")
}

func TestLabel(t *testing.T) {
	prog := assemble(t, sample)
	for addr, want := range map[pdp7.Addr]string{12: "", 18: "go", 22: "go+4", 24: "record", 29: "name+1", 45: "line+11", 47: "count", 48: ""} {
		assert.Equal(t, want, prog.Label(addr), "%d", addr)
	}
}

func TestLine(t *testing.T) {
	prog := assemble(t, sample)
	assert.Equal(t, "sample", prog.Line(asm.Position{File: "t.bp", Line: 1}))
	assert.Equal(t, "start go", prog.Line(asm.Position{File: "t.bp", Line: 11}))
	for _, pos := range []asm.Position{{}, {File: "t.bp", Line: 12}, {File: "t.bp", Line: -1}, {File: "other", Line: 1}} {
		assert.Empty(t, prog.Line(pos))
	}
}

func TestAskingDoesNotAllocate(t *testing.T) {
	prog, core := assemble(t, sample), make([]pdp7.Word, 100)
	assert.Zero(t, testing.AllocsPerRun(10, func() {
		prog.Load(core)
		prog.Lookup("RECORDS")
		prog.Line(prog.Position(18))
		_, _ = prog.Eval("Line+7")
	}))
}

func TestProgramCannotBeChanged(t *testing.T) {
	source := []byte("title\ngo,\tlac lost\nstart go\n")
	prog, err := asm.Assemble("t.bp", source)
	require.NoError(t, err)
	clear(source)
	prog.Warnings()[0].Code = ""
	prog.Symbols()[0].Name = ""
	assert.Equal(t, asm.Undefined, prog.Warnings()[0].Code)
	assert.Equal(t, "go", prog.Symbols()[0].Name)
	assert.Equal(t, "go,\tlac lost", prog.Line(prog.Position(0o22)))
}

func TestSharing(t *testing.T) {
	prog := assemble(t, sample)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			core := make([]pdp7.Word, 100)
			prog.Load(core)
			text, _ := asm.Disassemble(core, 18, prog)
			assert.Equal(t, "mv 2 name line+7", text)
			_, err := asm.Assemble("t.bp", []byte(sample))
			assert.NoError(t, err)
		})
	}
	group.Wait()
}

func TestListing(t *testing.T) {
	prog := assemble(t, "title\ngo,\tlac (5)\t/ five\nn = 3\n\ttext /abcdefghijklmnopq/\na,\ta+n/\nstart go\n")
	assert.Equal(t, `    1                                           title
    2 00022 200034                              go,	lac (5)	/ five
    3     = 000003                              n = 3
    4 00023 616263 646566 677071 414243 444546  	text /abcdefghijklmnopq/
      00030 475000
    5 00031                                     a,	a+n/
    6                                           start go

Constants
      00034 000005

Symbols by name
a        000031 3
go       000022
n        000003

Symbols by value
n        000003
go       000022
a        000031 3
`, string(written(t, prog.WriteListing)))
}
