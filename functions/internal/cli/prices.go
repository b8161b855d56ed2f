package cli

import (
	"context"
	"os"

	"github.com/ratecard/ratecard/functions/internal/cli/pricelist"
	"github.com/ratecard/ratecard/shared/calendar"
)

type importPricesCommand struct {
	File string `arg:"" help:"The price list."`
	server
	tableFlags
	Zone   calendar.Zone `group:"File" help:"The time zone of times without an offset: UTC unless set. A date alone is the warehouse's." placeholder:"NAME"`
	DryRun bool          `help:"Validate the file and count what would change, but set nothing."`
}

func (c importPricesCommand) Run(ctx context.Context, t Terminal) error {
	rows, err := c.open(c.File, pricelist.Columns, c.Zone, t)
	if err != nil {
		return err
	}
	pricer, err := pricelist.Pricer(ctx, c.client())
	if err != nil {
		return err
	}
	if err := pricelist.Check(rows, pricer); err != nil {
		return err
	}
	bar := t.progress("Importing", rows.Len())
	counts, err := pricelist.Send(ctx, c.client(), rows, c.DryRun, func(n int) { _ = bar.Add(n) })
	_ = bar.Finish()
	verb := map[bool]string{false: "Imported", true: "Would import"}[c.DryRun]
	return t.done(err, "%s %d prices: %d new, %d changed, %d unchanged.", verb, rows.Len(), counts.Created, counts.Updated, counts.Unchanged)
}

type exportPricesCommand struct {
	File string `arg:"" default:"-" help:"The file to write, or - for standard output."`
	server
}

func (c exportPricesCommand) Run(ctx context.Context, t Terminal) error {
	bar := t.progress("Exporting", -1)
	text, count, err := pricelist.Fetch(ctx, c.client(), func(n int) { _ = bar.Add(n) })
	switch _ = bar.Finish(); {
	case err != nil:
	case c.File == "-":
		_, err = t.Out.Write(text)
	default:
		err = t.done(os.WriteFile(c.File, text, 0o644), "Exported %d prices to %s.", count, c.File)
	}
	return err
}
