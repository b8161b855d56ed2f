package admin

import (
	"cmp"
	"context"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/formula"
)

// Facts are those that requests can give, by section and then by name. A tariff's are listed with it.
type Facts struct {
	Delivery map[string]formula.Fact `json:"delivery,omitempty"`
	Freight  map[string]formula.Fact `json:"freight,omitempty"`
	Stays    map[string]formula.Fact `json:"stays,omitempty"`
	Retail   map[string]formula.Fact `json:"retail,omitempty"`
	// RetailItems are given for each line of a cart.
	RetailItems map[string]formula.Fact `json:"retail_items,omitempty"`
	Booking     map[string]formula.Fact `json:"booking,omitempty"`
}

func (h handler) factsRoute() httpapi.Route {
	loader := books.NewLoader(h.DB, func(ctx context.Context, book books.Part, _ string) (string, func() (*Facts, error), error) {
		return book.ID(), func() (*Facts, error) { return readFacts(ctx, book) }, nil
	})
	return httpapi.Handle(httpapi.Op{
		Pattern: "GET /v1/facts", ID: "getFacts", Summary: "Get the facts that the sections of the price book declare", Scope: auth.Read,
	}, func(ctx context.Context, call httpapi.Bodiless) (Facts, error) {
		edition, err := loader.Current(ctx, call.Tenant, "")
		return *cmp.Or(edition.Pricer, new(Facts)), err
	})
}

func readFacts(ctx context.Context, book books.Part) (_ *Facts, err error) {
	at := func(path ...string) (facts map[string]formula.Fact) {
		var part books.Part
		if err == nil {
			part, err = book.Member(ctx, path...)
		}
		if err == nil {
			facts, _, err = books.Decode[map[string]formula.Fact](ctx, part, nil)
		}
		return facts
	}
	all := &Facts{
		Delivery: at("delivery", "facts"), Freight: at("freight", "facts"), Stays: at("stays", "facts"),
		Retail: at("retail", "facts"), RetailItems: at("retail", "item_facts"), Booking: at("booking", "facts"),
	}
	return all, err
}
