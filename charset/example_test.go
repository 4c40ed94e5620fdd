package charset_test

import (
	"fmt"
	"log"
	"slices"

	"golang.org/x/text/transform"

	"github.com/buspak/sdk/charset"
)

func ExampleParse() {
	field, err := charset.Parse("12l")
	if err != nil {
		log.Fatal(err)
	}
	units := field[2]
	fmt.Println(charset.Text(field), units.Digit(), units.Zone() == charset.MinusZone)
	// Output: 12L 3 true
}

func ExampleCompare() {
	var fields [][]charset.Char
	for _, text := range []string{"A1", "1A", "AB", "A "} {
		field, _ := charset.Parse(text)
		fields = append(fields, field)
	}
	slices.SortFunc(fields, charset.Compare)
	fmt.Println(fields)
	// Output: [[A  ] [A B] [A 1] [1 A]]
}

func ExampleChar_Punches() {
	dollar, _ := charset.FromRune('$')
	fmt.Println(dollar.Punches(), dollar.Punches().Rows())
	// Output: 11-3-8 [11 3 8]
}

func ExamplePack() {
	field, _ := charset.Parse("PAY1")
	words := make([]uint32, 2)
	charset.Pack(words, field)
	fmt.Printf("%06o\n", words)
	// Output: [476130 010000]
}

func Example_paperTape() {
	tape, err := charset.FIODEC.NewEncoder().Bytes([]byte("a+1\n"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%03o\n", tape)

	tape[2] ^= 0o200
	_, err = charset.FIODEC.NewDecoder().Bytes(tape)
	fmt.Println(err)
	// Output:
	// [061 274 054 272 001 277]
	// offset 2: FIO-DEC code 254 has the wrong parity
}

// This shows what the Model 28 puts on paper for characters that it lacks.
func Example_teletype() {
	paper := transform.Chain(charset.SpelledTeletype.NewEncoder(), charset.Teletype.NewDecoder())
	text, _, err := transform.String(paper, "pay[1] = $5")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(text)
	// Output: PAY$(1$) $: $S5
}
