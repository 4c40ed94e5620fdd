package device

import (
	"bytes"
	"strings"

	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/internal/bulk"
)

// The characters that SIMH's IBM 1401 spells in its own way, and their codes. Its '^'
// is the blank as a tape has it.
const (
	text1401  = `{^|~\"_}`
	codes1401 = "\017\020\032\035\036\037\057\077"
)

// ibm1401Face is like newTypeface, with the 1401's punctuation too.
func ibm1401Face(from, to string) *bulk.Table {
	for i := range len(text1401) {
		if c := charset.Char(codes1401[i]); c != charset.Blank {
			from, to = from+c.String(), to+text1401[i:i+1]
		}
	}
	return newTypeface(from, to)
}

func read1401(text []byte, card []charset.Char) {
	for column, b := range text {
		if i := strings.IndexByte(text1401, b); i >= 0 {
			card[column] = charset.Char(codes1401[i])
		}
	}
}

// groupMark returns the index of a '}' that is neither a minus zero nor a closing
// brace, or -1. That is the 1401's group mark, which ends most of its records.
func groupMark(text []byte) int {
	i := bytes.IndexByte(text, '}')
	if i < 0 || isDigit(byteAt(text, i-1)) || isDigit(byteAt(text, i+1)) || bytes.IndexByte(text[:i], '{') >= 0 {
		return -1
	}
	return i
}
