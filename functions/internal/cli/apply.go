package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"golang.org/x/term"

	"github.com/ratecard/ratecard/functions/internal/analysis/backtest"
	"github.com/ratecard/ratecard/functions/internal/cli/folder"
	"github.com/ratecard/ratecard/shared/book"
)

type applyCommand struct {
	bookFolder
	server
	Message     string    `short:"m" help:"Why, for the history."`
	Force       bool      `help:"Publish even if that undoes changes made on the server."`
	At          time.Time `help:"Take effect at a later time (RFC 3339)." placeholder:"TIME"`
	UndoEarlier bool      `help:"With --at: also undo what earlier scheduled versions change, wherever the folder differs."`
	MaxChange   *percent  `help:"Backtest first, and stop if any price would move further than this, or be refused." placeholder:"PERCENT"`
	Since       moment    `help:"Where that backtest begins." placeholder:"TIME"`
	Yes         bool      `short:"y" help:"On a terminal, do not ask before taking something off sale."`
}

// Validate is called by the parser.
func (c applyCommand) Validate() error {
	if c.UndoEarlier && c.At.IsZero() {
		return errors.New("--undo-earlier goes with --at")
	}
	return nil
}

func (c applyCommand) Run(ctx context.Context, t Terminal) error {
	earlier, err := c.lastEarlier(ctx)
	if err != nil {
		return err
	}
	o := folder.Options{Message: c.Message, Force: c.Force, At: c.At, Vet: func(draft, before book.Book) error {
		t.warn(c.Dir.Locate(append(draft.Since(before), draft.Warnings(book.NoProviders)...)))
		if err := c.backtest(ctx, t, draft); err != nil {
			return err
		}
		return c.confirm(ctx, t, folder.OffSale(before, draft))
	}}
	if c.UndoEarlier {
		o.Follows, earlier = earlier, ""
	}
	out, err := c.Dir.Apply(ctx, c.client(), o)
	t.warn(out.FailingExamples)
	switch {
	case err != nil:
		return err
	case len(out.Changes) == 0 && earlier != "":
		return fmt.Errorf("nothing was scheduled, since %s is the same as the version in force; to end what version %s changes, add --undo-earlier", c.Dir, earlier)
	case len(out.Changes) == 0:
		return t.done(nil, "No changes from version %s.", out.Version.ID)
	case c.At.IsZero():
		return t.done(nil, "%sPublished version %s.", folder.List(out.Changes), out.Version.ID)
	case earlier != "":
		fmt.Fprintf(t.Err, "Version %s takes effect first. Its other changes will stay, since --undo-earlier was not given.\n", earlier)
	}
	return t.done(nil, "%sScheduled version %s for %s.", folder.List(out.Changes), out.Version.ID, out.Version.EffectiveAt.Format(time.RFC3339))
}

// lastEarlier returns the waiting version that a scheduled one would follow, if there is one.
func (c applyCommand) lastEarlier(ctx context.Context) (id string, _ error) {
	if c.At.IsZero() {
		return "", nil
	}
	schedule, err := c.client().Schedule(ctx)
	for _, v := range schedule.Waiting {
		if !v.EffectiveAt.After(c.At) {
			id = v.ID
		}
	}
	return id, err
}

// confirm names what would go off sale. Only a person at a terminal is asked, so a script goes on.
func (c applyCommand) confirm(ctx context.Context, t Terminal, offSale []string) error {
	if len(offSale) == 0 {
		return nil
	}
	fmt.Fprintf(t.Err, "This takes off sale:\n  %s\n", strings.Join(offSale, "\n  "))
	if in, isFile := t.In.(*os.File); c.Yes || !isFile || !term.IsTerminal(int(in.Fd())) {
		return nil
	}
	fmt.Fprint(t.Err, "Go on? [y/N] ")
	typed := make(chan string, 1)
	go func() {
		line, _ := bufio.NewReader(t.In).ReadString('\n') // no answer is no
		typed <- strings.ToLower(strings.TrimSpace(line))
	}()
	select {
	case <-ctx.Done():
		return ctx.Err()
	case answer := <-typed:
		if answer != "y" && answer != "yes" {
			return errors.New("nothing was published")
		}
		return nil
	}
}

func (c applyCommand) backtest(ctx context.Context, t Terminal, draft book.Book) error {
	if c.MaxChange == nil {
		return nil
	}
	r, err := runBacktest(ctx, t, c.client(), draft, backtest.Request{Since: c.Since.Time})
	if err == nil {
		err = withinChange(r, c.MaxChange.Decimal)
	}
	return t.done(err, "Of %d past quotes, %d would change by at most %s%%, and %d cannot be compared.", r.Quotes, r.Changed, c.MaxChange, r.Unknown)
}

type unscheduleCommand struct {
	server
	Version string `arg:"" optional:"" help:"The version to call off: the next to take effect unless given."`
}

func (c unscheduleCommand) Run(ctx context.Context, t Terminal) error {
	v, err := c.client().Unschedule(ctx, c.Version)
	return t.done(err, "Called it off. Version %s keeps the content of version %s.", v.ID, v.RollbackOf)
}
