package room

import (
	"errors"
	"io"
	"strings"
)

const (
	formLines      = 66
	maxReportBytes = 64 << 20
	maxPages       = 1_000_000
	shownPages     = 3
	rollBytes      = 8 << 10 // of the teleprinter's paper, the latest are kept
)

var errOutOfPaper = errors.New("out of paper: a report is at most 64 MiB and 1,000,000 pages")

// paper takes the printer's text, and notes where it folds.
type paper struct {
	text   []byte
	starts []int // of each page in text
	lines  int   // on the last page
	column int   // on the last line
	widest int
	turned int // the page that the operator chose, or 0 to follow the printer
}

func (p *paper) Write(text []byte) (int, error) {
	for i, b := range text {
		// A form feed opens the page that it leads to, so one at the very start,
		// or after a full page, leaves no empty page behind.
		folds := b == '\f' || p.lines == formLines || len(p.text) == 0
		if len(p.text) == maxReportBytes || folds && len(p.starts) == maxPages {
			return i, errOutOfPaper
		}
		if folds {
			p.starts, p.lines = append(p.starts, len(p.text)), 0
		}
		if b == '\n' {
			p.lines, p.column = p.lines+1, 0
		} else if b != '\f' {
			p.column++
			p.widest = max(p.widest, p.column)
		}
		p.text = append(p.text, b)
	}
	return len(text), nil
}

// A Report is the few pages of the printer's paper that are on show.
type Report struct {
	Pages int      `json:"pages"` // in all
	Page  int      `json:"page"`  // the one being looked at
	First int      `json:"first"` // the number of Shown[0]
	Shown []string `json:"shown"`
	Width int      `json:"width"` // of the longest line on any page

	// Following is whether Page keeps up with the printer.
	Following bool `json:"following"`
}

func (p *paper) view() Report {
	pages := len(p.starts)
	view := Report{Pages: pages, Page: pages, Width: p.widest, Following: p.turned == 0}
	if !view.Following {
		view.Page = min(p.turned, pages)
	}
	view.First = max(min(view.Page-shownPages/2, pages-shownPages+1), 1)
	for n := view.First; n < view.First+shownPages && n <= pages; n++ {
		end := len(p.text)
		if n < pages {
			end = p.starts[n]
		}
		view.Shown = append(view.Shown, strings.TrimPrefix(string(p.text[p.starts[n-1]:end]), "\f"))
	}
	return view
}

// TurnTo shows page n of the report, or for 0 whichever is being printed.
func (r *Room) TurnTo(n int) { r.paper.turned = max(n, 0) }

// WriteReport writes all that has been printed.
func (r *Room) WriteReport(w io.Writer) error {
	_, err := w.Write(r.paper.text)
	return err
}

// roll is the teleprinter's paper.
type roll struct {
	text []byte
}

func (r *roll) Write(text []byte) (int, error) {
	r.text = append(r.text, text...)
	r.text = r.text[max(len(r.text)-rollBytes, 0):]
	return len(text), nil
}

func (r *roll) echo(keys string) {
	_, _ = r.Write([]byte(strings.ToUpper(keys))) // it cannot fail
}
