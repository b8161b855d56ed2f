package stayquote

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/core/promotions"
	"github.com/ratecard/ratecard/functions/internal/stay/stayapi"
	"github.com/ratecard/ratecard/functions/internal/stay/staykind"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/stay"
)

// Untimely is the code of an offline price whose time, or version, is too far from the server's.
var Untimely = fault.Code{Kind: fault.Unprocessable, Name: "OFFLINE_PRICE_UNTIMELY"}

// clockSkew is how wrong a desk's clock may be.
const clockSkew = 15 * time.Minute

// reprice prices a desk's stay again from the server's own records, adds its quote to a batch, and fills in the report.
func (h handler) reprice(ctx context.Context, b *records.Batch, ask *kind.Ask, price stayapi.OfflinePrice, report *stayapi.Report) error {
	inputs, err := h.recall(ctx, ask.Book.Tenant, price)
	if err != nil {
		return err
	}
	then, thenErr := h.stays.Load(ctx, books.Ref{Tenant: ask.Book.Tenant, Version: price.BookVersion}, price.Request)
	newest, newestErr := h.stays.Load(ctx, ask.Book, price.Request)
	if err := errors.Join(thenErr, newestErr); err != nil {
		return err
	}
	o, err := h.stays.Price(then, price.Request, staykind.Inputs{Inputs: inputs}, price.PricedAt)
	if err != nil {
		return err
	}

	samePlan, q := price.Request, &o.Record.Quote
	samePlan.RatePlanHint, report.ServerTotal = o.Details.RatePlanID, &q.Total
	if total := totalOf(newest.Pricer, samePlan, inputs); total != nil && !total.Equal(q.Total) {
		report.CurrentTotal = total
	}
	for i, use := range o.Record.Uses {
		if limits, known := newest.Pricer.Limits(use.Key); known {
			o.Record.Uses[i].Limits = limits // a cap that has been lowered holds for the past too
		}
	}

	if price.Reference != "" && !q.Total.Equal(price.Total) {
		o.LockTime = max(o.LockTime, stayapi.MaxDelay) // the stay has been sold, and must wait for a person
	}

	err = h.stays.Issue(ctx, b, ask, &o)
	if errors.Is(err, promotions.Overobligation) {
		samePlan.PromoCode = ""
		report.TotalWithoutPromo = totalOf(then.Pricer, samePlan, inputs)
	}
	if err == nil {
		noteClaim(b, ask.Book.Tenant, price, q)
		reportIssued(report, price, q)
	}
	return err
}

func reportIssued(report *stayapi.Report, price stayapi.OfflinePrice, q *quote.Quote) {
	if report.Outcome, report.Quote = stayapi.Confirmed, q; q.Total.Equal(price.Total) {
		return
	}
	if report.Outcome = stayapi.PriceDiffers; price.Reference != "" {
		report.Code = stayapi.SaleNotRedeemed
		report.Detail = fmt.Sprintf("%s was sold at %s, but comes to %s %s; by %s, redeem %s with that reference, or release it",
			price.Reference, price.Total, q.Total, q.Currency, q.ExpiresAt.Format(time.RFC3339), q.ID)
	}
}

// totalOf returns nil for a stay that cannot be priced.
func totalOf(p *stay.Pricer, r stay.Request, in stay.Inputs) *money.Decimal {
	if result, err := p.Price(r, in, in.PricedAt); err == nil {
		return &result.Total
	}
	return nil
}

// recall returns the inputs of a desk's price, if the desk can have had them.
func (h handler) recall(ctx context.Context, tenant string, price stayapi.OfflinePrice) (stay.Inputs, error) {
	inputs := stay.Inputs{PricedAt: price.PricedAt}
	if err := h.checkTimely(ctx, tenant, price); err != nil || price.FXSnapshot == nil {
		return inputs, err
	}
	snapshot, err := h.rates.Recall(ctx, tenant, price.BookVersion, *price.FXSnapshot, price.PricedAt)
	inputs.FX = &snapshot
	return inputs, err
}

// checkTimely keeps a token that cannot change prices from picking an old one, or one that never took effect.
func (h handler) checkTimely(ctx context.Context, tenant string, price stayapi.OfflinePrice) error {
	from, until, err := books.InForce(ctx, h.DB, tenant, price.BookVersion)
	switch at, now, limit := price.PricedAt, h.Now(), calendar.Duration(stayapi.MaxDelay); {
	case err != nil:
		return err
	case now.Sub(at) > stayapi.MaxDelay:
		return Untimely.At("pricedAt", "is more than %s ago; ask for a new quote", limit)
	case at.Sub(now) > clockSkew:
		return Untimely.At("pricedAt", "is ahead of the server's time, %s; mend the desk's clock", now.Format(time.RFC3339))
	case from.Sub(at) > clockSkew:
		return Untimely.At("bookVersion", "was not published until %s, after the price was made", from.Format(time.RFC3339))
	case !until.IsZero() && at.Sub(until) > stayapi.MaxDelay:
		return Untimely.At("bookVersion", "was replaced at %s, more than %s before the price was made; sync more often", until.Format(time.RFC3339), limit)
	default:
		return nil
	}
}
