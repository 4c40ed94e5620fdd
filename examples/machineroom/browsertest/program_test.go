package browsertest

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const payroll = "../../payroll/"

// payrollLine returns the number of the payroll's first line that has text.
func payrollLine(t *testing.T, text string) int {
	t.Helper()
	lines := strings.Split(readFile(t, payroll+"payroll.bp"), "\n")
	i := slices.IndexFunc(lines, func(line string) bool { return strings.Contains(line, text) })
	require.GreaterOrEqual(t, i, 0, text)
	return i + 1
}

func marked(class string, line int) string {
	return fmt.Sprintf(`#marks .%s[data-line="%d"]`, class, line)
}

func TestPayroll(t *testing.T) {
	p := open(t)
	want := readFile(t, payroll+"report.txt")
	p.click("#run")
	p.waitForStatus("STOP")
	assert.Equal(t, strings.Split(want, "\f")[1:], p.texts(".sheet"))
	assert.Equal(t, want, p.download("#save-report", "report.txt"))
	assert.Equal(t, "120 of 120 cards read", p.text("#cards-read"))

	// After a STOP the lights have the next address, in the same lamps as the program counter.
	lit := func(bank string) []bool { return eval[[]bool](p, "$$(%s).map(e => e.matches('.lit'))", bank+" i") }
	assert.Equal(t, lit("#address"), lit("#lights"))
	assert.Contains(t, lit("#lights"), true)

	p.click("#page-back")
	p.waitUntil("$('#page').value === '2'")
	assert.Empty(t, eval[[]string](p, "performance.getEntriesByType('resource').map(e => e.name).filter(url => !url.startsWith(%s))", siteURL))
}

func TestMendAnAssemblyError(t *testing.T) {
	p := open(t)
	line := payrollLine(t, "addac\t4\t7\ttax")
	p.caretAfter("addac\t4\t7\ttax")
	p.press(strings.Repeat(kb.Backspace, len("\ttax")))
	p.waitForStatus(fmt.Sprintf("does not assemble: see line %d.", line))
	p.waitFor(marked("error", line))
	assert.Contains(t, p.text("#problems"), fmt.Sprintf("Line %d, error", line))
	p.waitFor("#run[aria-disabled=true]")

	p.click("#problems button") // to the start of the line
	p.press(kb.End + kb.Tab + "tax")
	p.waitUntil("$('#problems').children.length === 0")
	assert.Equal(t, readFile(t, payroll+"payroll.bp"), p.download("#save-source", "payroll.bp"))
	p.click("#run")
	p.waitForStatus("STOP")
	assert.Equal(t, readFile(t, payroll+"report.txt"), p.download("#save-report", "report.txt"))
}

func TestBreakpointAndStepBack(t *testing.T) {
	p := open(t)
	line := payrollLine(t, "depac\t1\t7\tgross")
	p.clickLineNumber(line)
	p.waitForText("#breakpoints", fmt.Sprint(line))
	p.click("#run")
	p.waitForStatus(fmt.Sprintf("Breakpoint at line %d.", line))
	p.click("#continue")
	p.waitForText("#cards-read", "2 of 120")
	p.waitForStatus("Breakpoint")
	p.waitFor(marked("current", line))

	// The second card has 40 hours at $8.63, and the first has no hours.
	const gross, accumulator = "[data-name=gross] span", "#registers tr:first-child td:nth-of-type(1)"
	assert.Equal(t, "+34520", p.text(accumulator))
	p.click("#step")
	p.waitFor(marked("current", line+1))
	assert.Equal(t, "003452?", p.text(gross))
	assert.Equal(t, []string{"3452"}, p.texts("#fields mark, #registers mark"))

	p.click("#stepBack")
	p.waitFor(marked("current", line))
	assert.Equal(t, "000000?", p.text(gross))
	p.click("#stepBack")
	p.waitFor(marked("current", line-1))
	assert.Equal(t, "+345200", p.text(accumulator+" mark"))

	p.clickLineNumber(line)
	p.click("#continue")
	p.waitForStatus("STOP")
	assert.Equal(t, readFile(t, payroll+"report.txt"), p.download("#save-report", "report.txt"))
}

func TestBreakpointOnTheFirstInstruction(t *testing.T) {
	p := open(t)
	line := payrollLine(t, "begin")
	p.clickLineNumber(line)
	p.click("#run")
	p.waitFor("[data-state=paused], [data-state=stopped]")
	assert.Equal(t, fmt.Sprintf("Breakpoint at line %d.", line), p.text("#status"))
}

func TestTypein(t *testing.T) {
	p := open(t)
	p.choose("Savings", "interest.bp")
	p.click("#run")
	p.waitForStatus("for an answer")
	assert.Equal(t, "keys", p.focused())
	p.press("Ada" + kb.Enter)
	p.waitForText("#typed", "DOLLARS?")
	p.press("100" + kb.Enter)
	p.waitForStatus("STOP")
	assert.Contains(t, p.text("#typed"), "YOUR NAME? ADA\nGOOD DAY, ADA\n")
	assert.Regexp(t, `\$104\.00\s+\$108\.16\s+\$112\.49\s+\$116\.99\s+\$121\.67\n$`, p.text("#typed"))
}

func TestAnotherProgramKeepsTheEdits(t *testing.T) {
	p := open(t)
	p.caretAfter("weekly")
	p.press("!")
	p.choose("Ledger", "ledger.bp")
	p.choose("Payroll", "payroll.bp")
	assert.Contains(t, p.value("#source"), "weekly! payroll")
}
