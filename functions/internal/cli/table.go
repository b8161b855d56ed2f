package cli

import (
	"fmt"

	"github.com/ratecard/ratecard/infra/table"
	"github.com/ratecard/ratecard/shared/calendar"
)

// tableFlags are those of a command that reads a CSV or xlsx file.
type tableFlags struct {
	Decimal  string `group:"File" help:"The decimal mark, point or comma, where the file leaves it open." placeholder:"MARK"`
	Dates    string `group:"File" help:"The order of a date such as 03/04/2030: dmy or mdy." placeholder:"ORDER"`
	Encoding string `group:"File" help:"The encoding of a CSV file, such as windows-1251." placeholder:"NAME"`
	Sheet    string `group:"File" help:"The sheet of a workbook." placeholder:"NAME"`
}

// open reads a table whose times without an offset are in a zone, and tells what it passes over.
func (f tableFlags) open(path string, columns []table.Column, zone calendar.Zone, t Terminal) (*table.Table, error) {
	rows, err := table.Open(path, columns, f.options(zone))
	if err == nil {
		t.notify(path, rows.Notices())
	}
	return rows, err
}

func (f tableFlags) options(zone calendar.Zone) table.Options {
	return table.Options{Decimal: f.Decimal, Dates: f.Dates, Encoding: f.Encoding, Sheet: f.Sheet, Zone: zone}
}

func (t Terminal) notify(path string, notices []string) {
	for _, notice := range notices {
		fmt.Fprintf(t.Err, "%s: %s\n", path, notice)
	}
}
