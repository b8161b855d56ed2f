package retailprice

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/retail"
)

// Calculation is what one line of a cart was quoted at.
type Calculation struct {
	QuoteID string `json:"quoteId"`
	retail.Item
	CustomerID string       `json:"customerId,omitempty"`
	BasePrice  money.Number `json:"basePrice"`
	// FinalPrice is for one unit, before any tax that is added.
	FinalPrice   money.Number      `json:"finalPrice"`
	Discounts    []retail.Discount `json:"discounts"`
	Currency     money.Code        `json:"currency"`
	CalculatedAt time.Time         `json:"calculatedAt"`
}

func calculationsOf(q quote.Quote, r retail.Request, p retail.Pricing) []Calculation {
	list := make([]Calculation, len(p.Items))
	for i, line := range p.Items {
		list[i] = Calculation{q.ID, line.Item, r.CustomerID, line.BasePrice, line.FinalUnitPrice, line.Discounts, q.Currency, q.CreatedAt}
	}
	return list
}

// calculations picks a product's lines from one page of the tenant's quotes, so that quoting need keep no index by product.
func (h handler) calculations(ctx context.Context, call httpapi.Listing) (page httpapi.Page[Calculation], err error) {
	stored, err := h.Page(ctx, call)
	page = httpapi.Page[Calculation]{Data: []Calculation{}, NextCursor: stored.NextCursor}
	for _, record := range stored.Data {
		if record.Quote.Kind != retail.Kind {
			continue
		}
		var request retail.Request
		var pricing retail.Pricing
		err = errors.Join(err, json.Unmarshal(record.Request, &request), json.Unmarshal(record.Details, &pricing))
		for _, line := range calculationsOf(record.Quote, request, pricing) {
			if line.ProductID == call.Path("productId") {
				page.Data = append(page.Data, line)
			}
		}
	}
	return page, err
}
