package table

import (
	"iter"
	"strings"
	"unicode"
)

// kind is what a file says about a cell beyond its text. Every CSV cell is written.
type kind uint8

const (
	written    kind = iota // text, to be read as a person would
	numeric                // a number in plain notation
	padded                 // a whole number, shown in a pattern such as 000-0000
	scientific             // a number in plain notation that the sheet shows with an exponent
	uncomputed             // a formula that was saved without its result
)

type cell struct {
	text string
	kind kind
	// style counts from 1 among the formats of a workbook. It is 0 for text.
	style uint16
}

func (c cell) empty() bool { return c.kind == written && trim(c.text) == "" }

// record is a row as the file has it. Its cells are valid until the next is read.
type record struct {
	line  int
	cells []cell
}

// width counts the cells up to the last that holds a value.
func (r record) width() int {
	n := len(r.cells)
	for n > 0 && r.cells[n-1].empty() {
		n--
	}
	return n
}

// source is one place where the table may be: a sheet, or a text split at one delimiter.
type source struct {
	sheet     string
	delimiter rune
	// hidden is set on a sheet that is only to be named, not read.
	hidden   bool
	formats  []format
	decoding decoding
	// lines and bytes are the size of the text, where that is known before it is read.
	lines, bytes int
	// records starts from the top each time. It goes on after an error that spoils only one row.
	records iter.Seq2[record, error]
}

func trim(text string) string { return strings.TrimFunc(text, isBlank) }

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' }

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// allDigits reports whether text is one or more digits.
func allDigits(text string) bool { return text != "" && strings.TrimLeftFunc(text, isDigit) == "" }
