package folder

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/ratecard/ratecard/functions/internal/cli/client"
	"github.com/ratecard/ratecard/functions/internal/core/bookapi"
	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/stay/staybook"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/example"
)

// Options say how to apply a folder.
type Options struct {
	Message string
	Force   bool
	// At, if set, schedules the version. The folder then stays in step with the one in force.
	At time.Time
	// Follows, if set, is the waiting version that the folder is compared with, rather than the one in force.
	Follows string
	// Vet can refuse a book that differs from the server's.
	Vet func(draft, before book.Book) error
}

// Settle returns a book as the server will keep it after another. It may change the one that it is given.
func Settle(local, before book.Book) (book.Book, error) {
	staybook.Disown(local.StayRules(), before.StayRules())
	return local.After(before)
}

// Apply publishes the folder's book. Unless forced, it refuses to undo what has
// changed on the server since the folder was last in step with it.
func (f Folder) Apply(ctx context.Context, server client.Client, o Options) (Outcome, error) {
	local, err := f.Book()
	if err != nil {
		return Outcome{}, err
	}
	newest, err := server.Newest(ctx)
	before := newest
	if err == nil && o.Follows != "" {
		before, err = server.Edition(ctx, o.Follows)
	}
	if err != nil {
		return Outcome{}, err
	}
	if settled, err := Settle(local, before.Book); err == nil { // otherwise the server says why not
		local = settled
	}
	out := Outcome{Version: before.Version, Changes: book.Diff(before.Book, local)}
	if len(out.Changes) > 0 && newest.ID != "" && !o.Force {
		err = f.checkUndoesNothing(ctx, server, newest, out.Changes)
	}
	if err == nil && len(out.Changes) > 0 {
		err = o.Vet(local, before.Book)
	}
	if err != nil {
		return Outcome{}, err
	}
	if len(out.Changes) > 0 || newest.ID == "" {
		publication := bookapi.Publication{BaseVersion: before.ID, Message: o.Message, EffectiveAt: o.At}
		if publication.Draft, err = server.Draft(ctx, local); err != nil {
			return Outcome{}, err
		}
		published, err := server.Publish(ctx, publication)
		for _, warning := range published.Warnings {
			if strings.HasPrefix(warning.Field, example.Section) {
				out.FailingExamples = append(out.FailingExamples, warning.Fault())
			}
		}
		if out.Version = published.Version; err != nil || !o.At.IsZero() {
			return out, err
		}
	} else if o.Follows != "" {
		return out, nil
	}
	return out, f.notePublished(out.Version)
}

func (f Folder) notePublished(v books.Version) error {
	if err := f.remember(v); err != nil {
		return fmt.Errorf("version %s is published, but the folder could not note it: %w", v.ID, err)
	}
	return nil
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
