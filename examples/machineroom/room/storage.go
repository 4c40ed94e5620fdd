package room

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/buspak/sdk/asm"
	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/pdp7"
)

// A field is a labelled run of characters in core.
type field struct {
	name       string
	first, end int
	part       bool // of the last field that is not
}

// fieldsOf finds the areas that a program reserves, as by "card, card+80/", and
// the parts that it names in them, as by "name = card+5". A part is taken to reach
// to the next one.
func fieldsOf(program *asm.Program) (fields []field) {
	symbols := program.Symbols()
	slices.SortStableFunc(symbols, func(a, b asm.Symbol) int {
		return cmp.Or(cmp.Compare(a.Value, b.Value), cmp.Compare(b.Size, a.Size))
	})
	var area field
	for _, s := range symbols {
		at := int(s.Value)
		switch {
		case s.Size > 0:
			area = field{name: s.Name, first: at, end: at + s.Size}
			fields = append(fields, area)
		// Label passes over a plain number that happens to fall in the area.
		case at < area.end && (at == area.first || program.Label(pdp7.Addr(at)) == s.Name):
			for i := len(fields) - 1; fields[i].part && fields[i].end > at; i-- {
				if fields[i].first < at {
					fields[i].end = at
				}
			}
			fields = append(fields, field{name: s.Name, first: at, end: area.end, part: true})
		}
	}
	return fields
}

// Storage is the registers and fields, as text.
type Storage struct {
	Registers []Register `json:"registers"` // 1 to 15
	Fields    []Field    `json:"fields"`
}

// A Register is all that share one number.
type Register struct {
	Accumulator string `json:"accumulator"`
	Overflow    bool   `json:"overflow"`
	Index       int    `json:"index"`
	Counter     int    `json:"counter"`
	Switch      bool   `json:"switch"`
}

// A Field has '·' for each word in which nothing has been stored.
type Field struct {
	Name string `json:"name"`
	Part bool   `json:"part"`
	Text string `json:"text"`

	// Value spells out a number whose sign is over its last digit: "12L" is "-123".
	Value string `json:"value"`
}

var signedNumber = regexp.MustCompile(`^[0-9]+[?A-I!J-R]$`)

func (r *Room) storage() (s Storage) {
	if r.machine == nil {
		return s
	}
	regs := r.machine.Registers()
	for n := 1; n < len(regs.Accumulator); n++ {
		sign, value := "+", regs.Accumulator[n]
		if value.Negative() {
			sign, value = "-", value.Neg()
		}
		s.Registers = append(s.Registers, Register{
			Accumulator: sign + strconv.FormatInt(value.Int64(), 10),
			Overflow:    regs.Overflow[n],
			Index:       regs.Index[n].Int(),
			Counter:     int(regs.Counter[n]),
			Switch:      regs.ProgramSwitch[n],
		})
	}
	core := r.machine.CPU().Core
	for _, f := range r.fields {
		text := make([]rune, f.end-f.first)
		for i, word := range core[f.first:f.end] {
			if text[i] = '·'; word != 0 {
				text[i] = rune(charset.Of(word).ASCII())
			}
		}
		view := Field{Name: f.name, Part: f.part, Text: string(text)}
		if signedNumber.MatchString(view.Text) {
			if n, err := r.machine.Number(f.name, len(text)); err == nil {
				view.Value = fmt.Sprintf("%+d", n)
			}
		}
		s.Fields = append(s.Fields, view)
	}
	return s
}
