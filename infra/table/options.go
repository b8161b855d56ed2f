package table

import (
	"golang.org/x/text/encoding/htmlindex"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
)

// Options settle what a file leaves open. An empty one is detected. Messages
// call them --decimal, --dates, --encoding and --sheet.
type Options struct {
	// Decimal is the decimal mark: "point" or "comma".
	Decimal string
	// Dates is the order of a date such as 03/04/2030: "dmy" or "mdy".
	Dates string
	// Encoding names the encoding of a CSV file without a byte-order mark, such as "windows-1251".
	Encoding string
	// Sheet names the sheet of a workbook.
	Sheet string
	// AllRows says that no row sums up others, so that none is left out as a total.
	AllRows bool
	// AnyUnit says that nothing is known of what the numbers count. So 15.000 is not taken for 15 just because the file has commas between its cells.
	AnyUnit bool
	// Zone is that of times without an offset.
	Zone calendar.Zone
}

// Column is a column that the caller reads. A header matches its name or an
// alias by letters and digits alone, in any case.
type Column struct {
	Name    string
	Aliases []string
	// Header, if set, is the one header that matches, letter for letter. It must be there, and columns may share it.
	Header string
	// Required means that the column must be there, and that no cell of it may be empty.
	Required bool
}

func (c Column) needed() bool { return c.Required || c.Header != "" }

// form is one of two ways to write a number or a date, named as its option names it.
type form string

const (
	point      form = "point"
	comma      form = "comma"
	dayFirst   form = "dmy"
	monthFirst form = "mdy"
)

func (o Options) check() error {
	if f := form(o.Decimal); f != "" && f != point && f != comma {
		return fault.InvalidRequest.Errorf("--decimal must be point or comma, not %q", f)
	}
	if f := form(o.Dates); f != "" && f != dayFirst && f != monthFirst {
		return fault.InvalidRequest.Errorf("--dates must be dmy or mdy, not %q", f)
	}
	if _, err := htmlindex.Get(o.Encoding); o.Encoding != "" && err != nil {
		return fault.InvalidRequest.Errorf("--encoding must be a name such as utf-8, windows-1250 or shift_jis, not %q", o.Encoding)
	}
	return nil
}
