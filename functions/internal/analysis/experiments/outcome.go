package experiments

import (
	"context"
	"encoding/json"
	"errors"
	"strconv"

	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/delivery/market"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/retail"
)

// Outcome is what one closed quote adds to one experiment.
//
// An order stays in the arm, and at the price, of its first quote. Going by its
// last would credit low prices with the customers who asked again until they got one.
type Outcome struct {
	Design    *Design
	Arm, User string
	// First is the order's first quote, and Quote the one that has closed: often the same.
	First, Quote quote.Quote
	// Request is that of a delivery's first quote.
	Request delivery.Request
}

func (o Outcome) isFirst() bool { return o.Quote.ID == o.First.ID }

// unit names what was assigned.
func (o Outcome) unit() string {
	if o.Design.Assignment == ByWindow {
		return strconv.FormatInt(o.Design.windowOf(o.First.CreatedAt), 10)
	}
	return o.User
}

// Sale returns what a delivery's outcome says of elasticity, which is nothing if it was free.
func (o Outcome) Sale() (_ market.Sale, ok bool) {
	instrument, ok := o.Design.instruments[o.Arm]
	if !ok {
		return market.Sale{}, false
	}
	fee, subtotal := o.First.Total, o.Design.area.Subtotal(o.Request)
	return market.Sale{
		Exposure: market.Exposure{Window: o.Design.windowOf(o.First.CreatedAt), Arm: o.Arm, Instrument: instrument},
		QuoteID:  o.Quote.ID, Price: fee.Float64() / subtotal.Float64(), First: o.isFirst(), Bought: o.Quote.Status == quote.Redeemed,
	}, fee.Sign() > 0 && subtotal.Sign() > 0
}

// assigned is the part of a stored quote's details that names its arms.
type assigned struct {
	Variant  string            `json:"variant"`  // a delivery's
	Variants map[string]string `json:"variants"` // a cart's, by experiment
}

func assignmentOf(r quotes.Record) (a assigned, err error) {
	if r.Quote.Kind == delivery.Kind || r.Quote.Kind == retail.Kind {
		err = json.Unmarshal(r.Details, &a)
	}
	return a, err
}

// mayCount reports whether a quote can have outcomes.
func mayCount(r quotes.Record) bool {
	a, err := assignmentOf(r)
	return err != nil || r.FirstQuote != "" || a.Variant != "" || len(a.Variants) > 0
}

// outcomes returns those of a closed quote.
func (s *Service) outcomes(ctx context.Context, tenant string, r quotes.Record) (all []Outcome, err error) {
	first, counts, err := s.firstOf(ctx, tenant, r)
	if !counts {
		return nil, err
	}
	o := Outcome{First: first.Quote, Quote: r.Quote}
	a, err := assignmentOf(first)
	switch {
	case a.Variant != "":
		err = json.Unmarshal(first.Request, &o.Request)
		o.User, a.Variants = o.Request.UserID, map[string]string{o.Request.AreaID: a.Variant}
	case len(a.Variants) > 0:
		var cart retail.Request
		err = json.Unmarshal(first.Request, &cart)
		o.User = cart.CustomerID
	}
	if err != nil || len(a.Variants) == 0 {
		return nil, err
	}
	designs, _, err := s.designs(ctx, tenant, first.Quote.Kind, first.Quote.BookVersion)
	for name, arm := range a.Variants {
		if o.Design, o.Arm = designs[name], arm; o.Design != nil {
			all = append(all, o)
		}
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
