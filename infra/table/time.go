package table

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
)

// Time returns a cell as a time in [Options.Zone], or false if it is empty or
// wrong. A date without a time is the start of that day, and sets dateOnly.
func (r Row) Time(column string) (t time.Time, dateOnly, ok bool) {
	c, ok := r.value(column)
	if !ok {
		return time.Time{}, false, false
	}
	return r.TimeIn(column, c.text)
}

// TimeIn is [Row.Time] for a part of a cell, such as one end of a period.
func (r Row) TimeIn(column, part string) (t time.Time, dateOnly, ok bool) {
	t, dateOnly, err := r.table.time(part, r.table.index(column))
	if err != nil {
		r.Failf(column, "%s %v", quoted(part), err)
		return time.Time{}, false, false
	}
	return r.table.options.Zone.In(t), dateOnly, true
}

var errNotDate = errors.New("is not a date such as 2030-01-15 or 2030-01-15T09:30:00Z")

func (t *Table) time(text string, column int) (instant time.Time, dateOnly bool, err error) {
	s, ok := t.stamps.read(text)
	switch {
	case !ok && allDigits(text):
		return time.Time{}, false, fmt.Errorf("%w; in a spreadsheet, format the column as dates", errNotDate)
	case !ok:
		return time.Time{}, false, errNotDate
	}
	day, err := t.settleDate(s.date, column)
	if err != nil {
		return time.Time{}, false, err
	}
	if !s.hasClock {
		return calendar.DateOf(day).Start(t.options.Zone), true, nil
	}
	instant, err = s.on(day, t.options.Zone.In(day).Location())
	if err == nil && instant.UTC().Year() > 9999 {
		err = errors.New("is after the year 9999 in UTC; for an open end, leave the cell empty")
	}
	return instant, false, err
}

// settleDate chooses between the readings of a date by the order of its column.
func (t *Table) settleDate(d date, column int) (time.Time, error) {
	if d.byDay.Equal(d.byMonth) {
		return d.byDay, nil
	}
	e, day := t.dateOrder(column, d.separator), d.byDay
	if e.form == monthFirst {
		day = d.byMonth
	}
	switch {
	case e.form == "":
		const layout = "2 January 2006"
		return day, fmt.Errorf("may be %s or %s; name the order with --dates dmy or --dates mdy", d.byDay.Format(layout), d.byMonth.Format(layout))
	case day.IsZero():
		return day, fmt.Errorf("is not a date in the order %s, as %s", e.form, e.reason)
	default:
		return day, nil
	}
}

// dateOrder settles the order of the dates with one separator by their column,
// or else by the other columns.
func (t *Table) dateOrder(column int, separator string) evidence {
	if t.options.Dates != "" {
		return evidence{form(t.options.Dates), "--dates asks"}
	}
	if e := t.columnOrder(column, separator); e.form != "" {
		return e
	}
	if separator == "." { // spreadsheets write points only with the day first
		return evidence{form: dayFirst}
	}
	var agreed evidence
	for other := range t.columns {
		e := t.columnOrder(other, separator)
		if agreed.form == "" {
			agreed = e
		} else if e.form != "" && e.form != agreed.form {
			return evidence{}
		}
	}
	return agreed
}

func (t *Table) columnOrder(column int, separator string) evidence {
	return t.witness(question{column, separator}, func(text string) form {
		if strings.Count(text, separator) < 2 {
			return ""
		}
		s, ok := t.stamps.read(text)
		if !ok || s.date.separator != separator {
			return ""
		}
		return either(dayFirst, !s.date.byDay.IsZero(), monthFirst, !s.date.byMonth.IsZero())
	})
}
