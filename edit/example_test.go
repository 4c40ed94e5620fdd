package edit_test

import (
	"fmt"
	"log"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/edit"
)

func ExampleFormat() {
	for _, control := range []string{"$  ,  0.  -", "$* ,  0.  -", "→  ,  0.  CR"} {
		text, err := edit.Format(control, -7563)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%q\n", text)
	}
	// Output:
	// "$    75.63-"
	// "$****75.63-"
	// "    $75.63CR"
}

func ExampleFormatField() {
	fmt.Println(edit.FormatField("$* 0.  /→  0.  ", "00125"+"00050"))
	// Output: $**1.25/   $.50 <nil>
}

func ExampleApply() {
	control, _ := charset.Parse("  , 0 -")
	data, _ := charset.Parse("0123M")
	if err := edit.Apply(control, data); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%q\n", charset.Text(control))
	// Output: " 1,234-"
}
