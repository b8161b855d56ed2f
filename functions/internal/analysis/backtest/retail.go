package backtest

import (
	"slices"
	"time"

	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/retail"
)

var carts = trial[retail.Pricer, retail.Request, retail.Inputs]{
	by:      "product",
	compile: section(func(b book.Book) *retail.Rules { return b.Retail }, retail.Compile),
	price:   priceCart,
	adapt:   adaptCart,
}

func priceCart(s side[retail.Pricer], r retail.Request, in retail.Inputs, at time.Time) (p priced, err error) {
	if in.FX, err = ratesUnder(s, r, in.FX, at); err != nil {
		return p, err
	}
	cart, err := s.pricer.Price(r, in, at)
	p.Price = cart.Price
	for _, item := range cart.Pricing.Items {
		amount := item.TotalPrice.Decimal
		for _, tax := range item.Tax.Parts {
			if !tax.Inclusive {
				amount = amount.Add(tax.Amount.Decimal)
			}
		}
		p.parts = append(p.parts, part{item.ProductID, amount})
	}
	return p, err
}

// ratesUnder takes pins from a book, and providers' rates from what was recorded.
func ratesUnder(s side[retail.Pricer], r retail.Request, recorded []fx.Snapshot, at time.Time) (rates []fx.Snapshot, _ error) {
	var rules fx.Rules
	if s.book.FX != nil {
		rules = *s.book.FX
	}
	for _, pair := range s.pricer.Conversions(r) {
		rate, pinned := rules.Pinned(pair, at)
		if !pinned {
			i := slices.IndexFunc(recorded, func(s fx.Snapshot) bool { return s.Pair == pair && !s.Pinned })
			if i < 0 {
				return nil, unknowable("it needs an exchange rate that was not recorded")
			}
			rate = recorded[i]
		}
		rates = append(rates, rate)
	}
	return rates, nil
}

func adaptCart(before, after side[retail.Pricer], r retail.Request, in *retail.Inputs, at time.Time) (assumption, error) {
	for _, item := range r.Items {
		was, _, _ := before.pricer.Warehouse(item.WarehouseID) // it has priced the cart
		if now, _, err := after.pricer.Warehouse(item.WarehouseID); err == nil && now.Code() != was.Code() {
			return "", unknowable("its base prices were recorded in another currency")
		}
	}
	limited, _ := after.pricer.Limited(r, *in, at) // pricing meets the same error
	for key := range limited {
		if _, recorded := in.Usage[key]; !recorded {
			return "the use of a promotion with limits was not recorded; it is taken never to run out", nil
		}
	}
	return "", nil
}
