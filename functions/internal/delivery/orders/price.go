package orders

import (
	"context"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/delivery/market"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// Details are what an answer says of a fee besides its quote.
type Details struct {
	Multipliers Multipliers    `json:"multipliers"`
	Signals     market.Signals `json:"signals"`
	// Variant is the arm that was charged, where the area runs an experiment.
	Variant string `json:"variant,omitempty"`
}

// Multipliers are the factors of a fee.
type Multipliers struct {
	Base    money.Number `json:"base"`
	Surge   money.Number `json:"surge"`
	Weather money.Number `json:"weather"`
	// Total is the one charged, after the cap.
	Total money.Number `json:"total"`
}

// priced is a fee under the current book and market, not yet held for anyone.
type priced struct {
	quote    quote.Quote
	inputs   delivery.Inputs
	details  Details
	lockTime time.Duration
	// copied is the copy of the order's lock, read along with the signals.
	copied *quotes.Record
}

func (s *Service) price(ctx context.Context, tenant string, request delivery.Request, now time.Time) (priced, error) {
	edition, err := s.rules.Current(ctx, tenant)
	if err != nil {
		return priced{}, err
	}
	area, err := edition.Pricer.Area(request.AreaID)
	if err != nil {
		return priced{}, err
	}
	inputs, copied := s.market.Read(ctx, market.Query{
		Tenant: tenant, AreaID: request.AreaID, UserID: request.UserID, Area: area, Now: s.Clock.Now(), Also: copyKey(tenant, request.OrderID),
	})
	fee, err := edition.Pricer.Price(request, inputs, now)
	return priced{
		quote:  quote.Quote{Kind: delivery.Kind, Price: fee.Price, BookVersion: edition.Version},
		inputs: inputs,
		details: Details{
			Multipliers: Multipliers{
				Base: fee.BaseMultiplier.Number(), Surge: fee.Market.Surge.Number(), Weather: fee.Market.Weather.Number(), Total: fee.TotalMultiplier.Number(),
			},
			Signals: market.NewSignals(inputs, fee.Market),
			Variant: fee.Variant,
		},
		lockTime: edition.Pricer.LockTime(),
		copied:   parseCopy(copied),
	}, err
}
