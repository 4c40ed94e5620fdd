package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/buspak/sdk/asm"
)

// standardStream is the file name for standard input or output.
const standardStream = "-"

// maxProgramBytes is beyond the assembler's own limit, so that it gets to explain.
const maxProgramBytes = 64 << 20

// checkDistinct refuses a file that would be written while it is in other use.
func (p *process) checkDistinct(inputs, outputs []string) error {
	stdin := fileInfo(p.stdin)
	for i, output := range outputs {
		info, err := os.Stat(output)
		if output == "" || output == standardStream || err == nil && !info.Mode().IsRegular() {
			continue
		}
		same := func(other string) bool { return sameFile(output, other) }
		if slices.ContainsFunc(inputs, same) || err == nil && stdin != nil && os.SameFile(info, stdin) {
			return usagef("%s is an input, so it cannot also be written", output)
		}
		if slices.ContainsFunc(outputs[:i], same) {
			return usagef("%s is named twice as a file that may be written", output)
		}
	}
	return nil
}

func fileInfo(r io.Reader) os.FileInfo {
	if f, ok := r.(*os.File); ok {
		if info, err := f.Stat(); err == nil {
			return info
		}
	}
	return nil
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil || errB == nil {
		return errA == nil && errB == nil && os.SameFile(infoA, infoB)
	}
	// Neither exists yet, so compare where they would be made.
	return b != "" && b != standardStream && filepath.Base(a) == filepath.Base(b) && sameFile(filepath.Dir(a), filepath.Dir(b))
}

// openFiles closes everything that a command has opened.
type openFiles []io.Closer

func (o *openFiles) Close() error {
	var err error
	for _, f := range *o {
		// A device whose write has failed says so again, and once is enough.
		if closeErr := f.Close(); err == nil {
			err = closeErr
		}
	}
	*o = nil
	return err
}

// closeInto closes, and reports a failure unless *err is already that one.
func (o *openFiles) closeInto(err *error) {
	if closeErr := o.Close(); closeErr != nil && !errors.Is(*err, closeErr) {
		*err = errors.Join(*err, closeErr)
	}
}

func (p *process) open(files *openFiles, path string) (io.Reader, error) {
	if path == standardStream {
		return p.stdin, nil
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	*files = append(*files, f)
	if info := fileInfo(f); info != nil && info.IsDir() {
		return nil, fmt.Errorf("%s is a directory", path)
	}
	return f, nil
}

// create opens outputs, with nil for one that is not named. None is emptied until
// all have opened.
func (p *process) create(files *openFiles, appending bool, paths ...string) ([]io.Writer, error) {
	writers := make([]io.Writer, len(paths))
	var regular []*os.File
	for i, path := range paths {
		if path == standardStream {
			writers[i] = p.stdout
		} else if path != "" {
			f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE, 0o666)
			if err != nil {
				return nil, err
			}
			*files, writers[i] = append(*files, f), f
			if info := fileInfo(f); info != nil && info.Mode().IsRegular() {
				regular = append(regular, f)
			}
		}
	}
	for _, f := range regular {
		var err error
		if appending {
			_, err = f.Seek(0, io.SeekEnd)
		} else {
			err = f.Truncate(0)
		}
		if err != nil {
			return nil, err
		}
	}
	return writers, nil
}

// writeWhole writes a file only once all of its contents are in hand.
func (p *process) writeWhole(path string, produce func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	var contents bytes.Buffer
	if err := produce(&contents); err != nil {
		return err
	}
	if path == standardStream {
		_, err := contents.WriteTo(p.stdout)
		return err
	}
	return os.WriteFile(path, contents.Bytes(), 0o666)
}

func (p *process) readWhole(path string) (data []byte, err error) {
	var files openFiles
	defer files.closeInto(&err)
	r, err := p.open(&files, path)
	if err != nil {
		return nil, err
	}
	return io.ReadAll(io.LimitReader(r, maxProgramBytes))
}

// loadProgram assembles sources, showing any warnings, or reads one object tape.
func (p *process) loadProgram(config asm.Config, paths ...string) (*asm.Program, error) {
	var sources []asm.Source
	for _, path := range paths {
		data, err := p.readWhole(path)
		if err != nil {
			return nil, err
		}
		if isObject := asm.IsObject(data); isObject && len(paths) == 1 {
			return asm.ReadObject(path, data)
		} else if isObject {
			return nil, fmt.Errorf("%s is an object tape, which cannot be assembled with other files", path)
		}
		sources = append(sources, asm.Source{Name: path, Data: data})
	}
	prog, err := config.Assemble(sources...)
	if err == nil && len(prog.Warnings()) > 0 {
		fmt.Fprintln(p.stderr, prog.Warnings())
	}
	return prog, err
}
