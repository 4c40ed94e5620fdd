package sdk_test

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/device"
)

//go:embed examples/invoice/invoice.bp
var invoice []byte

func runJob(ctx context.Context, source []byte, deck io.Reader) (buspak.Stop, error) {
	prog, err := asm.Assemble("job.bp", source)
	if err != nil {
		return buspak.Stop{}, err
	}
	m, err := buspak.New(prog, buspak.Config{Cards: device.NewCardReader(deck), Printer: device.NewPrinter(os.Stdout)})
	if err != nil {
		return buspak.Stop{}, err
	}
	return m.Run(ctx)
}

// A host assembles a program, gives it devices over any io.Reader and io.Writer,
// and runs it.
func Example() {
	deck := strings.NewReader("RIBBONS   0120350\nPAPER TAPE1500895\n")
	stop, err := runJob(context.Background(), invoice, deck)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(stop.Reason, "on line", stop.At.Pos.Line)
	// Output:
	// RIBBONS        $42.00
	// PAPER TAPE  $1,342.50
	// TOTAL       $1,384.50
	// stopped on line 17
}

// A host can also use one subroutine of a program as a function.
func Example_subroutine() {
	prog, err := asm.Assemble("invoice.bp", invoice)
	if err != nil {
		log.Fatal(err)
	}
	m, err := buspak.New(prog, buspak.Config{})
	if err != nil {
		log.Fatal(err)
	}
	if err := errors.Join(m.SetNumber("qty", 3, 4), m.SetNumber("price", 4, 1250)); err != nil {
		log.Fatal(err)
	}
	if _, err := m.Call(context.Background(), "extend"); err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Number("amount", 7))
	// Output: 5000 <nil>
}
