package zoned

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/charset"
)

func TestWriteAgreesWithFmt(t *testing.T) {
	r := rand.New(rand.NewPCG(1965, 35))
	numbers := []int64{Max}
	for power := int64(1); power < Max; power *= 10 {
		numbers = append(numbers, power-1, power, power+r.Int64N(power))
	}
	for _, n := range numbers {
		for length := 1; length <= 16; length++ {
			all := fmt.Sprintf("%0*d", length, n)
			for _, signed := range []int64{n, -n} { // the sign is the one given, whatever that of n
				for zone, minus := range map[charset.Zone]bool{charset.PlusZone: false, charset.MinusZone: true} {
					want, err := charset.Parse(all[len(all)-length:])
					require.NoError(t, err)
					want[length-1] = want[length-1].WithZone(zone)
					got := make([]charset.Char, length)
					require.Equal(t, len(all) > length, Write(got, signed, minus), "%d in %d", signed, length)
					require.Equal(t, want, got, "%d in %d", signed, length)
				}
			}
		}
	}
}
