package asm

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/buspak/sdk/internal/textfile"
	"github.com/buspak/sdk/pdp7"
)

// A symbol table is text. The last line is there so that a file cut short is noticed.
//
//	BUSPAK SYMBOLS 1
//	card     001423 80
//	go       000022
//	END
const (
	symbolsMagic   = "BUSPAK SYMBOLS"
	symbolsVersion = "1"
	symbolsEnd     = "END"
	maxSymbolLine  = 4096
)

// WriteSymbols writes a symbol table that [ReadSymbols] reads back, in the order
// given: a line for each name, with its value in octal and any size in decimal.
// A symbol that no source could define is an [*Error], with nothing written.
func WriteSymbols(w io.Writer, symbols []Symbol) error {
	for _, s := range symbols {
		if !s.isWellFormed() {
			return &Error{Code: BadFormat, Msg: fmt.Sprintf("the symbol %.40q has a bad name, value or size", s.Name)}
		}
	}
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, symbolsMagic, symbolsVersion)
	writeSymbolLines(out, symbols)
	fmt.Fprintln(out, symbolsEnd)
	return out.Flush()
}

func (s Symbol) isWellFormed() bool {
	_, isName := keyOf(s.Name)
	return isName && len(s.Name) <= maxNameLength && s.Value <= pdp7.WordMask && s.Size >= 0 && s.Size <= coreSize
}

func writeSymbolLines(out *bufio.Writer, symbols []Symbol) {
	for _, s := range symbols {
		fmt.Fprintf(out, "%-8s %v", s.Name, s.Value)
		if s.Size > 0 {
			fmt.Fprintf(out, " %d", s.Size)
		}
		fmt.Fprintln(out)
	}
}

// ReadSymbols reads a symbol table, for [Config.Symbols]. The name is for
// messages. The error is an [*Error] with the code [BadFormat] or [LimitExceeded].
func ReadSymbols(name string, data []byte) ([]Symbol, error) {
	at := Position{File: name}
	fail := func(code Code, format string, args ...any) error {
		return &Error{Pos: at, Code: code, Msg: fmt.Sprintf(format, args...)}
	}
	if len(data) > maxFileSize {
		return nil, fail(LimitExceeded, "the symbol table is larger than %d MB", maxFileSize>>20)
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, fail(BadFormat, "%v", err)
	}

	var symbols []Symbol
	begun, ended := false, false
	for line := range strings.Lines(text) {
		at.Line++
		if len(line) > maxSymbolLine {
			return nil, fail(LimitExceeded, "the line is longer than %d bytes", maxSymbolLine)
		}
		switch fields := strings.Fields(line); {
		case len(fields) == 0:
		case !begun:
			if len(fields) != 3 || !strings.EqualFold(fields[0]+" "+fields[1], symbolsMagic) {
				return nil, fail(BadFormat, "this is not a symbol table, which starts with %q", symbolsMagic)
			}
			if fields[2] != symbolsVersion {
				return nil, fail(BadFormat, "the symbol table is of version %.10q, and only version %s can be read", fields[2], symbolsVersion)
			}
			begun = true
		case ended:
			return nil, fail(BadFormat, "the symbol table goes on after %s", symbolsEnd)
		case len(fields) == 1 && strings.EqualFold(fields[0], symbolsEnd):
			ended = true
		case len(symbols) == maxSymbols:
			return nil, fail(LimitExceeded, "there are more than %d symbols", maxSymbols)
		default:
			s, ok := parseSymbol(fields)
			if !ok {
				return nil, fail(BadFormat, "%.40q is not a name, an octal value and perhaps a decimal size", strings.TrimSpace(line))
			}
			symbols = append(symbols, s)
		}
	}
	if !ended {
		return nil, fail(BadFormat, "the symbol table is cut short: it has no %s line", symbolsEnd)
	}
	return slices.Clip(symbols), nil
}

func parseSymbol(fields []string) (Symbol, bool) {
	if len(fields) == 2 {
		fields = append(fields, "0")
	}
	if len(fields) != 3 {
		return Symbol{}, false
	}
	value, valueErr := strconv.ParseUint(fields[1], 8, 18)
	size, sizeErr := strconv.ParseUint(fields[2], 10, 16)
	s := Symbol{Name: strings.ToLower(fields[0]), Value: pdp7.Word(value), Size: int(size)}
	return s, valueErr == nil && sizeErr == nil && s.isWellFormed()
}
