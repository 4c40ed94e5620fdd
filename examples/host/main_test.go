package main

import (
	"errors"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/buspak/sdk/buspak"
)

func TestOrders(t *testing.T) {
	orders, err := os.ReadFile("orders.csv")
	if err != nil {
		t.Fatal(err)
	}
	var report strings.Builder
	if err := run(strings.NewReader(string(orders)), &report); err != nil {
		t.Fatal(err)
	}
	padding := strings.Repeat("`", 15) // a record of tape marks fills out the last block
	want := `RIBBONS      $3.50
TAPE, 7CH   $29.95
CARDS         $.05
tape: ["RIBBONS   00350TAPE, 7CH 02995" "CARDS     00005` + padding + `" ""]
`
	if report.String() != want {
		t.Errorf("got\n%swant\n%s", &report, want)
	}
}

func TestABadRowIsAMisreadCard(t *testing.T) {
	for row, cause := range map[string]string{"€uro,00001": "'€'", "paper tape reader,00001": "over 10 columns"} {
		err := run(strings.NewReader(row), io.Discard)
		if !errors.Is(err, buspak.RIC) || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v", row, err)
		}
	}
}
