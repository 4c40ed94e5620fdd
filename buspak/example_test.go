package buspak_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/device"
)

func load(source string, config buspak.Config) *buspak.Machine {
	prog, err := asm.Assemble("example.bp", []byte(source))
	if err != nil {
		log.Fatal(err)
	}
	m, err := buspak.New(prog, config)
	if err != nil {
		log.Fatal(err)
	}
	return m
}

// A front end runs slices of steps, and stays in charge while TYPEIN waits.
func ExampleMachine_Step() {
	var keyboard device.Keyboard
	m := load(`echo
decimal
go,	typein	10 word
	type	2 word
	stop
word,	word+10/
start go
`, buspak.Config{Teleprinter: device.NewTeleprinter(&keyboard, os.Stdout)})

	for {
		stop, err := m.Step(10_000)
		switch {
		case err != nil:
			log.Fatal(err)
		case errors.Is(stop.Err, device.ErrNoKey):
			fmt.Println("line", stop.At.Pos.Line, "is waiting")
			fmt.Fprintln(&keyboard, "hi")
		case stop.Reason == buspak.Stopped:
			return
		}
	}
	// Output:
	// line 3 is waiting
	// HI
}

func ExampleMachine_StepBack() {
	m := load(`powers of ten
decimal
go,	loadac	1 1 one
loop,	depac	1 3 n
	shftl	1 1
	goto loop
one,	1
n,	n+3/
start go
`, buspak.Config{History: 100})

	if err := m.Watch("n", 3); err != nil {
		log.Fatal(err)
	}
	for range 3 {
		if _, err := m.Run(context.Background()); err != nil {
			log.Fatal(err)
		}
	}
	fmt.Println(m.Number("n", 3))
	m.StepBack()
	fmt.Println(m.Number("n", 3))
	fmt.Println("next:", m.Next())
	// Output:
	// 100 <nil>
	// 10 <nil>
	// next: depac AC=1 N=3 TO=00037
}

func ExampleFault() {
	m := load("no OPEN\ngo,\trewind 1\nstart go\n", buspak.Config{})
	_, err := m.Run(context.Background())
	if fault, ok := errors.AsType[*buspak.Fault](err); ok && errors.Is(err, buspak.TUD) {
		fmt.Println("line", fault.At.Pos.Line, "-", fault.Err)
	}
	// Output: line 2 - TUD: tape 1 has had no OPEN
}
