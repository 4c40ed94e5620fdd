package asm

import (
	"cmp"
	"fmt"
	"slices"
)

// A place is a compact Position.
type place struct{ file, line, column int32 }

var nowhere = place{file: -1}

type file struct{ name, text string }

func (p place) in(files []file) Position {
	if p.file < 0 {
		return Position{}
	}
	return Position{File: files[p.file].name, Line: int(p.line), Column: int(p.column)}
}

// A reporter collects diagnostics.
type reporter struct {
	files            []file
	strict           bool
	reports          []report
	latest           *Error // from the last errorf or warnf; nil if that was one too many
	errors, warnings int
	abandoned        bool
}

type report struct {
	at  place
	err *Error
}

func (r *reporter) errorf(at place, code Code, format string, args ...any) {
	if r.errors >= maxDiagnostics {
		r.abandon(at, "more than %d errors; the rest are not shown", maxDiagnostics)
	}
	if r.latest = nil; !r.abandoned {
		r.errors++
		r.latest = &Error{Code: code, Msg: fmt.Sprintf(format, args...)}
		r.add(at, r.latest)
	}
}

func (r *reporter) warnf(at place, code Code, format string, args ...any) {
	if r.strict {
		r.errorf(at, code, format, args...)
		return
	}
	r.latest = nil
	switch r.warnings++; {
	case r.warnings <= maxDiagnostics:
		r.latest = &Error{Code: code, Msg: fmt.Sprintf(format, args...), Warning: true}
		r.add(at, r.latest)
	case r.warnings == maxDiagnostics+1:
		msg := fmt.Sprintf("more than %d warnings; the rest are not shown", maxDiagnostics)
		r.add(at, &Error{Code: LimitExceeded, Msg: msg, Warning: true})
	}
}

// abandon ends the assembly at a limit.
func (r *reporter) abandon(at place, format string, args ...any) {
	if !r.abandoned {
		r.abandoned = true
		r.errors++
		r.add(at, &Error{Code: LimitExceeded, Msg: fmt.Sprintf(format, args...)})
	}
}

func (r *reporter) add(at place, e *Error) {
	e.Pos = at.in(r.files)
	r.reports = append(r.reports, report{at, e})
}

func (r *reporter) sorted() ErrorList {
	slices.SortStableFunc(r.reports, func(a, b report) int {
		return cmp.Or(cmp.Compare(a.at.file, b.at.file), cmp.Compare(a.at.line, b.at.line), cmp.Compare(a.at.column, b.at.column))
	})
	var list ErrorList
	for _, each := range r.reports {
		list = append(list, each.err)
	}
	return list
}
