package decimal_test

import (
	"fmt"
	"log"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/decimal"
)

// Pay for 37.5 hours at $2.97, rounded to the cent and stored in seven columns.
func Example() {
	tenths, _ := decimal.New(375)
	cents, _ := decimal.New(297)
	pay, overflow := tenths.Mul(cents)
	pay = pay.ShiftRightRound(1)

	field := make([]charset.Char, 7)
	decimal.Store(field, pay)
	fmt.Println(pay, overflow, charset.Text(field))
	// Output: +11138 false 001113H
}

func ExampleLoad() {
	field, err := charset.Parse("012L") // L is a 3 under the minus zone
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(decimal.Load(field))
	// Output: -123 false
}

func ExampleValue_Add() {
	largest, _ := decimal.New(decimal.Max)
	three, _ := decimal.New(3)
	fmt.Println(largest.Add(three))
	// Output: +2 true
}
