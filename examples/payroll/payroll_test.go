// These tests of payroll.bp are meant to be copied.
package payroll_test

import (
	"flag"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/buspak/sdk/buspak/buspaktest"
	"github.com/buspak/sdk/buspak/cover"
)

// The shortest test: call one subroutine, and look at one field.
func TestOvertime(t *testing.T) {
	m := buspaktest.Load(t, "payroll.bp")
	m.Run() // with no cards, it sets up its constants and stops
	m.SetNumber("hours", 3, 450)
	m.SetNumber("rate", 4, 250)
	m.Call("pay")
	assert.EqualValues(t, 11875, m.Number("gross", 7))
}

// A week is one employee's card. Hours are in tenths, and money is in cents.
type week struct{ hours, rate, dependants, adjustment int64 }

type slip struct{ gross, tax, net int64 }

// pay runs the program's subroutine of that name.
func pay(m *buspaktest.Machine, w week) slip {
	m.SetNumber("hours", 3, w.hours)
	m.SetNumber("rate", 4, w.rate)
	m.SetNumber("deps", 2, w.dependants)
	m.SetNumber("adjust", 6, max(w.adjustment, -w.adjustment))
	m.SetText("adjsgn", 1, map[bool]string{true: "-"}[w.adjustment < 0])
	m.Call("pay")
	return slip{m.Number("gross", 7), m.Number("tax", 7), m.Number("net", 7)}
}

// Machines loaded through config catch the silent mistakes, and share one profile.
var config = buspaktest.Config{Checks: true, Coverage: new(cover.Profile)}

// Between them, these tests must execute every line and take every branch both ways.
func TestPayroll(t *testing.T) {
	t.Run("rules", testRules)
	t.Run("stub", testStub)
	t.Run("report", testReport)
	onlySome := strings.Contains(flag.Lookup("test.run").Value.String()+flag.Lookup("test.skip").Value.String(), "/")
	if !onlySome && !config.Coverage.Summary().Complete() {
		assert.NoError(t, config.Coverage.WriteText(t.Output()))
		t.Error("payroll.bp is not wholly covered")
	}
}

func testRules(t *testing.T) {
	for name, tc := range map[string]struct {
		week week
		want slip
	}{
		"tax is 14%":                     {week{hours: 400, rate: 250}, slip{10000, 1400, 8600}},
		"overtime is time and a half":    {week{hours: 500, rate: 200}, slip{11000, 1540, 9460}},
		"half a cent rounds up":          {week{hours: 1, rate: 125}, slip{13, 2, 11}},
		"each dependant frees $13":       {week{hours: 400, rate: 250, dependants: 2}, slip{10000, 1036, 8964}},
		"tax is never negative":          {week{hours: 100, rate: 200, dependants: 2}, slip{2000, 0, 2000}},
		"an adjustment is not taxed":     {week{hours: 400, rate: 250, adjustment: 500}, slip{10000, 1400, 9100}},
		"a deduction can exceed the pay": {week{adjustment: -7365}, slip{0, 0, -7365}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			m := config.Load(t, "payroll.bp")
			m.Run()
			assert.Equal(t, tc.want, pay(m, tc.week))
		})
	}
}

// With pay stubbed, this is a test of the totals alone.
func testStub(t *testing.T) {
	m := config.Load(t, "payroll.bp")
	m.SetCards(
		"00001FIRST               01",
		"00002SECOND              01",
		"00003THIRD               02",
	)
	stub := m.Stub("pay", func() int {
		m.SetNumber("gross", 7, 10000)
		m.SetNumber("tax", 7, 1000)
		m.SetNumber("net", 7, 9000)
		return 0
	})
	m.Run()
	assert.Equal(t, 3, stub.Calls())
	assert.Regexp(t, `DEPARTMENT +01 +\$ +200.00 +\$ +20.00 +\$180.00`, m.Printed())
	assert.Regexp(t, `GRAND TOTAL +\$ +300.00 +\$ +30.00 +\$270.00`, m.Printed())
}

func testReport(t *testing.T) {
	cards, err := os.ReadFile("cards.txt")
	require.NoError(t, err)
	m := config.Load(t, "payroll.bp")
	m.SetCards(string(cards))
	m.Run()
	buspaktest.Golden(t, "report.txt", m.Printed())
}

// Try it with: go test -fuzz Pay ./examples/payroll
func FuzzPay(f *testing.F) {
	f.Add(uint16(450), uint16(250), uint8(1), int32(-300))
	f.Add(uint16(999), uint16(9999), uint8(99), int32(999999))
	f.Fuzz(func(t *testing.T, hours, rate uint16, dependants uint8, adjustment int32) {
		w := week{int64(hours % 1000), int64(rate % 10000), int64(dependants % 100), int64(adjustment % 1000000)}
		gross := (w.hours*w.rate+5)/10 + (max(w.hours-400, 0)*w.rate*5+50)/100
		tax := (max(gross-1300*w.dependants, 0)*14 + 50) / 100

		m := buspaktest.Config{Checks: true}.Load(t, "payroll.bp")
		m.Run()
		assert.Equal(t, slip{gross, tax, gross - tax + w.adjustment}, pay(m, w), "%+v", w)
	})
}
