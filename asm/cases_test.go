package asm_test

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/pdp7"
)

// A testCase is one program from a file in testdata, whose README gives the format.
type testCase struct {
	name   string
	source string
	wants  map[int][]string // by line
}

func readCases(tb testing.TB) []testCase {
	tb.Helper()
	paths, err := filepath.Glob("testdata/*.txt")
	require.NoError(tb, err)
	require.NotEmpty(tb, paths)
	var cases []testCase
	for _, path := range paths {
		data, err := os.ReadFile(path)
		require.NoError(tb, err)
		for _, chunk := range strings.Split("\n"+strings.ReplaceAll(string(data), "\r\n", "\n"), "\n=== ")[1:] {
			name, body, _ := strings.Cut(chunk, "\n")
			if !strings.HasSuffix(name, "(whole)") {
				body = "a test\noctal\n" + body + "\nstart\n"
			}
			c := testCase{name: strings.TrimSuffix(filepath.Base(path), ".txt") + "/" + name, wants: map[int][]string{}}
			for i, line := range strings.Split(body, "\n") {
				parts := strings.Split(line, "\t###")
				c.source += parts[0] + "\n"
				c.wants[i+1] = parts[1:]
			}
			cases = append(cases, c)
		}
	}
	return cases
}

var wantedDiagnostic = regexp.MustCompile(`^ (error|warning) ([a-z]+)(?::(\d+))?(?: (.*))?$`)

func TestCases(t *testing.T) {
	for _, c := range readCases(t) {
		t.Run(c.name, func(t *testing.T) {
			prog, err := asm.Assemble("t.bp", []byte(c.source))
			var got asm.ErrorList
			if !errors.As(err, &got) {
				got = prog.Warnings()
			}
			_, strictErr := asm.Config{Strict: true}.Assemble(asm.Source{Name: "t.bp", Data: []byte(c.source)})
			assert.Equal(t, len(got) > 0, strictErr != nil, "strict assembly fails just when there are diagnostics")

			for line, wants := range c.wants {
				for _, want := range wants {
					if match := wantedDiagnostic.FindStringSubmatch(want); match != nil {
						got = removeDiagnostic(t, got, line, match)
					} else if assert.NoError(t, err) {
						checkWords(t, prog, line, strings.TrimSpace(want))
					}
				}
			}
			for _, e := range got {
				t.Errorf("unexpected: %v", e)
			}
			if prog != nil {
				checkRoundTrips(t, prog)
			}
		})
	}
}

func removeDiagnostic(t *testing.T, list asm.ErrorList, line int, want []string) asm.ErrorList {
	t.Helper()
	i := slices.IndexFunc(list, func(e *asm.Error) bool {
		column := strconv.Itoa(e.Pos.Column)
		return e.Pos.Line == line && e.Warning == (want[1] == "warning") && string(e.Code) == want[2] &&
			cmp.Or(want[3], column) == column && strings.Contains(e.Msg, want[4])
	})
	if i < 0 {
		t.Errorf("line %d: missing:%s", line, want[0])
		return list
	}
	return slices.Delete(list, i, i+1)
}

func checkWords(t *testing.T, prog *asm.Program, line int, want string) {
	t.Helper()
	instructions := slices.Collect(prog.Instructions())
	var got []string
	for addr, end := prog.Bounds(); addr < end; addr++ {
		if prog.Position(addr).Line != line {
			continue
		}
		if len(got) == 0 && strings.HasPrefix(want, "@") {
			got = append(got, fmt.Sprintf("@%o", addr))
		}
		word, _ := prog.Word(addr)
		text := fmt.Sprintf("%o", word)
		if slices.Contains(instructions, addr) {
			text = "*" + text
		}
		got = append(got, text)
	}
	assert.Equal(t, want, strings.Join(got, " "), "line %d: %s", line, prog.Line(asm.Position{File: "t.bp", Line: line}))
}

// contents is all that loading a program can show.
type contents struct {
	Words            map[pdp7.Addr]pdp7.Word
	First, End       pdp7.Addr
	Start            pdp7.Addr
	HasStart, Paused bool
}

func contentsOf(p *asm.Program) contents {
	c := contents{Words: map[pdp7.Addr]pdp7.Word{}, Paused: p.Paused()}
	c.First, c.End = p.Bounds()
	c.Start, c.HasStart = p.Start()
	for addr := c.First; addr < c.End; addr++ {
		if word, ok := p.Word(addr); ok {
			c.Words[addr] = word
		}
	}
	return c
}

// checkRoundTrips writes prog in every form, and reads back those that can be read.
func checkRoundTrips(t *testing.T, prog *asm.Program) {
	t.Helper()
	want := contentsOf(prog)
	source := written(t, prog.WriteSource)
	again, err := asm.Assemble("again.bp", source)
	require.NoError(t, err, "%s", source)
	require.Equal(t, want, contentsOf(again), "%s", source)

	require.NotEmpty(t, written(t, prog.WriteListing))

	if want.End > 0o20000 || want.Start >= 0o20000 {
		return
	}
	tape := written(t, prog.WriteObject)
	require.True(t, asm.IsObject(tape))
	loaded, err := asm.ReadObject("t.rim", tape)
	require.NoError(t, err)
	require.Equal(t, want, contentsOf(loaded))
	require.Equal(t, prog.Title(), loaded.Title())
}
