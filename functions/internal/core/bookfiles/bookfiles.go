// Package bookfiles turns the files of a price book into the book and back, with the spreadsheets of its tables.
package bookfiles

import (
	"encoding/csv"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/ratecard/ratecard/infra/table"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/money"
)

// Codec is the one that every command and route uses.
var Codec = book.Codec{Sheets: sheets{}}

type sheets struct{}

// Read implements [book.Sheets].
func (sheets) Read(f book.TableFile) (book.Sheet, error) {
	sheet, err := read(f)
	for i, notice := range sheet.Notices {
		sheet.Notices[i] = asFields(notice)
	}
	if failure, ok := errors.AsType[*fault.Error](err); ok {
		for i, field := range failure.Fields {
			failure.Fields[i].Message = asFields(field.Message)
		}
		failure.Detail = asFields(failure.Detail)
	}
	return sheet, err
}

var flag = regexp.MustCompile(`--(decimal|dates|encoding|sheet)( (point|comma|dmy|mdy|NAME))?`)

// asFields words a message of the reader's for a table, whose fields stand in for a command's flags.
func asFields(message string) string {
	return flag.ReplaceAllStringFunc(message, func(found string) string { return strings.Replace(found[2:], " ", ": ", 1) })
}

func read(f book.TableFile) (sheet book.Sheet, _ error) {
	file, err := table.Parse(f.Name, []byte(f.Content), table.Options{
		Decimal: f.Decimal, Dates: f.Dates, Encoding: f.Encoding, Sheet: f.Sheet, AllRows: true, AnyUnit: true,
	})
	if err != nil {
		return sheet, err
	}
	columns, err := columnsOf(file, f)
	if err != nil {
		return sheet, err
	}
	rows, err := file.Table(columns)
	if err != nil {
		return sheet, err
	}
	if rows.Len() > formula.MaxRows {
		return sheet, fault.InvalidBook.Of(fault.Field{File: f.Name, Message: fmt.Sprintf("has %d rows, and a table may have %d", rows.Len(), formula.MaxRows)})
	}
	var text strings.Builder
	out, record, types := csv.NewWriter(&text), make([]string, len(columns)), make([]formula.Type, len(columns))
	for i, c := range columns {
		record[i], types[i] = c.Name, typeOf(rows, c.Name, f)
	}
	_ = out.Write(record) // a builder does not fail
	for row := range rows.Rows() {
		for i, c := range columns {
			record[i] = plain(row, c.Name, types[i])
		}
		if !slices.ContainsFunc(columns, func(c table.Column) bool { return row.Has(c.Name) }) {
			continue // it has only notes, and would fit every look-up
		}
		_ = out.Write(record)
		sheet.Lines = append(sheet.Lines, row.Line())
	}
	out.Flush()
	sheet.CSV, sheet.Notices = text.String(), append(rows.Notices(), mergedCells(rows, f.Keys)...)
	return sheet, rows.Err()
}

// mergedCells tells of a first key that is left empty here and there, as where a spreadsheet writes a zone once for all its rows.
func mergedCells(rows *table.Table, keys []formula.Key) (notices []string) {
	var gaps []int
	filled := false
	for row := range rows.Rows() {
		was := filled
		if filled = len(keys) > 1 && row.Has(keys[0].Name); was && !filled {
			gaps = append(gaps, row.Line())
		}
	}
	if len(gaps) < 2 {
		return nil
	}
	return []string{fmt.Sprintf("%s is empty on lines %d and %d, so those rows fit anything; if they belong to the row above, fill it in, and otherwise put them together",
		keys[0].Name, gaps[0], gaps[1])}
}

// columnsOf names every column of a file that can be given a name. One that the table names is found however its header is spelled.
func columnsOf(file *table.File, f book.TableFile) (columns []table.Column, _ error) {
	var keys []table.Column
	named := slices.Sorted(maps.Keys(f.Types))
	for _, k := range f.Keys {
		keys, named = append(keys, table.Column{Name: k.Name}), append(named, k.Name)
	}
	header, err := file.Header(keys)
	if err != nil {
		return nil, err
	}
	check := fault.NewCheck()
	for _, written := range header.Names {
		name := nameOf(table.WithoutCurrency(written))
		if i := slices.IndexFunc(named, func(known string) bool { return table.Key(known) == table.Key(name) }); i >= 0 {
			name = named[i]
		}
		switch i := slices.IndexFunc(columns, func(c table.Column) bool { return c.Name == name }); {
		case !formula.IsName(name):
		case i < 0:
			columns = append(columns, table.Column{Name: name, Header: written})
		default: // as Price (EUR) and Price (USD) are
			columns[i].Name, name = nameOf(columns[i].Header), nameOf(written)
			if columns = append(columns, table.Column{Name: name, Header: written}); columns[i].Name == name {
				check.At(name).Failf("is both the column %.60q and the column %.60q; rename one", columns[i].Header, written)
			}
		}
	}
	for _, k := range keys {
		if !slices.ContainsFunc(columns, func(c table.Column) bool { return c.Name == k.Name }) {
			check.At(k.Name).Failf("the header lacks this column%s", fault.Suggest(k.Name, slices.Values(header.Names)))
		}
	}
	return columns, header.Locate(check.Err(fault.InvalidBook))
}

// nameOf makes base_price of "Base Price" and of basePrice.
func nameOf(header string) string {
	var spaced strings.Builder
	last := ' '
	for _, r := range header {
		if unicode.IsUpper(r) && unicode.IsLower(last) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		last = r
	}
	return strings.Join(strings.FieldsFunc(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }), "_")
}

// typeOf goes by what a column's cells look like in a spreadsheet, as a table goes by what they are in plain CSV.
func typeOf(rows *table.Table, column string, f book.TableFile) formula.Type {
	at := slices.IndexFunc(f.Keys, func(k formula.Key) bool { return k.Name == column })
	every := func(is func(table.Row) bool) bool {
		for row := range rows.Rows() {
			if row.Has(column) && !is(row) {
				return false
			}
		}
		return true
	}
	isExact := at >= 0 && (f.Keys[at].Match == "" || f.Keys[at].Match == formula.Exact)
	isNumber := func(r table.Row) bool {
		isCode := isExact && strings.ContainsFunc(r.ID(column), unicode.IsLetter) // R1 is a zone, and no rand
		return r.IsNumber(column) && !isCode
	}
	switch {
	case f.Types[column] != "":
		return f.Types[column]
	case at >= 0 && f.Keys[at].Match == formula.Prefix:
		return formula.Text
	case every(isNumber):
		return formula.Number
	case at >= 0 && every(func(r table.Row) bool { return r.IsDate(column) }):
		return formula.Date
	default:
		return formula.Text
	}
}

// plain writes a cell as a table's csv has it.
func plain(row table.Row, column string, t formula.Type) string {
	switch t {
	case formula.Number:
		if n, ok := row.Decimal(column); ok {
			return n.Add(money.Decimal{}).String() // a sum prints without trailing zeros, as a workbook has it
		}
	case formula.Date:
		day, dateOnly, ok := row.Time(column)
		if ok && !dateOnly && !day.Equal(day.Truncate(24*time.Hour)) {
			row.Failf(column, "has a time of day, and a table has only dates")
		} else if ok {
			return day.Format(time.DateOnly)
		}
	default:
		return row.ID(column)
	}
	return ""
}

// Write implements [book.Sheets].
func (sheets) Write(text string) string {
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || len(records) == 0 {
		return text
	}
	var file strings.Builder
	out := table.NewWriter(&file, records[0]...)
	for _, record := range records[1:] {
		cells := make([]table.Cell, len(record))
		for i, cell := range record {
			if cells[i] = table.TextCell(cell); formula.IsNumber(cell) {
				cells[i] = table.NumberCell(money.MustParse(cell))
			}
		}
		_ = out.Write(cells...) // a builder does not fail
	}
	_ = out.Flush()
	return file.String()
}
