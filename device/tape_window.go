package device

// tapeWindowSize leaves room for the longest record on either side of the head.
const tapeWindowSize = 4 * MaxTapeBlock

// A tapeWindow is the one buffer through which an image is read and written, so
// that a block just written can be read back without touching the file.
type tapeWindow struct {
	file    *imageFile
	buf     []byte
	base    int64 // the offset of buf in the image
	size    int64 // of the image, once flushed
	unsaved int   // how much of the end of buf, which then ends the image, awaits flush
}

// view returns the n bytes at offset, or fewer where the image ends. They are
// good until the window is next used.
func (w *tapeWindow) view(offset int64, n int) ([]byte, error) {
	end := min(offset+int64(n), w.size)
	if offset >= end {
		return nil, nil
	}
	if offset < w.base || end > w.base+int64(len(w.buf)) {
		if err := w.slide(offset, n); err != nil {
			return nil, err
		}
	}
	return w.buf[offset-w.base : end-w.base], nil
}

// slide moves the window over the n bytes at offset. Going back it centers them,
// since the head may next move either way.
func (w *tapeWindow) slide(offset int64, n int) error {
	if err := w.flush(); err != nil {
		return err
	}
	if offset < w.base {
		offset = max(0, offset-int64(tapeWindowSize-n)/2)
	}
	w.base, w.buf = offset, w.buf[:min(tapeWindowSize, w.size-offset)]
	err := w.file.readAt(w.buf, w.base)
	if err != nil {
		w.buf = w.buf[:0]
	}
	return err
}

// erase ends the image at offset, and returns the buffer with room to append n
// bytes there. The caller passes the result to extend.
func (w *tapeWindow) erase(offset int64, n int) ([]byte, error) {
	keep := offset - w.base
	if keep < 0 || keep > int64(len(w.buf)) || int(keep)+n > cap(w.buf) {
		if err := w.flush(); err != nil {
			return nil, err
		}
		w.base, w.buf, keep = offset, w.buf[:0], 0
	}
	w.unsaved = max(0, w.unsaved-(len(w.buf)-int(keep)))
	w.buf = w.buf[:keep]
	return w.buf, nil
}

func (w *tapeWindow) extend(buf []byte) {
	w.unsaved += len(buf) - len(w.buf)
	w.buf, w.size = buf, w.base+int64(len(buf))
}

func (w *tapeWindow) flush() error {
	if w.unsaved > 0 {
		// Erase first: a crash must not leave old records after new ones.
		offset := w.size - int64(w.unsaved)
		w.file.shorten(offset)
		w.file.writeAt(w.buf[len(w.buf)-w.unsaved:], offset)
		w.unsaved = 0
	}
	return w.file.err
}
