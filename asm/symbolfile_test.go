package asm_test

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/asm"
)

func TestSymbolTableRoundTrip(t *testing.T) {
	symbols := []asm.Symbol{{Name: "end", Value: 0o777777}, {Name: "counters", Value: 0o100, Size: 80}}
	text := string(written(t, func(w io.Writer) error { return asm.WriteSymbols(w, symbols) }))
	assert.Equal(t, "BUSPAK SYMBOLS 1\nend      777777\ncounters 000100 80\nEND\n", text)
	for _, saved := range []string{text, "\ufeff" + strings.ReplaceAll(strings.ToUpper(text), "\n", "\r\n\r\n")} {
		got, err := asm.ReadSymbols("t.sym", []byte(saved))
		require.NoError(t, err)
		assert.Equal(t, symbols, got)
	}
}

func TestBadSymbolTables(t *testing.T) {
	const head = "BUSPAK SYMBOLS 1\n"
	for text, want := range map[string]string{
		"":                               "t.sym: format: the symbol table is cut short",
		"payroll\n":                      "t.sym:1: format: this is not a symbol table",
		"BUSPAK SYMBOLS 2\nEND\n":        `t.sym:1: format: the symbol table is of version "2"`,
		head + "a 1\n":                   "t.sym:2: format: the symbol table is cut short",
		head + "END\na 1\n":              "t.sym:3: format: the symbol table goes on after END",
		head + "a 8\nEND\n":              `t.sym:2: format: "a 8" is not a name`,
		head + "a 1000000\nEND\n":        "t.sym:2: format:",
		head + "a 1 40000\nEND\n":        "t.sym:2: format:",
		head + "1a 1\nEND\n":             "t.sym:2: format:",
		head + "a\nEND\n":                "t.sym:2: format:",
		head + strings.Repeat("a", 5000): "t.sym:2: sce:",
	} {
		_, err := asm.ReadSymbols("t.sym", []byte(text))
		assert.ErrorContains(t, err, want)
	}
	err := asm.WriteSymbols(io.Discard, []asm.Symbol{{Name: "a\nEND"}})
	assert.Equal(t, asm.BadFormat, firstError(t, err).Code)
}

func TestVersion1SymbolTableOpens(t *testing.T) {
	symbols, err := asm.ReadSymbols("symbols-v1.sym", readFile(t, "testdata/formats/symbols-v1.sym"))
	require.NoError(t, err)
	assert.Equal(t, []asm.Symbol{{Name: "area", Value: 0o26, Size: 10}, {Name: "go", Value: 0o22}, {Name: "limit", Value: 0o777776}}, symbols)
}
