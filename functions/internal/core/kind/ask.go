package kind

import (
	"cmp"
	"context"
	"time"

	"go.opentelemetry.io/otel/attribute"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/idempotency"
	"github.com/ratecard/ratecard/functions/internal/core/promotions"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/infra/telemetry"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
)

// PreviewFlag is the query parameter that asks for a preview.
const PreviewFlag = "preview"

// Params are the query parameters of every route that prices.
var Params = []httpapi.Param{{Name: PreviewFlag, Flag: true, About: "Only show the price: it gets no id or token, and nothing is stored, held or counted."}}

// Ask is one request for quotes, from its first look-up to its commit.
type Ask struct {
	Book books.Ref
	Now  time.Time
	Key  idempotency.Key
	// Preview says that the price is only to be shown.
	Preview bool

	*issuer
	issued int
	// refused has an entry for each promotion whose usage was an input, and in it what a refused hold has found since.
	refused map[string]*promo.Usage
}

// issuer is what the asks of one kind share.
type issuer struct {
	quotes quotes.Service
	name   quote.Kind
	given  telemetry.Counter
}

func (i *issuer) Ask(tenant string) *Ask {
	return &Ask{Book: books.Ref{Tenant: tenant}, Now: i.quotes.Now(), issuer: i}
}

// AskOf begins the request that a call to a route with the [Params] makes.
func AskOf[In any](k Kind, call httpapi.Call[In]) *Ask {
	ask := k.Ask(call.Tenant)
	ask.Key, ask.Preview = idempotency.KeyOf(call), call.Flag(PreviewFlag)
	return ask
}

// Commit lets fill issue quotes into a batch, and writes that with the answer, as
// [idempotency.Update] does. For a preview it calls fill once, and throws the batch away.
func Commit[Out any](ctx context.Context, ask *Ask, fill func(*records.Batch) (Out, error)) (Out, error) {
	if ask.Preview {
		return fill(new(records.Batch))
	}
	answer, err := idempotency.Update(ctx, ask.quotes.Platform, ask.Key, func(b *records.Batch) (Out, error) {
		ask.issued = 0
		return fill(b)
	})
	if err == nil {
		ask.count(ctx, ask.issued, true)
	}
	return answer, err
}

func (i *issuer) count(ctx context.Context, quotes int, stored bool) {
	i.given.Add(ctx, quotes, attribute.String("kind", string(i.name)), attribute.Bool("stored", stored))
}

// UsageOf is [Ask.Usage] for a request that has at most one promotion. If none has limits, it looks nothing up.
func (a *Ask) UsageOf(ctx context.Context, customer string, limited map[string]promo.Terms) (promo.Usage, error) {
	for key := range limited {
		usage, err := a.Usage(ctx, customer, limited)
		return usage[key], err
	}
	return promo.Usage{}, nil
}

// Usage returns how far some promotions have been used, for a pricer that leaves out those which
// have run out. If one runs out before the commit, the request is priced again. Call it within [Commit].
func (a *Ask) Usage(ctx context.Context, customer string, limited map[string]promo.Terms) (map[string]promo.Usage, error) {
	lookup, counts := a.quotes.DB.NewLookup(), map[string]func() promotions.Count{}
	for key := range limited {
		counts[key] = promotions.Counter{DB: a.quotes.DB, Tenant: a.Book.Tenant, Key: key}.In(lookup, customer)
	}
	if err := lookup.Run(ctx); err != nil {
		return nil, err
	}
	if a.refused == nil {
		a.refused = map[string]*promo.Usage{}
	}
	usage, heldOut := map[string]promo.Usage{}, false
	for key, terms := range limited {
		found := a.refused[key]
		usage[key], a.refused[key] = *cmp.Or(found, new(counts[key]().In(terms.Currency))), found
		heldOut = heldOut || terms.Hold && terms.Refuses(usage[key], money.Int(0)) != ""
	}
	if heldOut && !a.Preview && a.quotes.Reclaim(ctx, a.Book.Tenant) {
		return nil, store.ErrConflict
	}
	return usage, nil
}
