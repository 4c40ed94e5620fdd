package asm

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/buspak/sdk/pdp7"
)

// WriteListing writes each source line beside its number and, in octal, the
// address and the words that it made. The constants follow, and then the symbols
// by name and by value. For a program with no source it lists the words alone.
func (p *Program) WriteListing(w io.Writer) error {
	l := lister{Program: p, out: bufio.NewWriter(w), made: make(map[place][]pdp7.Addr), defined: make(map[place]*symbol)}
	var sourceless []pdp7.Addr
	for i, c := range p.cells {
		switch addr := p.first + pdp7.Addr(i); {
		case c.kind == noWord:
		case c.kind == constantWord || p.files == nil:
			sourceless = append(sourceless, addr)
		default:
			l.made[c.at.lineOnly()] = append(l.made[c.at.lineOnly()], addr)
		}
	}
	for _, sym := range slices.Backward(p.symbols) {
		if sym.origin == label || sym.origin == parameter {
			l.defined[sym.at.lineOnly()] = sym
		}
	}

	for i, f := range p.files {
		if i > 0 {
			fmt.Fprintln(l.out)
		}
		if len(p.files) > 1 {
			fmt.Fprintf(l.out, "%s:\n", f.name)
		}
		at := place{file: int32(i)}
		for line := range strings.Lines(f.text) {
			at.line++
			l.sourceLine(at, line)
		}
	}
	if p.files == nil {
		fmt.Fprintln(l.out, p.title)
	} else if len(sourceless) > 0 {
		fmt.Fprintln(l.out, "\nConstants")
	}
	l.words("", sourceless, "")
	l.symbolTables()
	return l.out.Flush()
}

func (p place) lineOnly() place { return place{file: p.file, line: p.line} }

type lister struct {
	*Program
	out     *bufio.Writer
	made    map[place][]pdp7.Addr // by line
	defined map[place]*symbol     // by line
}

const wordsPerRow = 5 // the longest instruction

// row puts the source at column 48, a tab stop, so that its own tabs line up.
func (l *lister) row(number, addr, words, source string) {
	row := fmt.Sprintf("%5s %5s %-34s  %s", number, addr, words, source)
	fmt.Fprintln(l.out, strings.TrimRight(row, " \t\n"))
}

func (l *lister) sourceLine(at place, line string) {
	number := fmt.Sprint(at.line)
	switch sym := l.defined[at]; {
	case len(l.made[at]) > 0:
		l.words(number, l.made[at], line)
	case sym == nil:
		l.row(number, "", "", line)
	case sym.origin == label:
		l.row(number, pdp7.Addr(sym.value).String(), "", line)
	default:
		l.row(number, "=", sym.value.String(), line)
	}
}

func (l *lister) words(number string, addrs []pdp7.Addr, source string) {
	for len(addrs) > 0 {
		var words []string
		for n := 0; n < min(len(addrs), wordsPerRow) && addrs[n] == addrs[0]+pdp7.Addr(n); n++ {
			w, _ := l.Word(addrs[n])
			words = append(words, w.String())
		}
		l.row(number, addrs[0].String(), strings.Join(words, " "), source)
		addrs, number, source = addrs[len(words):], "", ""
	}
}

func (l *lister) symbolTables() {
	symbols := l.Symbols()
	if len(symbols) == 0 {
		return
	}
	fmt.Fprintln(l.out, "\nSymbols by name")
	writeSymbolLines(l.out, symbols)
	slices.SortStableFunc(symbols, func(a, b Symbol) int { return cmp.Compare(a.Value, b.Value) })
	fmt.Fprintln(l.out, "\nSymbols by value")
	writeSymbolLines(l.out, symbols)
}
