// Host is a program of its own, in a module of its own, that plugs its own card
// reader and tape drive into the machine. It turns CSV orders into blocked tape
// records, and reads them back into a report:
//
//	go run . < orders.csv
package main

import (
	"context"
	_ "embed"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/device"
)

//go:embed orders.bp
var source []byte

func main() {
	if err := run(os.Stdin, os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func run(orders io.Reader, report io.Writer) error {
	prog, err := asm.Assemble("orders.bp", source)
	if err != nil {
		return err
	}
	tape := new(textTape)
	m, err := buspak.New(prog, buspak.Config{
		Cards:   &csvCards{rows: csv.NewReader(orders), widths: []int{10, 5}},
		Printer: device.NewPrinter(report),
		Tapes:   map[int]device.Tape{1: tape},
	})
	if err != nil {
		return err
	}
	stop, err := m.Run(context.Background())
	if err == nil && stop.Reason != buspak.Stopped {
		err = fmt.Errorf("%v: %w", stop.At, stop.Err)
	}
	if err := errors.Join(err, m.Finish()); err != nil {
		return err
	}
	_, err = fmt.Fprintf(report, "tape: %q\n", tape.blocks)
	return err
}
