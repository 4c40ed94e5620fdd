package sdk_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/buspak"
	"github.com/buspak/sdk/device"
)

const invoices = `invoice totals
decimal
go,	begin
	clrstr	120	line
next,	rdcrd	card	goto done
	gotosv extend
	mv	10	item	line
	mvedit	10	amount	line+10	money
	prnlin	line
	goto next
done,	stop

/ Sets amount to quantity times price.
extend,	0
	loadac	1	3	qty
	mulac	1	5	price
	depac	1	7	amount
	retfrom extend

money,	text /→  ,  0.  /
amount,	amount+7/
line,	line+120/
card,	card+80/
item = card
qty = card+10
price = card+13
start go
`

// A host assembles a program, gives it devices over any io.Reader and io.Writer,
// and runs it.
func Example() {
	prog, err := asm.Assemble("invoices.bp", []byte(invoices))
	if err != nil {
		log.Fatal(err)
	}
	deck := strings.NewReader("RIBBONS   01200350\nCORE PLANE00299500\n")
	m, err := buspak.New(prog, buspak.Config{
		Cards:   device.NewCardReader(deck),
		Printer: device.NewPrinter(os.Stdout),
	})
	if err != nil {
		log.Fatal(err)
	}
	stop, err := m.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(stop.Reason, "on line", stop.At.Pos.Line)
	// Output:
	// RIBBONS       $42.00
	// CORE PLANE $1,990.00
	// stopped on line 11
}

// A host can also use one subroutine of a program as a function.
func Example_subroutine() {
	prog, err := asm.Assemble("invoices.bp", []byte(invoices))
	if err != nil {
		log.Fatal(err)
	}
	m, err := buspak.New(prog, buspak.Config{})
	if err != nil {
		log.Fatal(err)
	}
	for label, digits := range map[string]string{"qty": "004", "price": "01250"} {
		if err := m.SetText(label, len(digits), digits); err != nil {
			log.Fatal(err)
		}
	}
	if _, err := m.Call(context.Background(), "extend"); err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Number("amount", 7))
	// Output: 5000 <nil>
}
