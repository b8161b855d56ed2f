package cli

import (
	"context"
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
	case len(out.Changes) == 0:
		return t.done(err, "No changes from version %s.", out.Version.ID)
	case c.At.IsZero():
		return t.done(err, "%sPublished version %s.", folder.List(out.Changes), out.Version.ID)
	default:
		return t.done(err, "%sScheduled version %s for %s.", folder.List(out.Changes), out.Version.ID, out.Version.EffectiveAt.Format(time.RFC3339))
	}
}

func (c applyCommand) vet(ctx context.Context, t Terminal, draft book.Book) error {
	r, err := runBacktest(ctx, t, c.client(), draft, backtest.Request{Since: c.Since.Time})
	if err == nil {
		err = withinChange(r, c.MaxChange.Decimal)
	}
	return t.done(err, "Of %d past quotes, %d would change by at most %s%%, and %d cannot be compared.", r.Quotes, r.Changed, c.MaxChange, r.Unknown)
}

type unscheduleCommand struct{ server }

func (c unscheduleCommand) Run(ctx context.Context, t Terminal) error {
	v, err := c.client().Unschedule(ctx)
	return t.done(err, "Called it off. Version %s keeps the content of version %s.", v.ID, v.RollbackOf)
}
