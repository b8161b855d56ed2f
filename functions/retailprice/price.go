package retailprice

import (
	"context"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/promotions"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/retail"
)

// priced is a cart under the current book and facts, not yet held for anyone.
type priced struct {
	retail.Result
	quote    quote.Quote
	inputs   retail.Inputs
	lockTime time.Duration
	// heldOut says that a promotion that is held at quote time was found used up.
	heldOut bool
}

// price makes one look-up for the facts, and one more if a promotion with limits
// could apply. What is known of a promotion's usage goes before what is looked up.
func (h handler) price(ctx context.Context, tenant string, r retail.Request, now time.Time, known map[string]promo.Usage) (priced, error) {
	edition, err := h.rules.Current(ctx, tenant)
	if err != nil {
		return priced{}, err
	}
	pricer, lookup := edition.Pricer, h.DB.NewLookup()
	facts := h.catalog(tenant).Facts(lookup, r)
	if err := lookup.Run(ctx); err != nil {
		return priced{}, err
	}
	p := priced{inputs: facts(pricer, now), lockTime: pricer.LockTime()}
	for _, pair := range pricer.Conversions(r) {
		snapshot, err := h.rates.Snapshot(ctx, tenant, pair.Base, pair.Quote, now)
		if err != nil {
			return priced{}, err
		}
		p.inputs.FX = append(p.inputs.FX, snapshot)
	}
	limited, err := pricer.Limited(r, p.inputs, now)
	if err == nil && len(limited) > 0 {
		p.inputs.Usage, err = h.usage(ctx, tenant, r.CustomerID, limited)
	}
	if err != nil {
		return priced{}, err
	}
	for key, terms := range limited {
		if found, ok := known[key]; ok {
			p.inputs.Usage[key] = found
		}
		p.heldOut = p.heldOut || terms.Hold && terms.Refuses(p.inputs.Usage[key], money.Int(0)) != ""
	}
	p.Result, err = pricer.Price(r, p.inputs, now)
	p.quote = quote.Quote{Kind: retail.Kind, Price: p.Price, BookVersion: edition.Version}
	return p, err
}

func (h handler) usage(ctx context.Context, tenant, customerID string, limited map[string]promo.Terms) (map[string]promo.Usage, error) {
	lookup, counts := h.DB.NewLookup(), map[string]func() promo.Usage{}
	for key := range limited {
		counts[key] = promotions.Counter{DB: h.DB, Tenant: tenant, Key: key}.In(lookup, customerID)
	}
	err, found := lookup.Run(ctx), map[string]promo.Usage{}
	for key, count := range counts {
		found[key] = count()
	}
	return found, err
}
