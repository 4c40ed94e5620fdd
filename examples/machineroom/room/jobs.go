package room

import (
	"embed"
	"io/fs"
	"slices"
	"strings"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/device"
	"github.com/buspak/sdk/examples"
)

//go:embed demos
var demos embed.FS

// A Job is an example program and the input that goes with it.
type Job struct {
	Title string

	files  fs.FS
	source string
	cards  string
	master string // records for tape 1
}

// Jobs returns the examples, in the order of the menu.
func Jobs() []Job {
	return []Job{
		{"Payroll register", examples.Files, "payroll/payroll.bp", "payroll/cards.txt", ""},
		{"Ledger: tape update", examples.Files, "ledger/ledger.bp", "ledger/cards.txt", "ledger/master.txt"},
		{"Stock: DECtape inquiries", examples.Files, "stock/stock.bp", "stock/cards.txt", ""},
		{"Savings: a conversation", demos, "demos/interest.bp", "", ""},
		{"Card to tape to punch", demos, "demos/copy.bp", "demos/copy.txt", ""},
		{"An endless count", demos, "demos/count.bp", "", ""},
	}
}

// read returns one of the job's files, or nothing if it has no such input.
func (j Job) read(name string) ([]byte, error) {
	if name == "" {
		return nil, nil
	}
	return fs.ReadFile(j.files, name)
}

// writeMaster writes a record for each line, as the ledger's "open 1 10 30" expects.
func writeMaster(tape device.Tape, text string) error {
	const blocking, length = 10, 30
	lines := strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' })
	for records := range slices.Chunk(lines, blocking) {
		block := slices.Repeat([]charset.Char{charset.TapeMark}, blocking*length)
		for i, record := range records {
			chars, err := charset.Parse(record + strings.Repeat(" ", length))
			if err != nil {
				return err
			}
			copy(block[i*length:], chars[:length])
		}
		if err := tape.WriteBlock(block); err != nil {
			return err
		}
	}
	return tape.WriteMark()
}
