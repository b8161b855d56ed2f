package promotions

import (
	"maps"
	"slices"

	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
)

// Tally is a number of uses, and the sums of their discounts.
type Tally struct {
	Uses int `json:"uses,omitempty"`
	// Unnamed is what uses that name no currency have spent. It counts towards a budget in any.
	Unnamed    money.Decimal                `json:"spent,omitzero"`
	ByCurrency map[money.Code]money.Decimal `json:"by_currency,omitempty"`
}

func tallyOf(use promo.Use) Tally {
	if use.Currency == "" {
		return Tally{Uses: 1, Unnamed: use.Discount}
	}
	return Tally{Uses: 1, ByCurrency: map[money.Code]money.Decimal{use.Currency: use.Discount}}
}

// plus returns the tally with another added so many times.
func (t Tally) plus(other Tally, times int) Tally {
	sum := Tally{t.Uses + other.Uses*times, t.Unnamed.Add(other.Unnamed.Times(times)), map[money.Code]money.Decimal{}}
	maps.Copy(sum.ByCurrency, t.ByCurrency)
	for currency, spent := range other.ByCurrency {
		if sum.ByCurrency[currency] = sum.ByCurrency[currency].Add(spent.Times(times)); sum.ByCurrency[currency].Sign() == 0 {
			delete(sum.ByCurrency, currency)
		}
	}
	return sum
}

// In returns the uses, and what counts towards a budget in a currency.
func (t Tally) In(currency money.Code) promo.Usage {
	return promo.Usage{Uses: t.Uses, Spent: t.Unnamed.Add(t.ByCurrency[currency])}
}

// Spent returns what a promotion has spent in its currency. One that has none has that of its uses, while they all agree.
func (t Tally) Spent(currency money.Code) money.Decimal {
	if spentIn := slices.Collect(maps.Keys(t.ByCurrency)); currency == "" && len(spentIn) == 1 {
		currency = spentIn[0]
	}
	return t.In(currency).Spent
}
