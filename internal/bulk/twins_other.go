//go:build !amd64 || purego

package bulk

import (
	"github.com/buspak/sdk/charset"
	"github.com/buspak/sdk/pdp7"
)

const useVectors = false

// These have no values, since the compiler drops each call.
var (
	widen, packBlock       func(*pdp7.Word, *charset.Char, int)
	narrow, unpackBlock    func(*charset.Char, *pdp7.Word, int)
	packField, unpackField func(_, _ *pdp7.Word, _ int)
	readLines              func([]Card, []byte, *byte) (int, int)
	write                  func(*byte, *charset.Char, int, *byte) int
)
