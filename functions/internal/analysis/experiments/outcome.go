package experiments

import (
	"context"
	"errors"
	"strconv"

	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/delivery/market"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// Outcome is what one closed quote adds to one experiment.
//
// An order stays in the arm, and at the price, of its first quote. Going by its
// last would credit low prices with the customers who asked again until they got one.
type Outcome struct {
	Design    *kind.Design
	Arm, User string
	// First is the order's first quote, and Quote the one that has closed: often the same.
	First, Quote quote.Quote
	// Subtotal is that of the first quote's request, if the design has one.
	Subtotal money.Decimal
}

func (o Outcome) isFirst() bool { return o.Quote.ID == o.First.ID }

// unit names what was assigned.
func (o Outcome) unit() string {
	if o.Design.Window != nil {
		return strconv.FormatInt(windowOf(o.Design, o.First.CreatedAt), 10)
	}
	return o.User
}

// Sale returns what an outcome says of elasticity, which is nothing if it was free or its arm has no instrument.
func (o Outcome) Sale() (_ market.Sale, ok bool) {
	instrument, ok := o.Design.Instruments[o.Arm]
	if !ok {
		return market.Sale{}, false
	}
	fee, subtotal := o.First.Total, o.Subtotal
	return market.Sale{
		Exposure: market.Exposure{Window: windowOf(o.Design, o.First.CreatedAt), Arm: o.Arm, Instrument: instrument},
		QuoteID:  o.Quote.ID, Price: fee.Float64() / subtotal.Float64(), First: o.isFirst(), Bought: o.Quote.Status == quote.Redeemed,
	}, fee.Sign() > 0 && subtotal.Sign() > 0
}

// assigned returns who a quote was for, and its arm in each experiment.
func (s *Service) assigned(r quotes.Record) (user string, arms map[string]string, _ error) {
	for _, k := range s.kinds {
		if about := k.About(); about.Name == r.Quote.Kind {
			return about.Experiments.Assigned(r)
		}
	}
	return "", nil, nil
}

// mayCount reports whether a quote can have outcomes.
func (s *Service) mayCount(r quotes.Record) bool {
	_, arms, err := s.assigned(r)
	return err != nil || r.FirstQuote != "" || len(arms) > 0
}

// outcomes returns those of a closed quote.
func (s *Service) outcomes(ctx context.Context, tenant string, r quotes.Record) (all []Outcome, err error) {
	first, counts, err := s.firstOf(ctx, tenant, r)
	if !counts {
		return nil, err
	}
	user, arms, err := s.assigned(first)
	if err != nil || len(arms) == 0 {
		return nil, err
	}
	designs, _, err := s.designs(ctx, tenant, first.Quote.Kind, first.Quote.BookVersion)
	for name, arm := range arms {
		o := Outcome{Design: designs[name], Arm: arm, User: user, First: first.Quote, Quote: r.Quote}
		if err != nil || o.Design == nil {
			continue
		}
		if o.Design.Subtotal != nil {
			o.Subtotal, err = o.Design.Subtotal(first.Request)
		}
		all = append(all, o)
	}
	return all, err
}

// firstOf returns the first quote of a quote's order. A later quote counts only if it was redeemed.
func (s *Service) firstOf(ctx context.Context, tenant string, r quotes.Record) (_ quotes.Record, counts bool, err error) {
	if r.FirstQuote == "" || r.Quote.Status != quote.Redeemed {
		return r, r.FirstQuote == "", nil
	}
	first, err := s.Get(ctx, tenant, r.FirstQuote)
	if errors.Is(err, quotes.NotFound) { // past its retention
		return r, false, nil
	}
	return first.Value, err == nil, err
}
