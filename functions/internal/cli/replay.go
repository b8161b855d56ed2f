package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	lru "github.com/hashicorp/golang-lru/v2"

	"github.com/ratecard/ratecard/functions/internal/cli/client"
	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// differencesShown is how many quotes the report names.
const differencesShown = 20

type replayCommand struct {
	server
	Since moment `help:"Begin at a time (RFC 3339), a day in UTC, or so long ago, as 7d." placeholder:"TIME"`
	Until moment `help:"End at such a time." placeholder:"TIME"`
	JSON  bool   `help:"Print the report as JSON, with every quote that differs."`
}

// replayed is what came of pricing a server's quotes again with this program's pricers.
type replayed struct {
	Quotes      int          `json:"quotes"`
	Differences []difference `json:"differences"`
	// Corrections are those made since the quotes that differ, by kind.
	Corrections map[quote.Kind][]string `json:"corrections"`
}

type difference struct {
	QuoteID  string        `json:"quote_id"`
	Kind     quote.Kind    `json:"kind"`
	Currency money.Code    `json:"currency"`
	Stored   money.Decimal `json:"stored"`
	// Replayed is absent where Refusal says why there is no price.
	Replayed *money.Decimal `json:"replayed,omitempty"`
	Refusal  string         `json:"refusal,omitempty"`
}

func (c replayCommand) Run(ctx context.Context, t Terminal) error {
	report := replayed{Differences: []difference{}, Corrections: map[quote.Kind][]string{}}
	r, bar := newReplayer(c.client()), t.progress("Replaying", -1)
	for page, err := range c.client().Quotes(ctx, quotes.Period{Since: c.Since.Time, Until: c.Until.Time}) {
		if err != nil {
			return errors.Join(bar.Finish(), err)
		}
		for _, stored := range page {
			again, err := r.replay(ctx, stored)
			if err != nil {
				return errors.Join(bar.Finish(), err)
			}
			report.add(stored.Quote, again)
			_ = bar.Add(1)
		}
	}
	if _ = bar.Finish(); c.JSON {
		return printJSON(t.Out, report)
	}
	return report.print(t.Out)
}

// replayer prices quotes here, under the versions that it fetches for them.
type replayer struct {
	server   client.Client
	kinds    kind.List
	versions *lru.Cache[string, books.Ref]
}

func newReplayer(server client.Client) replayer {
	versions, _ := lru.New[string, books.Ref](4) // quotes come in order of time; it fails only for a size below 1
	return replayer{server, allKinds(), versions}
}

func (r replayer) replay(ctx context.Context, stored quotes.Record) (kind.Replay, error) {
	k, err := r.kinds.Find(stored.Quote.Kind)
	if err != nil {
		return kind.Replay{}, fmt.Errorf("this release does not know quotes of kind %q", stored.Quote.Kind)
	}
	version, fetched := r.versions.Get(stored.Quote.BookVersion)
	if !fetched {
		edition, err := r.server.Edition(ctx, stored.Quote.BookVersion)
		if err != nil {
			return kind.Replay{}, err
		}
		version = books.InMemory(edition.Book.Tree()).Ref()
		r.versions.Add(stored.Quote.BookVersion, version)
	}
	return k.Replay(ctx, version, stored, nil)
}

func (r *replayed) add(stored quote.Quote, again kind.Replay) {
	if r.Quotes++; again.Identical {
		return
	}
	d := difference{QuoteID: stored.ID, Kind: stored.Kind, Currency: stored.Currency, Stored: stored.Total, Refusal: again.Refusal}
	if d.Refusal == "" {
		d.Replayed = &again.Quote.Total
	}
	if r.Differences = append(r.Differences, d); len(again.Corrections) > len(r.Corrections[d.Kind]) {
		r.Corrections[d.Kind] = again.Corrections
	}
}

func (r replayed) print(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "%d of %d quotes come out differently.\n", len(r.Differences), r.Quotes)
	for _, d := range r.Differences[:min(len(r.Differences), differencesShown)] {
		fmt.Fprintf(table, "%s\t%s\t%s %s\t%s\n", d.QuoteID, d.Kind, d.Stored, d.Currency, d.outcome())
	}
	if more := len(r.Differences) - differencesShown; more > 0 {
		fmt.Fprintf(table, "And %d more, which --json lists.\n", more)
	}
	for _, name := range slices.Sorted(maps.Keys(r.Corrections)) {
		fmt.Fprintf(table, "\nCorrections to %s since those quotes:\n- %s\n", name, strings.Join(r.Corrections[name], "\n- "))
	}
	return table.Flush()
}

func (d difference) outcome() string {
	switch {
	case d.Replayed == nil:
		return "refused: " + inert(d.Refusal)
	case d.Replayed.Equal(d.Stored):
		return "the same total, in other lines"
	default:
		return "now " + d.Replayed.String()
	}
}
