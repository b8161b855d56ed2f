package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/bookapi"
	"github.com/ratecard/ratecard/functions/internal/core/books"
)

type historyCommand struct {
	server
	All bool `help:"List every version, not only the latest 50."`
}

func (c historyCommand) Run(ctx context.Context, t Terminal) error {
	table := tabwriter.NewWriter(t.Out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "VERSION\tTIME\tAUTHOR\tMESSAGE")
	for cursor := ""; ; {
		page, err := c.client().History(ctx, cursor)
		if err != nil {
			return err
		}
		for _, v := range page.Data {
			note := strings.Trim(strconv.Quote(v.Message), `"`) // someone else's text must not drive this terminal
			if v.RollbackOf != "" {
				note = "(back to " + v.RollbackOf + ") " + note
			}
			if !v.EffectiveAt.IsZero() {
				note = "(for " + v.EffectiveAt.Format(time.RFC3339) + ") " + note
			}
			fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", v.ID, v.CreatedAt.Format(time.RFC3339), v.Author, note)
		}
		if cursor = page.NextCursor; cursor == "" || !c.All {
			return table.Flush()
		}
	}
}

type rollbackCommand struct {
	server
	Version string `arg:"" optional:"" help:"The version to bring back: the one that was last in force unless given."`
	Message string `short:"m" help:"Why, for the history."`
}

func (c rollbackCommand) Run(ctx context.Context, t Terminal) error {
	request := bookapi.Rollback{Version: c.Version, Message: c.Message}
	if c.Version == "" {
		var err error
		if request.BaseVersion, request.Version, err = c.lastTwo(ctx); err != nil {
			return err
		}
	}
	v, err := c.client().RollBack(ctx, request)
	return t.done(err, "Published version %s, with the content of version %s.", v.ID, v.RollbackOf)
}

// lastTwo returns the version in force and the one whose place it took, passing over those that never took effect.
func (c rollbackCommand) lastTwo(ctx context.Context) (current, previous string, err error) {
	page, historyErr := c.client().History(ctx, "")
	inForce, err := c.client().InForce(ctx)
	if err := cmp.Or(historyErr, err); err != nil {
		return "", "", err
	}
	for i := slices.IndexFunc(page.Data, func(v books.Version) bool { return v.ID == inForce.ID }) + 1; i > 0 && i < len(page.Data); i++ {
		if !page.Data[i].EffectiveAt.After(page.Data[i-1].CreatedAt) {
			return inForce.ID, page.Data[i].ID, nil
		}
	}
	return "", "", errors.New("there is no earlier version to go back to")
}
