package cli

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"github.com/ratecard/ratecard/functions/internal/cli/folder"
	"github.com/ratecard/ratecard/shared/book"
)

//go:embed starter.yaml
var starter string

type bookFolder struct {
	Dir folder.Folder `arg:"" help:"The book's folder."`
}

type initCommand struct {
	Dir folder.Folder `arg:"" help:"The folder to make." default:"book"`
}

func (c initCommand) Run(t Terminal) error {
	files, err := c.Dir.Files()
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if files.HasYAML() {
		return fmt.Errorf("%s already holds YAML files; name a new folder", c.Dir)
	}
	if err := c.Dir.Write("delivery.yaml", starter); err != nil {
		return err
	}
	_, err = fmt.Fprintf(t.Out, `Wrote %s. Try it:

  ratecard quote delivery --book %s '{"user_id":"usr_1","area_id":"downtown","distance_km":3.2}'
`, filepath.Join(string(c.Dir), "delivery.yaml"), c.Dir)
	return err
}

type checkCommand struct {
	bookFolder
	Strict bool `help:"Fail if there are warnings."`
}

func (c checkCommand) Run(t Terminal) error {
	files, err := c.Dir.Files()
	if err != nil {
		return err
	}
	warnings, err := book.Check(files)
	if err != nil {
		return err
	}
	if t.warn(warnings); c.Strict && len(warnings) > 0 {
		return errors.New("the book is valid, but has warnings")
	}
	return t.done(nil, "The book is valid.")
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
