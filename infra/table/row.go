package table

import (
	"regexp"
	"strings"
)

// Row is one row of a [Table]. Its methods take a [Column.Name], and report what
// is wrong with the cell to [Table.Err], an empty cell of a required column included.
type Row struct {
	table *Table
	index int
}

// Line returns the line on which the row starts, or its number in the sheet.
func (r Row) Line() int { return int(r.table.lines[r.index]) }

// Has reports whether a cell holds anything. It finds no fault with it.
func (r Row) Has(column string) bool {
	i := r.table.index(column)
	return i >= 0 && !r.table.cell(r.index, i).empty()
}

// IsNumber reports whether a cell is a number, in any of the ways to write one, and has no leading zero.
func (r Row) IsNumber(column string) bool {
	c := r.table.cell(r.index, r.table.index(column))
	if c.kind == numeric {
		c.text = r.table.formatOf(c).digits(c.text)
	}
	digits := strings.TrimPrefix(c.text, "-")
	hasLeadingZero := len(digits) > 1 && digits[0] == '0' && isDigit(rune(digits[1]))
	return !hasLeadingZero && (c.kind == numeric || c.kind == scientific || isNumber(c.text))
}

// IsDate reports whether a cell is a date, with or without a time.
func (r Row) IsDate(column string) bool {
	_, is := r.table.stamps.read(r.table.cell(r.index, r.table.index(column)).text)
	return is
}

// Text returns a cell without its outer spaces or the apostrophe that [TextCell]
// adds, and with plain spaces for no-break ones. It returns "" if the cell is
// empty or wrong, or the column is absent.
func (r Row) Text(column string) string {
	c, ok := r.value(column)
	if !ok {
		return ""
	}
	if lostDigits(c) {
		r.Failf(column, "%s is a number that a spreadsheet has shortened; format the column as text and enter it again", quoted(c.text))
		return ""
	}
	return unguard(c.text)
}

// sheetError matches what a spreadsheet shows in place of a value.
var sheetError = regexp.MustCompile(`^#(N/A|NAME\?|(REF|VALUE|DIV/0|NUM|NULL|SPILL|CALC|ERROR)!|##+)$`)

// value returns a cell if it holds a value.
func (r Row) value(column string) (c cell, ok bool) {
	i := r.table.index(column)
	if i < 0 {
		return cell{}, false
	}
	switch c = r.table.cell(r.index, i); {
	case c.kind == uncomputed:
		r.Failf(column, "is a formula without a result; open the file in a spreadsheet and save it again")
	case isSheetError(c.text):
		r.Failf(column, "holds the spreadsheet error %s", quoted(c.text))
	case c.text != "":
		return c, true
	case r.table.columns[i].Required:
		r.Failf(column, "must not be empty")
	}
	return cell{}, false
}

func isSheetError(text string) bool {
	return strings.HasPrefix(text, "#") && sheetError.MatchString(text)
}

// shortened matches a long number as a spreadsheet shows it: 1.23457E+12.
var shortened = regexp.MustCompile(`^\d([.,]\d+)?[Ee]\+\d\d+$`)

func isShortened(text string) bool { return strings.Contains(text, "+") && shortened.MatchString(text) }

// lostDigits reports whether a cell is an id that a spreadsheet took for a number and cut short.
func lostDigits(c cell) bool {
	switch c.kind {
	case scientific:
		return true
	case numeric, padded:
		whole, _, _ := strings.Cut(c.text, ".")
		return len(strings.TrimLeft(digitsOf(whole), "0")) > shownDigits || isShortened(c.text)
	default:
		return isShortened(c.text)
	}
}

func digitsOf(text string) string {
	return strings.Map(func(r rune) rune {
		if isDigit(r) {
			return r
		}
		return -1
	}, text)
}
