package bulk

import "testing"

func bothWays(t *testing.T, test func()) {
	t.Helper()
	if test(); !useVectors {
		t.Skip("the plain loops pass, but their twins need AVX2")
	}
	defer func() { useVectors = true }()
	useVectors = false
	test()
}
