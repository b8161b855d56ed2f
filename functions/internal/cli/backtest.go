package cli

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/ratecard/ratecard/functions/internal/analysis/backtest"
	"github.com/ratecard/ratecard/functions/internal/cli/client"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

type backtestCommand struct {
	bookFolder
	server
	Since moment     `help:"Begin at a time (RFC 3339), a day in UTC, or so long ago, as 7d." placeholder:"TIME"`
	Until moment     `help:"End at such a time." placeholder:"TIME"`
	Kind  quote.Kind `help:"Look only at delivery, freight, stay or retail quotes."`
	JSON  bool       `help:"Print the report as JSON."`
}

func (c backtestCommand) Run(ctx context.Context, t Terminal) error {
	draft, err := c.Dir.Book()
	if err != nil {
		return err
	}
	report, err := runBacktest(ctx, t, c.client(), draft, backtest.Request{Since: c.Since.Time, Until: c.Until.Time, Kind: c.Kind})
	if err != nil {
		return err
	}
	if !c.JSON {
		return printBacktest(t.Out, report)
	}
	return printJSON(t.Out, report)
}

func runBacktest(ctx context.Context, t Terminal, c client.Client, draft book.Book, r backtest.Request) (_ backtest.Report, err error) {
	if r.Draft, err = c.Draft(ctx, draft); err != nil {
		return backtest.Report{}, err
	}
	bar := t.progress("Backtesting", 100)
	defer func() { _ = bar.Finish() }()
	for {
		answer, err := client.Post[backtest.Report](ctx, c, "/v1/book/backtest", r)
		if r.SoFar = &answer; err != nil || r.SoFar.Next == nil {
			return answer, err
		}
		bar.Describe(fmt.Sprintf("Backtesting, %d quotes", r.SoFar.Quotes))
		_ = bar.Set(r.SoFar.Next.Percent)
	}
}

// withinChange fails if any price would move by more than so many percent, or be refused.
func withinChange(r backtest.Report, limit money.Decimal) error {
	if r.Refused > 0 {
		return fmt.Errorf("not applied: the book would refuse %d of %d past quotes, such as %s (%s)", r.Refused, r.Quotes, r.Refusals[0].QuoteID, r.Refusals[0].Detail)
	}
	for _, gap := range r.Gaps {
		if gap.Lacking {
			return fmt.Errorf("not applied: for %d of %d past quotes, %s; if callers now send it, look back less far with --since", gap.Quotes, r.Quotes, gap.Reason)
		}
	}
	if len(r.Movers) == 0 {
		return nil
	}
	if m := r.Movers[0]; m.Before.Percent(limit).Less(m.After.Sub(m.Before).Abs()) {
		return fmt.Errorf("not applied: quote %s would go from %s to %s %s (%s), past --max-change %s; backtest shows more", m.QuoteID, m.Before, m.After, m.Currency, moved(m.Percent), limit)
	}
	return nil
}

// percent is a flag such as 5 or 5%.
type percent struct{ money.Decimal }

func (p *percent) UnmarshalText(text []byte) (err error) {
	if p.Decimal, err = money.Parse(strings.TrimSuffix(string(text), "%")); err == nil && p.Sign() < 0 {
		err = fmt.Errorf("must be 0 or more, not %s", text)
	}
	return err
}

// moment is a flag that names a time in the past.
type moment struct{ Time time.Time }

func (m *moment) UnmarshalText(text []byte) (err error) {
	for _, layout := range []string{time.RFC3339, time.DateOnly} {
		if m.Time, err = time.Parse(layout, string(text)); err == nil {
			return nil
		}
	}
	var ago calendar.Duration
	if ago.UnmarshalText(text) != nil {
		return fmt.Errorf("%q is not a time such as 2030-03-04T09:30:00Z, a day such as 2030-03-04, or an age such as 7d", text)
	}
	m.Time = time.Now().Add(-ago.Std())
	return nil
}
