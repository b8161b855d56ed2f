package folder

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"time"

	"github.com/ratecard/ratecard/functions/internal/cli/client"
	"github.com/ratecard/ratecard/functions/internal/core/bookapi"
	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/document"
)

// Outcome is the version that a folder is now in step with, and the changes that it took.
type Outcome struct {
	Version books.Version
	Changes []document.Change
}

// Options say how to apply a folder.
type Options struct {
	Message string
	Force   bool
	// At, if set, schedules the version. The folder then stays in step with the one in force.
	At time.Time
	// Vet, if set, can refuse a book that differs from the server's.
	Vet func(book.Book) error
}

// Apply publishes the folder's book. Unless forced, it refuses to undo what has
// changed on the server since the folder was last in step with it.
func (f Folder) Apply(ctx context.Context, server client.Client, o Options) (Outcome, error) {
	local, err := f.Book()
	if err != nil {
		return Outcome{}, err
	}
	newest, err := server.Newest(ctx)
	if err != nil {
		return Outcome{}, err
	}
	if settled, err := local.After(newest.Book); err == nil { // otherwise the server says why not
		local = settled
	}
	out := Outcome{Version: newest.Version, Changes: book.Diff(newest.Book, local)}
	if len(out.Changes) > 0 && newest.ID != "" && !o.Force {
		err = f.checkUndoesNothing(ctx, server, newest, out.Changes)
	}
	if err == nil && len(out.Changes) > 0 && o.Vet != nil {
		err = o.Vet(local)
	}
	if err != nil {
		return Outcome{}, err
	}
	if len(out.Changes) > 0 || newest.ID == "" {
		publication := bookapi.Publication{BaseVersion: newest.ID, Message: o.Message, EffectiveAt: o.At}
		if publication.Draft, err = server.Draft(ctx, local); err != nil {
			return Outcome{}, err
		}
		if out.Version, err = server.Publish(ctx, publication); err != nil || !o.At.IsZero() {
			return out, err
		}
	}
	if err := f.remember(out.Version); err != nil {
		return out, fmt.Errorf("version %s is published, but the folder could not note it: %w", out.Version.ID, err)
	}
	return out, nil
}

func (f Folder) checkUndoesNothing(ctx context.Context, server client.Client, newest bookapi.Edition, changes []document.Change) error {
	base, err := f.base(ctx, server, newest)
	if err != nil {
		return err
	}
	if base == nil {
		return fmt.Errorf("%s was not exported from this server, and would replace its version %s; see what differs with diff, then use --force", f, newest.ID)
	}
	undone := slices.DeleteFunc(book.Diff(base.Book, newest.Book), func(theirs document.Change) bool {
		return !slices.ContainsFunc(changes, theirs.Overlaps)
	})
	if len(undone) > 0 {
		return fmt.Errorf("this would undo what changed on the server after version %s:\n%sexport brings those changes into the folder; --force undoes them", base.ID, List(undone))
	}
	return nil
}

// Export brings the folder up to the server's newest version. Files that are
// there keep their comments and, unless forced, the edits that have yet to be applied.
func (f Folder) Export(ctx context.Context, server client.Client, force bool) (out Outcome, err error) {
	newest, err := server.Edition(ctx, books.Latest)
	if err != nil {
		return out, err
	}
	files, err := f.Files()
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return out, err
	}
	if out.Version = newest.Version; files.HasYAML() {
		out.Changes, err = f.edit(ctx, server, files, newest, force)
	} else if files, err = book.Render(newest.Book); err == nil {
		err = f.Fill(files, force)
	}
	if err != nil {
		return out, err
	}
	return out, f.remember(newest.Version)
}

func (f Folder) edit(ctx context.Context, server client.Client, files book.Files, newest bookapi.Edition, force bool) ([]document.Change, error) {
	changes, err := f.incoming(ctx, server, files, newest, force)
	if err != nil {
		return nil, err
	}
	next, err := book.Edit(files, changes)
	if err != nil {
		return nil, fmt.Errorf("%w; export to an empty folder instead", err)
	}
	return changes, f.update(files, next)
}

// incoming lists the changes that an export must make to the folder's files.
func (f Folder) incoming(ctx context.Context, server client.Client, files book.Files, newest bookapi.Edition, force bool) ([]document.Change, error) {
	local, err := book.Parse(files)
	if err != nil {
		return nil, err
	}
	if all := book.Diff(local, newest.Book); force || len(all) == 0 {
		return all, nil
	}
	base, err := f.base(ctx, server, newest)
	if err != nil {
		return nil, err
	}
	if base == nil {
		return nil, fmt.Errorf("%s holds a book that was not exported from this server; --force overwrites it", f)
	}
	incoming, clashing := bookapi.Incoming(base.Book, local, newest.Book)
	if len(clashing) > 0 {
		return nil, fmt.Errorf("the folder's own edits clash with these changes on the server:\n%smake them agree, or drop the folder's edits with --force", List(clashing))
	}
	return incoming, nil
}

// List writes changes, one a line.
func List(changes []document.Change) string {
	var lines strings.Builder
	for _, change := range changes {
		fmt.Fprintln(&lines, change)
	}
	return lines.String()
}
