package stayquote

import (
	"context"
	"time"

	"go.opentelemetry.io/otel/attribute"

	"github.com/ratecard/ratecard/functions/internal/core/idempotency"
	"github.com/ratecard/ratecard/functions/internal/core/promotions"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/stay"
)

// Answer is a stay's quote, and how its price came about.
type Answer struct {
	Quote quote.Quote `json:"quote"`
	stay.Derivation
}

func (h handler) quoteRoute() httpapi.Route {
	return httpapi.Handle(httpapi.Op{
		Pattern: "POST /v1/stays/quotes", ID: "quoteStay", Summary: "Price a hotel stay and hold the price", Scope: auth.Read, Idempotent: true,
		Errors: []fault.Code{
			auth.CrossTenant, stay.PropertyNotFound, stay.InvalidWindow, stay.NoRatePlan, stay.DerivationFailed, stay.PromoInvalid,
			stay.ShariaViolation, promotions.Overobligation, fx.RateUnavailable, fx.SnapshotStale,
		},
	}, h.quote)
}

func (h handler) quote(ctx context.Context, call httpapi.Call[stay.Request]) (Answer, error) {
	key, err := idempotency.KeyOf(call)
	if err != nil {
		return Answer{}, err
	}
	if err := checkTenant(call.Principal, call.Body.TenantID); err != nil {
		return Answer{}, err
	}
	// A refusal waits until the key has been looked up: a repeat gets its first answer even if the stay is no longer on sale.
	o, refusal := h.offer(ctx, call.Tenant, call.Body)
	answer, err := idempotency.Update(ctx, h.Platform, key, func(b *records.Batch) (Answer, error) {
		if refusal != nil {
			return Answer{}, refusal
		}
		return Answer{o.record.Quote, o.derivation}, h.issue(ctx, b, call.Tenant, o.record)
	})
	if err == nil {
		h.count(ctx)
	}
	return answer, err
}

// offer is a quote that has yet to be stored.
type offer struct {
	record     quotes.Record
	derivation stay.Derivation
}

func (h handler) offer(ctx context.Context, tenant string, r stay.Request) (offer, error) {
	edition, err := h.library.Current(ctx, tenant, r.PropertyID)
	if err != nil {
		return offer{}, err
	}
	pricer, now := h.library.Pricer(ctx, edition.Pricer), h.Now()
	result, err := pricer.Quote(r, func(from, to money.Code, at time.Time) (fx.Snapshot, error) {
		return h.rates.Snapshot(ctx, tenant, from, to, at)
	}, now)
	if err != nil {
		return offer{}, err
	}
	record, err := h.open(tenant, r, result, edition.Version, now, pricer.LockTime())
	return offer{record, result.Derivation}, err
}

func (h handler) open(tenant string, r stay.Request, result stay.Result, version string, now time.Time, lifetime time.Duration) (quotes.Record, error) {
	record, err := quotes.NewRecord(r, result.Inputs, result.Derivation)
	if err != nil {
		return record, err
	}
	record.Uses = result.Uses
	record.Quote, err = h.Open(tenant, "", quote.Quote{Kind: stay.Kind, Price: result.Price, BookVersion: version}, now, lifetime)
	return record, err
}

// issue adds to a batch a quote and the use of its promotion, so that there is never one without the other.
func (h handler) issue(ctx context.Context, b *records.Batch, tenant string, r quotes.Record) error {
	h.Issue(b, tenant, r)
	return h.Hold(ctx, b, tenant, r)
}

func (h handler) count(ctx context.Context) {
	h.quoted.Add(ctx, 1, attribute.String("kind", string(stay.Kind)), attribute.Bool("stored", true))
}
