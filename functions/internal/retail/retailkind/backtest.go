package retailkind

import (
	"slices"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/retail"
)

var backtest = kind.Backtest[retail.Pricer, retail.Request, retail.Inputs, retail.Pricing]{By: "product", Parts: byProduct, Restate: ratesUnder, Adapt: adaptCart}

func byProduct(_ retail.Request, cart result) (parts []kind.Part) {
	for _, item := range cart.Details.Items {
		amount := item.TotalPrice.Decimal
		for _, tax := range item.Tax.Parts {
			if !tax.Inclusive {
				amount = amount.Add(tax.Amount.Decimal)
			}
		}
		parts = append(parts, kind.Part{Name: item.ProductID, Amount: amount})
	}
	return parts
}

// ratesUnder takes pins from a book, and providers' rates from what was recorded.
func ratesUnder(book kind.Book[retail.Pricer], r retail.Request, in retail.Inputs, at time.Time) (retail.Inputs, error) {
	recorded := in.FX
	in.FX = nil
	for _, pair := range book.Pricer.Conversions(r) {
		rate, pinned := book.FX.Pinned(pair, at)
		if !pinned {
			i := slices.IndexFunc(recorded, func(s fx.Snapshot) bool { return s.Pair == pair && !s.Pinned })
			if i < 0 {
				return in, kind.Unknowable("it needs an exchange rate that was not recorded")
			}
			rate = recorded[i]
		}
		in.FX = append(in.FX, rate)
	}
	return in, nil
}

func adaptCart(base, draft *retail.Pricer, r retail.Request, in *retail.Inputs, at time.Time) (assumed string, _ error) {
	for _, item := range r.Items {
		was, _, _ := base.Warehouse(item.WarehouseID) // it has priced the cart
		if now, _, err := draft.Warehouse(item.WarehouseID); err == nil && now.Code() != was.Code() {
			return "", kind.Unknowable("its base prices were recorded in another currency")
		}
	}
	limited, _ := draft.Limited(r, *in, at) // pricing meets the same error
	for key := range limited {
		if _, recorded := in.Usage[key]; !recorded {
			return "the use of a promotion with limits was not recorded; it is taken never to run out", nil
		}
	}
	return "", nil
}
