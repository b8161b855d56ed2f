package cli

import (
	"cmp"
	"errors"
	"fmt"
	"maps"

	"github.com/ratecard/ratecard/functions/internal/cli/folder"
	"github.com/ratecard/ratecard/functions/internal/core/bookfiles"
	"github.com/ratecard/ratecard/functions/internal/demo"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/calibrate"
	"github.com/ratecard/ratecard/shared/freight"
	"github.com/ratecard/ratecard/shared/money"
)

type calibrateCommand struct {
	Observed string        `arg:"" help:"The prices that were seen, as CSV or xlsx."`
	Book     folder.Folder `xor:"source" help:"The book's folder: book unless set." placeholder:"DIR"`
	Demo     bool          `xor:"source" help:"Use the demo's book."`
	City     string        `help:"The city's code, where the book has several." placeholder:"CODE"`
	Below    money.Decimal `default:"3" help:"How far under an observed price is near enough, in percent."`
	Above    money.Decimal `default:"16" help:"How far over it is, in percent."`
	NewZones bool          `default:"true" negatable:"" help:"Make a small zone where a corridor needs an end that no zone holds."`
	Predict  string        `help:"Price these trips with the fitted rates." placeholder:"FILE"`
	Out      folder.Folder `help:"Write the whole book here, with the fitted rates." placeholder:"DIR"`
	Force    bool          `help:"Let --out replace files, such as the book's own."`
	JSON     bool          `help:"Print the report as JSON."`
	tableFlags
}

func (c calibrateCommand) Run(t Terminal) error {
	b, files, err := c.book()
	if err != nil {
		return err
	}
	city, err := c.city(b)
	if err != nil {
		return err
	}
	reader := tripReader{c.tableFlags, city, t}
	observed, observedErr := reader.observations(c.Observed)
	trips, tripsErr := reader.trips(c.Predict)
	if err := cmp.Or(observedErr, tripsErr); err != nil {
		return err
	}
	options := calibrate.Options{City: city.Code, BelowPercent: c.Below, AbovePercent: c.Above, AddZones: c.NewZones}
	result, err := calibrate.Run(*b.Freight, b.CurrencySteps, observed, options)
	if err != nil {
		return err
	}
	report, err := newCalibration(result, options, trips)
	if err == nil && c.Out != "" {
		err = c.write(b, files, result)
	}
	if err != nil {
		return err
	}
	return report.print(t.Out, c.JSON)
}

// book returns the book, and its files unless it is the demo's.
func (c calibrateCommand) book() (b book.Book, files book.Files, err error) {
	if c.Demo {
		b, err = demo.Book()
	} else if files, err = cmp.Or(c.Book, "book").Files(); err == nil {
		b, err = bookfiles.Codec.Parse(files)
	}
	return b, files, err
}

func (c calibrateCommand) city(b book.Book) (*freight.City, error) {
	if b.Freight == nil {
		return nil, errors.New("the book has no freight section")
	}
	pricer, err := freight.Compile(b.Freight.WithoutFormulas(), b.CurrencySteps)
	if err != nil {
		return nil, err
	}
	switch cities := pricer.Cities(); {
	case c.City != "":
		return pricer.City(c.City)
	case len(cities) == 1:
		return cities[0], nil
	default:
		return nil, fmt.Errorf("the book has %d cities; name one with --city", len(cities))
	}
}

// write keeps the comments and the split of the book's files, where it has any.
func (c calibrateCommand) write(old book.Book, files book.Files, r calibrate.Result) (err error) {
	fitted, section := old, *old.Freight
	fitted.Freight, section.Cities = &section, maps.Clone(section.Cities)
	section.Cities[r.City.Code] = r.Rules
	if files == nil {
		files, err = bookfiles.Codec.Render(fitted)
	} else if files, err = bookfiles.Codec.Edit(files, book.Diff(old, fitted)); err != nil {
		err = fmt.Errorf("the rates cannot be written into the book's files: %w; write that value out in full", err)
	}
	if err != nil {
		return err
	}
	return c.Out.Fill(files, c.Force)
}
