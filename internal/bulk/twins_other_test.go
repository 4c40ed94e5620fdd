//go:build !amd64

package bulk

import "testing"

func bothWays(_ *testing.T, test func()) { test() }
