package buspak

import (
	"slices"

	"github.com/buspak/sdk/pdp7"
)

// maxCalls is how many method 2 calls may be open, and how many of method 1 are
// remembered.
const maxCalls = 64

type frame struct {
	subroutine, returnTo pdp7.Addr
	saved                bool // by GOTOSV, in the subroutine's first word
}

// A callStack holds the open calls of both methods. The program depends only on
// those of method 2. The others are inferred for debuggers: a method 1 subroutine
// has one return word, so entering it again ends any call of it that was open.
type callStack struct {
	count, stacked int // all frames, and those of method 2
	frames         [2 * maxCalls]frame
}

func (s *callStack) depth() int { return s.count }

func (s *callStack) enter(f frame) {
	if f.saved {
		s.leave(f.subroutine)
		if s.count-s.stacked == maxCalls {
			return
		}
	} else {
		s.stacked++
	}
	s.frames[s.count] = f
	s.count++
}

// leave ends the method 1 call of subroutine, with any that it left open. Method 2
// calls stay, as they do on the run-time system's own stack.
func (s *callStack) leave(subroutine pdp7.Addr) {
	for i := s.count - 1; i >= 0; i-- {
		if f := s.frames[i]; f.saved && f.subroutine == subroutine {
			kept := i
			for _, f := range s.frames[i+1 : s.count] {
				if !f.saved {
					s.frames[kept] = f
					kept++
				}
			}
			s.count = kept
			return
		}
	}
}

// lastStacked returns the index of the innermost method 2 call, or -1.
func (s *callStack) lastStacked() int {
	i := s.count - 1
	for i >= 0 && s.frames[i].saved {
		i--
	}
	return i
}

func (s *callStack) truncate(count int) {
	for ; s.count > count; s.count-- {
		if !s.frames[s.count-1].saved {
			s.stacked--
		}
	}
}

// A Frame is a call that has not returned.
type Frame struct {
	Label      string // of the subroutine, as asm.Program.Label gives it
	Subroutine Location
	Caller     Location // the zero Location for the host's Call
}

// CallStack returns the open calls of both methods, innermost first. A method 1
// subroutine that was left by a GOTO stays listed until it is next entered, or its
// caller returns.
func (m *Machine) CallStack() []Frame {
	var frames []Frame
	for _, f := range slices.Backward(m.calls.frames[:m.calls.count]) {
		frame := Frame{Label: m.programAt(f.subroutine).Label(f.subroutine), Subroutine: m.locate(f.subroutine)}
		if f.returnTo != hostReturn {
			frame.Caller = m.locate(f.returnTo - 1)
		}
		frames = append(frames, frame)
	}
	return frames
}
