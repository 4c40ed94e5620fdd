package isa_test

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/internal/reference"
)

// instructionRow matches "| op-code | `form` | what it does | page |".
var instructionRow = regexp.MustCompile("(?m)^\\| ([0-7]+) \\| `([^`]+)` \\| \\S.* \\| (\\d+) \\|\r?$")

func TestReferenceHasOneRowForEachInstruction(t *testing.T) {
	page, err := os.ReadFile("../../docs/instructions.md")
	require.NoError(t, err)
	var rows, want []string
	for _, cells := range instructionRow.FindAllStringSubmatch(string(page), -1) {
		rows = append(rows, strings.Join(cells[1:], ", "))
	}
	for _, in := range isa.Table {
		want = append(want, fmt.Sprintf("%o, %s, %d", uint32(in.Op), in.Form(), in.Page))
	}
	require.Len(t, want, 97)
	assert.ElementsMatch(t, want, rows)
}

func TestTableMatchesTheManualsList(t *testing.T) {
	want := strings.Split(strings.TrimSpace(string(reference.Read(t, "spec/instructions.tsv"))), "\n")[1:]
	var got []string
	for _, in := range isa.Table {
		mnemonic, operands, ok := strings.Cut(strings.ToUpper(in.Form()), " ")
		if !ok {
			operands = "-"
		}
		got = append(got, fmt.Sprintf("%v\t%s\t%s\t%d", in.Op, mnemonic, strings.Replace(operands, "GOTO INST", "GOTO", 1), in.Page))
	}
	assert.Equal(t, want, got)
}
