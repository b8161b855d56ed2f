package demo

import (
	"context"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/inbox"
	"github.com/ratecard/ratecard/functions/internal/stay/suggestions"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/money"
)

// LoadSuggestions gives the demo's first hotel a few rates to accept or reject, for nights soon to come.
func LoadSuggestions(ctx context.Context, p function.Platform) error {
	now := p.Clock.Now()
	for _, s := range []struct {
		daysAhead int
		rate      int64
		why       string
	}{
		{3, 68, "Half the rooms are still free, and bookings are behind last year's."},
		{5, 118, "A trade fair opens in the city, and rooms are going twice as fast as usual."},
		{6, 112, "It is the fair's second night, and nearby hotels have raised their rates."},
	} {
		advice := suggestions.Advice{
			PropertyID: "prop_kabul_01", RoomTypeID: "rt_standard", RatePlanID: "rate_flex", Date: calendar.DateOf(now.In(time.UTC)).AddDays(s.daysAhead),
			Currency: "USD", MinRate: money.Int(s.rate - 8), MaxRate: money.Int(s.rate + 8), SuggestedRate: new(money.Int(s.rate)),
			Rationale: s.why, Provenance: suggestions.Provenance{Model: "demo"},
		}
		origin := inbox.Origin{Tenant: Tenant, ID: store.Hash(Tenant, "demo", advice.Date.String()), At: now, Received: now}
		if err := advice.Take(ctx, p, origin); err != nil {
			return err
		}
	}
	return nil
}
