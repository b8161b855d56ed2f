package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/ratecard/ratecard/functions/internal/cli/folder"
	"github.com/ratecard/ratecard/functions/internal/core/bookfiles"
	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/examples"
	"github.com/ratecard/ratecard/shared/book"
)

type bookFolder struct {
	Dir folder.Folder `arg:"" help:"The book's folder."`
}

type checkCommand struct {
	bookFolder
	Strict bool `help:"Fail if there are warnings."`
}

func (c checkCommand) Run(ctx context.Context, t Terminal) error {
	files, err := c.Dir.Files()
	if err != nil {
		return err
	}
	b, warnings, err := bookfiles.Codec.Check(files)
	if err != nil {
		return err
	}
	t.warn(warnings)
	failures, err := examples.Failures(ctx, allKinds(), books.InMemory(b.Tree()))
	switch {
	case err != nil:
		return err
	case len(failures) > 0:
		return bookfiles.Codec.Refusal(files, failures)
	case c.Strict && len(warnings) > 0:
		return errors.New("the book is valid, but has warnings")
	case len(b.Examples) > 0:
		return t.done(nil, "The book is valid. Examples that hold: %d.", len(b.Examples))
	default:
		return t.done(nil, "The book is valid.")
	}
}

type diffCommand struct {
	bookFolder
	server
	From     folder.Folder `help:"Compare with another folder, not with the server." placeholder:"DIR"`
	ExitCode bool          `help:"Fail if there are differences."`
}

func (c diffCommand) Run(ctx context.Context, t Terminal) error {
	local, err := c.Dir.Book()
	if err != nil {
		return err
	}
	other, err := c.other(ctx)
	if err != nil {
		return err
	}
	if local, err = folder.Settle(local, other); err != nil {
		return err
	}
	changes := book.Diff(other, local)
	if len(changes) == 0 {
		_, err = fmt.Fprintln(t.Out, "No changes.")
		return err
	}
	t.warn(c.Dir.Locate(local.Since(other)))
	if _, err = fmt.Fprint(t.Out, folder.List(changes)); c.ExitCode {
		return errors.New("the books differ")
	}
	return err
}

func (c diffCommand) other(ctx context.Context) (book.Book, error) {
	if c.From != "" {
		return c.From.Book()
	}
	newest, err := c.client().Newest(ctx)
	return newest.Book, err
}

type exportCommand struct {
	bookFolder
	server
	Force bool `help:"Drop the folder's edits that have not been applied."`
}

func (c exportCommand) Run(ctx context.Context, t Terminal) error {
	out, err := c.Dir.Export(ctx, c.client(), c.Force)
	return t.done(err, "%sExported version %s to %s.", folder.List(out.Changes), out.Version.ID, c.Dir)
}
