package kinds

import (
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/stay/staybook"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/stay"
)

// stays are priced in their plan's currency alone, since another book may need a rate that
// a stored quote lacks. They are replayed from a library, which reads no more than it needs.
func stays() Kind {
	kind := define(stay.Section, UnconvertedStays, stay.Compile, func(p *stay.Pricer, r stay.Request, in stay.Inputs, at time.Time) (quote.Price, error) {
		r.DisplayCurrency = ""
		result, err := p.Price(r, in, at)
		return result.Price, err
	})
	kind.Replayer = func(db *records.DB) quotes.Replayer { return staybook.NewLibrary(db).Replay }
	return kind
}

// UnconvertedStays returns a book's stays, less the currency that they are shown in.
func UnconvertedStays(b book.Book) *stay.Rules {
	if b.Stays == nil {
		return nil
	}
	rules := *b.Stays
	rules.BillingCurrency = ""
	return &rules
}
