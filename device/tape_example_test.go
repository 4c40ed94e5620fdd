package device_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/device"
)

func ExampleOpenTape() {
	tape, err := device.ImageConfig{ReadOnly: true}.OpenTape("testdata/formats/tape.tap")
	if err != nil {
		log.Fatal(err)
	}
	block := make([]charset.Char, device.MaxTapeBlock)
	for {
		switch n, err := tape.ReadBlock(block); {
		case err == nil:
			fmt.Println(n, "characters")
		case errors.Is(err, device.ErrParity):
			fmt.Println(n, "suspect characters")
		case errors.Is(err, device.ErrTapeMark):
			fmt.Println("tape mark")
		case errors.Is(err, io.EOF):
			fmt.Println("closed:", tape.Close())
			return
		default:
			log.Fatal(err)
		}
	}
	// Output:
	// 64 characters
	// 3 characters
	// tape mark
	// 2 suspect characters
	// tape mark
	// closed: <nil>
}

// A host with no file system moves images in and out as bytes.
func ExampleMemTape() {
	var tape device.MemTape
	if err := errors.Join(tape.WriteBlock([]charset.Char{1, 2, 3}), tape.WriteMark()); err != nil {
		log.Fatal(err)
	}
	var image bytes.Buffer
	if _, err := tape.WriteTo(&image); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("% x\n", image.Bytes())

	image.Truncate(14)
	_, err := tape.ReadFrom(&image)
	if damage, ok := errors.AsType[*device.ImageError](err); ok {
		fmt.Println(damage.Offset, damage.Reason)
	}
	// Output:
	// 03 00 00 00 01 02 03 00 03 00 00 00 00 00 00 00
	// 12 cut short in a record length
}

func ExampleOpenDECtape() {
	dir, err := os.MkdirTemp("", "reels")
	if err != nil {
		log.Fatal(err)
	}
	path := filepath.Join(dir, "stock.dt")

	reel, err := device.OpenDECtape(path)
	if err != nil {
		log.Fatal(err)
	}
	// The two blocks reach the file together or not at all.
	err = errors.Join(
		reel.WriteBlock(1, &device.Block{0o616263}),
		reel.WriteBlock(2, &device.Block{0o010203}),
		reel.Sync())

	var block device.Block
	if err := errors.Join(err, reel.ReadBlock(2, &block), reel.Close(), os.RemoveAll(dir)); err != nil {
		log.Fatal(err)
	}
	fmt.Println(block[:2])
	// Output: [010203 000000]
}

func ExampleMemDECtape() {
	var reel device.MemDECtape
	fmt.Println(reel.WriteBlock(1, &device.Block{7}))
	reel.ReadOnly = true
	fmt.Println(reel.WriteBlock(1, &device.Block{8}))
	fmt.Println(reel.WriteTo(io.Discard))
	// Output:
	// <nil>
	// write protected
	// 591872 <nil>
}
