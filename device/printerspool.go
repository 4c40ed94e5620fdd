package device

import "io"

// A spool starts small, so that a short job costs little, and grows as it fills.
const (
	firstSpoolSize = 256
	fullSpoolSize  = 256 << 10
)

// A spool buffers the output of a printer or punch, which appends to buf directly.
type spool struct {
	w   io.Writer
	buf []byte
	err error // the first failure; nothing is written after it
}

// reserve makes room for n more bytes.
func (s *spool) reserve(n int) error {
	if cap(s.buf)-len(s.buf) < n {
		s.makeRoom(n)
	}
	return s.err
}

func (s *spool) makeRoom(n int) {
	if cap(s.buf) >= fullSpoolSize {
		_ = s.flush() // kept in s.err
		return
	}
	size := min(max(firstSpoolSize, 4*cap(s.buf), len(s.buf)+n), fullSpoolSize+n)
	s.buf = append(make([]byte, 0, size), s.buf...)
}

func (s *spool) writeByte(b byte) {
	if s.reserve(1) == nil {
		s.buf = append(s.buf, b)
	}
}

func (s *spool) flush() error {
	if s.err == nil && len(s.buf) > 0 {
		_, s.err = writeWhole(s.w, s.buf)
		s.buf = s.buf[:0]
	}
	return s.err
}

// writeWhole writes p to w, if there is a w. A short write is always an error.
func writeWhole(w io.Writer, p []byte) (int, error) {
	if w == nil {
		return len(p), nil
	}
	n, err := w.Write(p)
	if n < len(p) && err == nil {
		err = io.ErrShortWrite
	}
	return n, err
}
