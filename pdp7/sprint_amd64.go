//go:build !purego

package pdp7

func (s *sprinter) run() { sprintAMD64(s) }

//go:noescape
func sprintAMD64(s *sprinter)
