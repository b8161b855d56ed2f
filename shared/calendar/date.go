package calendar

import (
	"cmp"
	"fmt"
	"time"
)

// Date is a day of the calendar, in no time zone, written "2030-03-04".
type Date struct {
	year  int
	month time.Month
	day   int
}

// DateOf returns the date that t shows in its own location.
func DateOf(t time.Time) Date {
	year, month, day := t.Date()
	return Date{year, month, day}
}

// ParseDate reads a date, and refuses one that does not exist.
func ParseDate(text string) (Date, error) {
	t, err := time.Parse(time.DateOnly, text)
	if err != nil || t.Year() == 0 {
		return Date{}, fmt.Errorf("%.40q is not a date such as 2030-03-04", text)
	}
	return DateOf(t), nil
}

// Compare returns −1, 0 or +1 as d is before, on or after e.
func (d Date) Compare(e Date) int {
	return cmp.Or(cmp.Compare(d.year, e.year), cmp.Compare(d.month, e.month), cmp.Compare(d.day, e.day))
}

// Weekday returns the date's day of the week.
func (d Date) Weekday() Weekday { return Weekday(d.utc().Weekday()) }

func (d Date) utc() time.Time { return time.Date(d.year, d.month, d.day, 0, 0, 0, 0, time.UTC) }

func (d Date) String() string { return d.utc().Format(time.DateOnly) }

// MarshalText writes the date as "2030-03-04".
func (d Date) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText reads the date as [ParseDate] does.
func (d *Date) UnmarshalText(text []byte) (err error) {
	*d, err = ParseDate(string(text))
	return err
}

// Occasion is one date, written "2030-02-03", or a day of every year, written "12-31".
type Occasion struct{ date Date } // with year 0 for every year

// Once returns the occasion that is only this date.
func (d Date) Once() Occasion { return Occasion{d} }

// Yearly returns the occasion that is this day of every year.
func (d Date) Yearly() Occasion { return Occasion{Date{0, d.month, d.day}} }

// IsYearly reports whether the occasion comes every year.
func (o Occasion) IsYearly() bool { return o.date.year == 0 }

// Compare orders occasions by date, the yearly ones first.
func (o Occasion) Compare(other Occasion) int { return o.date.Compare(other.date) }

func (o Occasion) String() string {
	if o.IsYearly() {
		return fmt.Sprintf("%02d-%02d", o.date.month, o.date.day)
	}
	return o.date.String()
}

// MarshalText writes the occasion as "2030-02-03" or "12-31".
func (o Occasion) MarshalText() ([]byte, error) { return []byte(o.String()), nil }

// UnmarshalText reads "2030-02-03" or "12-31".
func (o *Occasion) UnmarshalText(text []byte) error {
	const leapYear = "2000-"
	if d, err := ParseDate(leapYear + string(text)); err == nil {
		*o = d.Yearly()
		return nil
	}
	if o.date.UnmarshalText(text) != nil {
		return fmt.Errorf("%.40q is neither a date such as 2030-02-03 nor a day of every year such as 12-31", text)
	}
	return nil
}

// Through returns the dates from this occasion through another. Neither may be yearly.
func (o Occasion) Through(last Occasion) Span { return Span{o.date, last.date} }

// Within reports whether d lies from one occasion through another, which must
// both be yearly or both not. A yearly season may pass the new year.
func (d Date) Within(from, through Occasion) bool {
	if from.IsYearly() {
		d = d.Yearly().date
	}
	if from.IsYearly() && from.Compare(through) > 0 {
		return Span{From: from.date}.Contains(d) || Span{Through: through.date}.Contains(d)
	}
	return Span{from.date, through.date}.Contains(d)
}
