package cli

import (
	"context"
	"fmt"
	"time"

	"github.com/ratecard/ratecard/functions/internal/analysis/backtest"
	"github.com/ratecard/ratecard/functions/internal/cli/folder"
	"github.com/ratecard/ratecard/shared/book"
)

type applyCommand struct {
	bookFolder
	server
	Message   string    `short:"m" help:"Why, for the history."`
	Force     bool      `help:"Publish even if that undoes changes made on the server."`
	At        time.Time `help:"Take effect at a later time (RFC 3339)." placeholder:"TIME"`
	MaxChange *percent  `help:"Backtest first, and stop if any price would move further than this, or be refused." placeholder:"PERCENT"`
	Since     moment    `help:"Where that backtest begins." placeholder:"TIME"`
}

func (c applyCommand) Run(ctx context.Context, t Terminal) error {
	o := folder.Options{Message: c.Message, Force: c.Force, At: c.At}
	if c.MaxChange != nil {
		o.Vet = func(draft book.Book) error { return c.vet(ctx, t, draft) }
	}
	out, err := c.Dir.Apply(ctx, c.client(), o)
	switch {
	case err != nil:
	case len(out.Changes) == 0:
		_, err = fmt.Fprintf(t.Out, "No changes from version %s.\n", out.Version.ID)
	case c.At.IsZero():
		_, err = fmt.Fprintf(t.Out, "%sPublished version %s.\n", folder.List(out.Changes), out.Version.ID)
	default:
		_, err = fmt.Fprintf(t.Out, "%sScheduled version %s for %s.\n", folder.List(out.Changes), out.Version.ID, out.Version.EffectiveAt.Format(time.RFC3339))
	}
	return err
}

func (c applyCommand) vet(ctx context.Context, t Terminal, draft book.Book) error {
	r, err := runBacktest(ctx, t, c.client(), draft, backtest.Request{Since: c.Since.Time})
	if err == nil {
		err = withinChange(r, c.MaxChange.Decimal)
	}
	if err == nil {
		_, err = fmt.Fprintf(t.Out, "Of %d past quotes, %d would change by at most %s%%, and %d cannot be compared.\n", r.Quotes, r.Changed, c.MaxChange, r.Unknown)
	}
	return err
}

type unscheduleCommand struct{ server }

func (c unscheduleCommand) Run(ctx context.Context, t Terminal) error {
	v, err := c.client().Unschedule(ctx)
	if err == nil {
		_, err = fmt.Fprintf(t.Out, "Called it off. Version %s keeps the content of version %s.\n", v.ID, v.RollbackOf)
	}
	return err
}
