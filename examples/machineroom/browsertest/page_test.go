package browsertest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAnEndlessLoop(t *testing.T) {
	p := open(t)
	p.choose("An endless", "count.bp")
	p.click("#run")
	p.waitForStatus("Running")
	p.focus("#keys")
	p.press(kb.Enter) // an INQUIRY
	p.waitForText("#typed", "SO FAR")
	p.click("#stop")
	p.waitForStatus("Stopped by the operator")
	p.click("#continue")
	p.waitForStatus("Running")
	p.click("#switches :nth-child(4)") // sense switch 1
	p.waitForStatus("STOP")
}

func TestAHundredThousandCards(t *testing.T) {
	p := open(t)
	var deck strings.Builder
	for n := range 100_000 {
		fmt.Fprintf(&deck, "%05d%-20s01%03d%04d\n", n, "EMPLOYEE", 400, 250) // 40 hours at $2.50
	}
	p.upload("#deck-file", "big.txt", deck.String())
	p.waitForText("#cards-read", "0 of 100,000")

	// The page must paint, and the machine obey, in mid-job. Stop is pressed from
	// within the page, so that a slow test cannot miss the moment.
	eval[bool](p, `Boolean(new MutationObserver((_, observer) => {
		if ($('#cards-read').textContent.startsWith('0 of')) return;
		observer.disconnect();
		$('#stop').click();
	}).observe($('#cards-read'), {childList: true}))`)
	p.click("#run")
	p.waitFor("[data-state=paused], [data-state=stopped]")
	require.Contains(t, p.text("#status"), "Stopped by the operator")

	p.click("#continue")
	p.waitForStatus("STOP")
	const total = `GRAND TOTAL +\$ 10,000,000.00 +\$  1,400,000.00 +\$8,600,000.00\n$`
	assert.Regexp(t, total, p.text("#paper"))
	assert.Equal(t, "2,001", p.text("#pages")) // 50 lines to a page, and the totals
	assert.Len(t, p.texts(".sheet"), 3)
	assert.Equal(t, 100_000, strings.Count(p.download("#save-report", "report.txt"), "EMPLOYEE"))
}

func TestMarkupStaysText(t *testing.T) {
	p := open(t)
	const markup = "<IMG SRC=X ONERROR=X=1>" // all of it can be punched and printed
	source := strings.Join([]string{
		markup, "decimal", "/ " + markup,
		"go, begin", "clrstr 120 card", "rdcrd card goto go",
		"prnlin card", "puncrd card", "type 80 card", "open 1 1 60", "wrtape 1 card goto go", "stop",
		"card, card+120/", "start go", "",
	}, "\n")
	p.upload("#source-file", markup+".bp", source)
	p.waitForJob(markup + ".bp")
	p.upload("#deck-file", markup+".txt", markup)
	p.waitForText("#deck-name", markup)
	p.upload("#tape2 [type=file]", markup+".tap", "\x00\x00\x00\x00") // one tape mark
	p.waitForText("#tape2 .reel-name", markup)
	p.click("#run")
	p.waitForStatus("STOP")
	for _, selector := range []string{"#ink", "#paper", "#typed", "#fields", "#tape1 .glimpse"} {
		assert.Contains(t, p.text(selector), markup, selector)
	}
	for _, selector := range []string{"#reader-card", "#punch-card"} {
		assert.Contains(t, strings.ReplaceAll(p.text(selector), "\u00a0", " "), markup, selector)
	}

	p.upload("#dectape1 [type=file]", markup+".dt", "no image")
	p.waitForText("#alert-text", markup+".dt")
	p.caretAfter("go, begin\n")
	p.press(markup + kb.Enter)
	p.waitForText("#problems", "<")
	assert.Empty(t, p.texts("img"))
}

func TestByKeyboardAlone(t *testing.T) {
	p := open(t)
	tabTo := func(selector string, modifiers ...chromedp.Modifier) {
		t.Helper()
		for presses := 0; !eval[bool](p, "document.activeElement.matches(%s)", selector); presses++ {
			require.Less(t, presses, 80, "Tab does not reach %s", selector)
			p.press(kb.Tab, modifiers...)
		}
	}
	tabTo(".toggle")
	p.press(kb.End + kb.ArrowLeft + " ")
	p.waitFor("#switches :nth-child(17)[aria-checked=true]")

	line := payrollLine(t, "clrac")
	tabTo("#source")
	p.press(strings.Repeat(kb.ArrowDown, line-1) + kb.F9)
	p.press(kb.Enter, chromedp.ModifierCtrl)
	p.waitForStatus(fmt.Sprintf("Breakpoint at line %d.", line))

	tabTo("#step", chromedp.ModifierShift)
	p.press(kb.Enter)
	p.waitFor(marked("current", line+1))

	// Passing through the editor types nothing, and the way on is open even after typing.
	for _, selector := range []string{"#save-report", "#source-file", "#deck-file", "#deck", "#tape1 [type=file]", "#dectape2 .lock", "#keys"} {
		tabTo(selector)
	}
	assert.Equal(t, readFile(t, payroll+"payroll.bp"), p.value("#source"))
	tabTo("#source", chromedp.ModifierShift)
	p.press(" " + kb.Escape + kb.Tab)
	assert.NotEqual(t, "source", p.focused())
}

func TestEverythingFitsTheScreen(t *testing.T) {
	p := open(t)
	p.click("#run")
	p.waitForStatus("STOP")
	p.click("#all-units")
	for _, width := range []int64{320, 390, 768, 1160, 1366, 1920} {
		p.do(chromedp.EmulateViewport(width, 800))
		p.waitUntil(fmt.Sprintf("innerWidth === %d", width))
		assert.True(t, eval[bool](p, "[$('html')].every(e => e.scrollWidth <= e.clientWidth)"), "the page scrolls sideways at %d", width)
		assert.Empty(t, eval[[]string](p, "$$('.cabinet, .drive, .keys').filter(e => e.scrollWidth > e.clientWidth).map(e => e.className)"), "at %d", width)
	}
}
