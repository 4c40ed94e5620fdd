package asm_test

import (
	"bytes"
	"errors"
	"fmt"
	"log"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/pdp7"
)

const lister = `list a deck
decimal
go,	begin
	clrstr	120	line
next,	rdcrd	line	goto done
	prnlin	line
	goto next
done,	stop
line,	line+120/
start go
`

func ExampleAssemble() {
	prog, err := asm.Assemble("list.bp", []byte(lister))
	if err != nil {
		log.Fatal(err)
	}
	line, _ := prog.Lookup("line")
	fmt.Printf("%s: line is %d words at %o\n", prog.Title(), line.Size, line.Value)
	// Output: list a deck: line is 120 words at 35
}

func ExampleErrorList() {
	_, err := asm.Assemble("bad.bp", []byte("mistakes\nfirst,\tmv 3 first\nstart frist\n"))
	if list, ok := errors.AsType[asm.ErrorList](err); ok {
		for _, e := range list {
			fmt.Println(e)
		}
	}
	// Output:
	// bad.bp:2:8: operand: mv has 2 of its 3 operands; the form is "mv N FROM TO"
	// bad.bp:3:7: ust: the start address frist is not defined; did you mean first?
}

// An overlay is assembled against the symbols of the program that it joins.
func ExampleConfig_Assemble() {
	main, err := asm.Assemble("list.bp", []byte(lister))
	if err != nil {
		log.Fatal(err)
	}
	config := asm.Config{Strict: true, Symbols: main.Symbols()}
	overlay, err := config.Assemble(asm.Source{Name: "punch.bp", Data: []byte("punch instead\nnext+3/\tpuncrd line\nstart go\n")})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(overlay.Bounds())
	// Output: 00031 00033
}

func ExampleDisassemble() {
	prog, err := asm.Assemble("list.bp", []byte(lister))
	if err != nil {
		log.Fatal(err)
	}
	core := make([]pdp7.Word, 8192)
	prog.Load(core)
	for addr := range prog.Instructions() {
		text, _ := asm.Disassemble(core, addr, prog)
		fmt.Printf("%-13v %-7s %s\n", prog.Position(addr), prog.Label(addr), text)
	}
	// Output:
	// list.bp:3:5   go      begin
	// list.bp:4:2   go+1    clrstr 120 line
	// list.bp:5:7   next    rdcrd line
	// list.bp:5:18  next+2  goto done
	// list.bp:6:2   next+3  prnlin line
	// list.bp:7:2   next+5  goto next
	// list.bp:8:7   done    stop
}

func ExampleReadObject() {
	prog, err := asm.Assemble("list.bp", []byte(lister))
	if err != nil {
		log.Fatal(err)
	}
	var tape bytes.Buffer
	if err := prog.WriteObject(&tape); err != nil {
		log.Fatal(err)
	}
	loaded, err := asm.ReadObject("list.rim", tape.Bytes())
	if err != nil {
		log.Fatal(err)
	}
	first, end := loaded.Bounds()
	fmt.Println(loaded.Title(), first, end)
	// Output: list a deck 00022 00225
}
