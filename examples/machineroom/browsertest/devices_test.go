package browsertest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
)

func TestTypedCardsAreDrawnAndPunched(t *testing.T) {
	p := open(t)
	p.choose("Card to tape", "copy.bp")
	p.click("#new-deck")
	p.waitUntil("document.activeElement.id === 'deck'")
	p.press("FIRST" + kb.Enter + "AZ 5")
	p.waitFor(`#reader-card [aria-label="Card 2: AZ 5"]`)

	// A card's columns are 0.087 inch apart from 0.251, and its rows a quarter inch apart.
	holes := eval[[]string](p, `Array.from({length: 80 * 12}, (_, n) => [Math.floor(n / 12), n % 12])
		.filter(([column, row]) => $('#reader-card .holes').isPointInFill(new DOMPoint(25.1 + 8.7 * column, 25 + 25 * row)))
		.map(([column, row]) => (column + 1) + ':' + (row < 2 ? 12 - row : row - 2))`)
	assert.Equal(t, []string{"1:12", "1:1", "2:0", "2:9", "4:5"}, holes)

	p.click("#run")
	p.waitForStatus("STOP")
	assert.Equal(t, fmt.Sprintf("%-76s0001\n%-76s0002\n", "FIRST", "AZ 5"), p.download("#save-punched", "punched.txt"))
	assert.Contains(t, p.text("#tape1 .position"), "Block 2 of 2")
}

func TestATapeGoesOutAndComesBack(t *testing.T) {
	p := open(t)
	p.choose("Ledger", "ledger.bp")
	p.click("#run")
	p.waitForText("#paper", "$81.99")
	p.upload("#tape1 [type=file]", "tuesday.tap", p.download("#tape2 .save", "tape2.tap"))
	p.waitForText("#tape1 .reel-name", "tuesday.tap")
	p.upload("#deck-file", "payment.txt", "00400P0000999\n")
	p.waitForText("#deck-name", "payment.txt")
	p.click("#run")
	p.waitForText("#paper", "$72.00")
}

func TestADECtapeGoesOutAndComesBack(t *testing.T) {
	p := open(t)
	p.choose("Stock", "stock.bp")
	p.click("#run")
	p.waitForStatus("for an answer")
	image := p.download("#dectape1 .save", "dectape1.dt")
	assert.Equal(t, 578*256*4, len(image))

	p = open(t)
	p.choose("Stock", "stock.bp")
	p.click("#new-deck")
	p.waitUntil("document.activeElement.id === 'deck'")
	p.upload("#dectape1 [type=file]", "stock.dt", image)
	p.waitForText("#dectape1 .reel-name", "stock.dt")
	p.click("#run")
	p.waitUntil("document.activeElement.id === 'keys'")
	p.press("4200" + kb.Enter)
	p.waitForText("#typed", "12,500")
	assert.Equal(t, "Block 132 of 578", p.text("#dectape1 .position")) // 32 records to a block, from block 1
}

func TestUnsavedWorkIsAskedAbout(t *testing.T) {
	p := open(t)
	p.choose("Card to tape", "copy.bp")
	p.focus("#deck")
	p.press("MINE ")
	assert.Contains(t, p.confirm("#new-deck", false), "deck")
	p.click("#run")
	p.waitForStatus("STOP")
	assert.True(t, strings.HasPrefix(p.download("#save-punched", "punched.txt"), "MINE DO NOT FOLD"))

	assert.Contains(t, p.confirm("#tape1 .blank", true), "Tape 1")
	p.waitForText("#tape1 .position", "Nothing recorded")
}

func TestALongPasteIsTakenAsAFile(t *testing.T) {
	p := open(t)
	p.focus("#deck")
	eval[bool](p, `[new DataTransfer()].every(clipboardData => {
		clipboardData.setData('text/plain', 'CARD\n'.repeat(5000));
		return $('#deck').dispatchEvent(new ClipboardEvent('paste', {clipboardData, cancelable: true}));
	})`)
	p.waitFor("#deck:read-only")
	p.waitForText("#cards-read", "0 of 5,120 cards read")
}
