package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/shared/fault"
)

// Err returns the first [fault.MaxFields] things found wrong so far, in the order
// of their lines, as a [*fault.Error] of code [fault.InvalidRequest]; or nil.
func (t *Table) Err() error {
	if len(t.found) == 0 {
		return nil
	}
	fields := slices.Clone(t.found)
	slices.SortStableFunc(fields, func(a, b fault.Field) int { return a.Line - b.Line })
	return fault.InvalidRequest.Of(fields...)
}

// Notices tell of what in the file was passed over or is in doubt: columns, sheets and rows.
func (t *Table) Notices() []string { return slices.Clone(t.notices) }

const maxNotices = 100

func (t *Table) notef(format string, args ...any) {
	if len(t.notices) < maxNotices {
		t.notices = append(t.notices, fmt.Sprintf(format, args...))
	}
}

// Lines writes the numbers of some lines for a notice: "line 2", or "7 lines (2, 3, 5, 8, 9, …)".
func Lines(numbers []int) string {
	if len(numbers) == 1 {
		return fmt.Sprint("line ", numbers[0])
	}
	const shown = 5
	list := strings.ReplaceAll(strings.Trim(fmt.Sprint(numbers[:min(len(numbers), shown)]), "[]"), " ", ", ")
	if len(numbers) > shown {
		list += ", …"
	}
	return fmt.Sprintf("%d lines (%s)", len(numbers), list)
}

// Failf reports a cell to [Table.Err], or the whole row if column is empty.
// Saying the same twice counts once.
func (r Row) Failf(column, format string, args ...any) {
	r.table.failf(r.Line(), column, format, args...)
}

func (t *Table) failf(line int, column, format string, args ...any) {
	if len(t.found) == fault.MaxFields {
		return
	}
	field := fieldAt(line, column, format, args...)
	field.File = t.path
	if !slices.ContainsFunc(t.found, func(known fault.Field) bool {
		return known.Line == line && known.Message == field.Message && slices.Equal(known.Path, field.Path)
	}) {
		t.found = append(t.found, field)
	}
}

func fieldAt(line int, column, format string, args ...any) fault.Field {
	field := fault.Field{Line: line, Message: fmt.Sprintf(format, args...)}
	if column != "" {
		field.Path = fault.Path{column}
	}
	return field
}

// failAt blames a line or, if that is 0, the whole file.
func failAt(line int, format string, args ...any) error {
	return fault.InvalidRequest.Of(fieldAt(line, "", format, args...))
}

// inFile names the file in each field of a fault.
func inFile(path string, err error) error {
	failure, ok := errors.AsType[*fault.Error](err)
	if !ok {
		return err
	}
	for i := range failure.Fields {
		failure.Fields[i].File = path
	}
	return failure.Code.Of(failure.Fields...)
}

func tooMuchText() error {
	return failAt(0, "holds more than %d MiB; split it into smaller files", MaxBytes>>20)
}

// tooWide is the error of a row that passes [MaxColumns].
type tooWide struct{ error }

func (w tooWide) Unwrap() error { return w.error }

func tooManyColumns(line int) error {
	return tooWide{failAt(line, "has more than %d columns", MaxColumns)}
}

// quoted writes a cell's text for a message, cut short if it is long.
func quoted(text string) string { return fmt.Sprintf("%.60q", text) }
