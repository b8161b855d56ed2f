package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/ratecard/ratecard/functions/eventingest"
	"github.com/ratecard/ratecard/functions/internal/cli/client"
	"github.com/ratecard/ratecard/infra/httpapi"
)

const deadLettersPath = "/v1/events/dead-letters"

type deadLettersCommands struct {
	List    listLettersCommand    `cmd:"" default:"withargs" help:"List the events that were refused, newest first. The word list can be left out."`
	Resend  resendLettersCommand  `cmd:"" help:"Send refused events again."`
	Discard discardLettersCommand `cmd:"" help:"Throw refused events away."`
}

type listLettersCommand struct {
	server
	All  bool `help:"List every letter, not only the latest 50."`
	JSON bool `help:"Print JSON, with each event's text."`
}

func (c listLettersCommand) Run(ctx context.Context, t Terminal) error {
	letters := []eventingest.DeadLetter{}
	for page, err := range client.Pages[eventingest.DeadLetter](ctx, c.client(), http.MethodGet, deadLettersPath) {
		if err != nil {
			return err
		}
		if letters = append(letters, page...); !c.All {
			break
		}
	}
	if c.JSON {
		return printJSON(t.Out, letters)
	}
	table := tabwriter.NewWriter(t.Out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "ID\tRECEIVED\tSENDER\tREASON")
	for _, l := range letters {
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", l.ID, l.ReceivedAt.Format(time.RFC3339), inert(cmp.Or(l.Sender, "-")), inert(l.Reason))
	}
	return table.Flush()
}

// inert escapes someone else's text, which must not drive this terminal.
func inert(text string) string {
	quoted := strconv.Quote(text)
	return strings.ReplaceAll(quoted[1:len(quoted)-1], `\"`, `"`)
}

type resendLettersCommand struct {
	server
	IDs []string `arg:"" optional:"" name:"id" help:"The letters to send again, in this order."`
	All bool     `help:"Send every letter again, oldest first."`
}

func (c resendLettersCommand) Validate() error {
	if c.All == (len(c.IDs) > 0) {
		return errors.New("give either the letters' ids or --all")
	}
	return nil
}

func (c resendLettersCommand) Run(ctx context.Context, t Terminal) error {
	sent, refused := 0, 0
	tell := func(r eventingest.Resent) {
		outcome := "accepted"
		if sent++; !r.Accepted {
			refused, outcome = refused+1, "refused again: "+inert(r.Reason)
		}
		fmt.Fprintln(t.Out, r.ID, outcome)
	}
	for _, id := range c.IDs {
		result, err := client.Post[eventingest.Resent](ctx, c.client(), deadLettersPath+"/"+url.PathEscape(id)+"/resend", httpapi.None{})
		if err != nil {
			return err
		}
		tell(result)
	}
	if c.All {
		for page, err := range client.Pages[eventingest.Resent](ctx, c.client(), http.MethodPost, deadLettersPath+"/resend?limit=200") {
			if err != nil {
				return err
			}
			for _, result := range page {
				tell(result)
			}
		}
	}
	if refused > 0 {
		return fmt.Errorf("%d of %d were refused again, and are still dead letters", refused, sent)
	}
	return t.done(nil, "Sent %d again.", sent)
}

type discardLettersCommand struct {
	server
	IDs []string `arg:"" name:"id" help:"The letters to throw away."`
}

func (c discardLettersCommand) Run(ctx context.Context, t Terminal) error {
	for _, id := range c.IDs {
		_, err := client.Send[httpapi.Data[eventingest.DeadLetter]](ctx, c.client(), http.MethodDelete, deadLettersPath+"/"+url.PathEscape(id), httpapi.None{})
		if err := t.done(err, "%s discarded", id); err != nil {
			return err
		}
	}
	return nil
}
