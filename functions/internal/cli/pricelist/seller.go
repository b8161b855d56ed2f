package pricelist

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"github.com/ratecard/ratecard/functions/internal/cli/client"
	"github.com/ratecard/ratecard/functions/internal/retail/catalog"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/retail"
)

// Seller is what a list is checked against: a server's retail rules, and its time.
type Seller struct {
	pricer     *retail.Pricer
	warehouses map[string]retail.Warehouse
	now        time.Time
}

// FetchSeller takes the newest rules.
func FetchSeller(ctx context.Context, c client.Client) (Seller, error) {
	newest, err := c.Newest(ctx)
	if err != nil {
		return Seller{}, err
	}
	page, err := client.Get[httpapi.Stamped[[]catalog.Price]](ctx, c, path+"?limit=1")
	if err != nil {
		return Seller{}, err
	}
	return NewSeller(newest.Book, page.Meta.Timestamp)
}

// NewSeller takes a book's rules.
func NewSeller(b book.Book, now time.Time) (Seller, error) {
	rules := cmp.Or(b.Retail, new(retail.Rules))
	pricer, err := book.CompileWith(b, *rules, retail.Rules.Compile)
	return Seller{pricer, rules.Warehouses, now}, err
}

// taxing has the warehouses that would charge a price, by how they tax it.
type taxing struct{ including, adding []string }

func (s Seller) taxing(d catalog.Draft) (t taxing) {
	for _, id := range slices.Sorted(maps.Keys(s.warehouses)) {
		switch w := s.warehouses[id]; {
		case id != d.WarehouseID && (d.WarehouseID != "" || w.Currency != d.Currency), len(w.Taxes) == 0:
		case slices.ContainsFunc(w.Taxes, func(t retail.Tax) bool { return t.Inclusive }):
			t.including = append(t.including, id)
		default:
			t.adding = append(t.adding, id)
		}
	}
	return t
}
