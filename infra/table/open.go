package table

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"os"
	"strings"

	"github.com/ratecard/ratecard/shared/fault"
)

// File is a CSV or xlsx file whose columns are still to be chosen.
type File struct {
	path    string
	options Options
	sources []source
}

// Open is [Read] and then [File.Table].
func Open(path string, columns []Column, o Options) (*Table, error) {
	f, err := Read(path, o)
	if err != nil {
		return nil, err
	}
	return f.Table(columns)
}

// Read reads a CSV or xlsx file, which it tells apart by content.
func Read(path string, o Options) (*File, error) {
	raw, err := readFile(path)
	if err := cmp.Or(o.check(), inFile(path, err)); err != nil {
		return nil, err
	}
	return Parse(path, raw, o)
}

// Parse is [Read] for a file that is at hand.
func Parse(path string, raw []byte, o Options) (*File, error) {
	if err := o.check(); err != nil {
		return nil, err
	}
	sources, err := sourcesOf(raw, o)
	if err != nil {
		return nil, inFile(path, err)
	}
	return &File{path, o, sources}, nil
}

// Header is the row of a file that names its columns.
type Header struct {
	Names []string
	// Complete says that no required column is missing.
	Complete bool
	path     string
	line     int
}

// Locate gives the fields of a [fault.Error] the header's file and line.
func (h Header) Locate(err error) error {
	if failure, ok := errors.AsType[*fault.Error](err); ok {
		for i := range failure.Fields {
			failure.Fields[i].Line = h.line
		}
	}
	return inFile(h.path, err)
}

// Header returns the row that [File.Table] would take for the header, even if columns are missing from it.
func (f *File) Header(columns []Column) (Header, error) {
	h, _, err := findHeader(f.sources, columns)
	if err == nil {
		err = h.checkFound(columns)
	}
	return Header{h.names, h.complete(columns), f.path, h.line}, inFile(f.path, err)
}

// Table keeps the given columns. The header is the row near the top that names most of them.
func (f *File) Table(columns []Column) (*Table, error) {
	h, otherSheets, err := findHeader(f.sources, columns)
	if err == nil {
		err = h.check(columns)
	}
	if err != nil {
		return nil, inFile(f.path, err)
	}
	t := newTable(f.path, columns, f.options)
	if len(otherSheets) > 0 {
		t.notef("reading only the sheet %s, not %s; choose another with --sheet NAME", quoted(h.sheet), strings.Join(otherSheets, ", "))
	}
	if err := t.load(h); err != nil {
		return nil, inFile(f.path, err)
	}
	return t, nil
}

// readFile reads a file or a pipe of at most MaxBytes.
func readFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	return readAll(file, info.Size())
}

// readAll reads at most MaxBytes, of which about size are expected.
func readAll(r io.Reader, size int64) ([]byte, error) {
	if size > MaxBytes {
		return nil, tooMuchText()
	}
	all := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	n, err := all.ReadFrom(io.LimitReader(r, MaxBytes+1))
	if n > MaxBytes {
		return nil, tooMuchText()
	}
	return all.Bytes(), err
}

func sourcesOf(raw []byte, o Options) ([]source, error) {
	switch {
	case bytes.HasPrefix(raw, []byte("PK\x03\x04")):
		return sheetsOf(raw, o.Sheet)
	case bytes.HasPrefix(raw, []byte("\xd0\xcf\x11\xe0")):
		return nil, failAt(0, "is an xls workbook or has a password; save it as CSV, or as xlsx without a password")
	case o.Sheet != "":
		return nil, failAt(0, "is not an xlsx workbook, so it has no sheet %q; leave out --sheet", o.Sheet)
	default:
		return splitsOf(raw, o.Encoding)
	}
}
