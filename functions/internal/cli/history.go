package cli

import (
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
	"github.com/ratecard/ratecard/shared/fault"
)

type historyCommand struct {
	server
	All bool `help:"List every version, not only the latest 50."`
}

func (c historyCommand) Run(ctx context.Context, t Terminal) error {
	schedule, err := c.client().Schedule(ctx)
	if err != nil {
		return err
	}
	table := tabwriter.NewWriter(t.Out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "VERSION\tTIME\tAUTHOR\tMESSAGE")
	for page, err := range c.client().History(ctx) {
		if err != nil {
			return err
		}
		for _, v := range page {
			note := strings.Trim(strconv.Quote(v.Message), `"`) // someone else's text must not drive this terminal
			if v.RollbackOf != "" {
				note = "(back to " + v.RollbackOf + ") " + note
			}
			if slices.ContainsFunc(schedule.Waiting, func(w books.Traced) bool { return w.ID == v.ID }) {
				note = "(waiting) " + note
			}
			if !v.EffectiveAt.IsZero() {
				note = "(for " + v.EffectiveAt.Format(time.RFC3339) + ") " + note
			}
			fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", v.ID, v.CreatedAt.Format(time.RFC3339), v.Author, note)
		}
		if !c.All {
			break
		}
	}
	return table.Flush()
}

type rollbackCommand struct {
	server
	Version string `arg:"" optional:"" help:"The version to bring back: the one that was last in force unless given."`
	Message string `short:"m" help:"Why, for the history."`
}

func (c rollbackCommand) Run(ctx context.Context, t Terminal) error {
	inForce, err := c.client().InForce(ctx)
	request := bookapi.Rollback{Version: c.Version, Message: c.Message}
	if err == nil && c.Version == "" {
		request.BaseVersion = inForce.ID
		request.Version, err = c.previous(ctx, inForce.ID)
	}
	if err != nil {
		return err
	}
	r, err := c.client().RollBack(ctx, request)
	for _, warning := range r.Warnings {
		t.warn([]fault.Field{warning.Fault()})
	}
	var remark string
	if r.NotRestored != nil {
		remark = "\nThese have been published since, so they are archived instead:\n  " + strings.Join(r.NotRestored, "\n  ")
	} else if r.Digest == inForce.Digest {
		remark = "\nThat is what was in force, so nothing has changed."
	}
	return t.done(err, "Published version %s, with the content of version %s.%s", r.ID, r.RollbackOf, remark)
}

// previous returns the version whose place the one in force took, passing over those that never took effect.
func (c rollbackCommand) previous(ctx context.Context, inForce string) (string, error) {
	var later []books.Version // from the one in force down
	for page, err := range c.client().History(ctx) {
		if err != nil {
			return "", err
		}
		for _, v := range page {
			if later != nil && !slices.ContainsFunc(later, func(l books.Version) bool { return l.Displaces(v) }) {
				return v.ID, nil
			}
			if later != nil || v.ID == inForce {
				later = append(later, v)
			}
		}
	}
	return "", errors.New("there is no earlier version to go back to")
}
