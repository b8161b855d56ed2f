package folder

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/ratecard/ratecard/functions/internal/cli/client"
	"github.com/ratecard/ratecard/functions/internal/core/bookapi"
	"github.com/ratecard/ratecard/functions/internal/core/bookfiles"
	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// Outcome is the version that a folder is now in step with, and the changes that it took.
type Outcome struct {
	Version books.Version
	Changes []document.Change
	// FailingExamples are those that the server has let through, since they failed before too.
	FailingExamples []fault.Field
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
	} else if files, err = bookfiles.Codec.Render(newest.Book); err == nil {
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
	next, err := bookfiles.Codec.Edit(files, changes)
	if err != nil {
		return nil, fmt.Errorf("%w; export to an empty folder instead", err)
	}
	for name := range next {
		if _, own := files[name]; !own && f.has(name) {
			return nil, fmt.Errorf("a table needs the file %s, which is there already and is no part of the book; move it away", f.path(name))
		}
	}
	return changes, f.update(files, next)
}

// incoming lists the changes that an export must make to the folder's files.
func (f Folder) incoming(ctx context.Context, server client.Client, files book.Files, newest bookapi.Edition, force bool) ([]document.Change, error) {
	local, err := bookfiles.Codec.Parse(files)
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
