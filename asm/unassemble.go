package asm

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/buspak/sdk/internal/isa"
	"github.com/buspak/sdk/pdp7"
)

// FromCore makes a program of a copy of words, loaded from address first on, with
// no start address. That lets a range of core be written as source or as an
// object tape. The error is an [*Error], if the words do not fit in 32K or the
// title is over 4,096 bytes.
func FromCore(title string, first pdp7.Addr, words []pdp7.Word) (*Program, error) {
	if int(first)+len(words) > coreSize {
		return nil, &Error{Code: LimitExceeded, Msg: fmt.Sprintf("%d words from %o octal on do not fit in the largest core", len(words), first)}
	}
	if len(title) > maxTitleLength {
		return nil, &Error{Code: LimitExceeded, Msg: fmt.Sprintf("the title is longer than %d bytes", maxTitleLength)}
	}
	if len(words) == 0 {
		first = 0 // as for any other empty program
	}
	p := &Program{title: title, first: first, words: make([]pdp7.Word, len(words)), cells: make([]cell, len(words))}
	for i, w := range words {
		p.words[i], p.cells[i].kind = w&pdp7.WordMask, dataWord
	}
	p.findRuns()
	return p, nil
}

// WriteSource disassembles the program, as source in octal that assembles to the
// same words, bounds and start block. It keeps the program's labels. Where there
// are none, it makes them up for the addresses that instructions name, and reads
// every word that it can as an instruction.
func (p *Program) WriteSource(w io.Writer) error {
	labels := p.sourceLabels()
	d := disassembler{prog: p, asSource: true, label: func(addr pdp7.Addr) string { return labels[addr] }}
	out := bufio.NewWriter(w)
	title := strings.Join(strings.FieldsFunc(strings.ToValidUTF8(p.title, "?"), func(r rune) bool { return r <= ' ' || r == 0x7f }), " ")
	if strings.TrimSpace(title) == "" {
		title = "disassembly"
	}
	first, end := p.Bounds()
	fmt.Fprintf(out, "%s\noctal\nanelex\n%o/\n", title, first)

	tag := func(addr pdp7.Addr) string {
		if labels[addr] == "" {
			return ""
		}
		return labels[addr] + ","
	}
	for addr := first; addr < end; {
		if p.cellAt(addr).kind == noWord {
			n := pdp7.Addr(1)
			for addr+n < end && p.cellAt(addr+n).kind == noWord && labels[addr+n] == "" {
				n++
			}
			fmt.Fprintf(out, "%s\t.+%o/\n", tag(addr), n)
			addr += n
			continue
		}
		fields := p.sourceFields(&d, addr)
		line := tag(addr) + "\t" + fields[0]
		for i, field := range fields[1:] {
			if t := tag(addr + 1 + pdp7.Addr(i)); t != "" {
				line += "\n" + t
			}
			line += "\t" + field
		}
		fmt.Fprintf(out, "%s\t/ %v\n", line, addr)
		addr += pdp7.Addr(len(fields))
	}
	fmt.Fprintln(out, p.startLine(labels[p.start]))
	return out.Flush()
}

// sourceFields spells the instruction or the data word at addr.
func (p *Program) sourceFields(d *disassembler, addr pdp7.Addr) []string {
	const longest = 5
	i, n := int(addr-p.first), 1
	if p.files != nil && p.cells[i].kind != instructionWord {
		return []string{d.octal(p.words[i])}
	}
	for n < longest && i+n < len(p.cells) && p.cells[i+n].kind != noWord {
		n++
	}
	return d.instruction(p.words[i:i+n], addr)
}

// sourceLabels chooses the labels of a disassembly.
func (p *Program) sourceLabels() map[pdp7.Addr]string {
	labels := make(map[pdp7.Addr]string)
	first, end := p.Bounds()
	if p.files != nil {
		for _, sym := range p.outlined().places {
			if sym.value >= pdp7.Word(first) && sym.value < pdp7.Word(end) {
				labels[pdp7.Addr(sym.value)] = sym.name
			}
		}
		return labels
	}
	name := func(addr pdp7.Addr) string {
		if addr >= first && addr < end {
			labels[addr] = fmt.Sprintf("a%o", addr)
		}
		return ""
	}
	d := disassembler{prog: p, asSource: true, label: name}
	for addr := first; addr < end; addr++ {
		// A small number is more often data than a method 2 call.
		if w, ok := p.Word(addr); ok && !isa.IsCall(w) {
			addr += pdp7.Addr(len(p.sourceFields(&d, addr)) - 1)
		}
	}
	if p.hasStart {
		name(p.start)
	}
	return labels
}
