package main

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
)

// writeDeck makes up a payroll deck, the same each time, sorted by department.
func writeDeck(path string, cards int) error {
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	w, r := bufio.NewWriter(f), rand.New(rand.NewPCG(1965, 1))
	syllables := strings.Fields("AN BER COR DAL EN FOR GRA HOL IS KEN LOW MAR NOR PEL RO SON TON VI WES")
	departments := min(99, cards/25+1)
	for n := range cards {
		name := ""
		for range 2 + r.IntN(3) {
			name += syllables[r.IntN(len(syllables))]
		}
		hours := []int{400, 400, 375, 0, 1 + r.IntN(399), 401 + r.IntN(220)}[r.IntN(6)]
		adjustment, sign := 0, ""
		if r.IntN(4) == 0 {
			adjustment, sign = 1+r.IntN(9000), []string{"", "-"}[r.IntN(2)]
		}
		fmt.Fprintf(w, "%05d%-20s%02d%03d%04d%02d%06d%s\n", n%99999+1, fmt.Sprintf("%s, %c.", name, 'A'+r.IntN(23)),
			int64(n)*int64(departments)/int64(cards)+1, hours, 125+r.IntN(776), r.IntN(7), adjustment, sign)
	}
	return errors.Join(w.Flush(), f.Close())
}
