// Package promo works out promotions and coupons: what they take off, whether
// they stack, and whether their limits leave room. What a promotion covers is
// each pricer's own business.
package promo

import (
	"cmp"
	"math"
	"strings"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/portion"
	"github.com/ratecard/ratecard/shared/money"
)

const maxUnits = 1_000_000

// Terms say what a promotion gives, and on what conditions. It gives exactly
// one of a percentage, an amount and free units.
type Terms struct {
	Percent *money.Number `json:"percent,omitempty"`
	// Amount comes off once, spread over the lines that are covered.
	Amount *money.Number `json:"amount,omitempty"`
	// Of every Buy + GetFree units of one product, GetFree are free.
	Buy     int `json:"buy,omitempty"`
	GetFree int `json:"get_free,omitempty"`

	// Currency is that of the amounts here. Where it is set, the promotion is for that currency alone.
	Currency money.Code `json:"currency,omitempty"`
	// MinSpend is what the covered lines must come to after earlier discounts.
	MinSpend *money.Number `json:"min_spend,omitempty"`
	// MaxDiscount bounds what one use takes off.
	MaxDiscount *money.Number `json:"max_discount,omitempty"`
	// Exclusive applies only if no promotion has before it, and lets none follow.
	Exclusive bool `json:"exclusive,omitempty"`
	calendar.Period
	Limits
	// Hold counts a use when the quote is made, and gives it back if the quote
	// lapses. Otherwise a use is counted when the quote is redeemed.
	Hold bool `json:"hold,omitempty"`
}

// Limits bound a promotion's uses.
type Limits struct {
	UsageCap       *int `json:"usage_cap,omitempty"`
	PerCustomerCap *int `json:"per_customer_cap,omitempty"`
	// Budget bounds the sum of its discounts. A use that would pass it is refused whole.
	Budget *money.Number `json:"budget,omitempty"`
}

// Any reports whether there is any limit.
func (l Limits) Any() bool { return l != Limits{} }

// Usage is how far a promotion has been used.
type Usage struct {
	Uses int `json:"uses,omitempty"`
	// CustomerUses are those of the customer in question.
	CustomerUses int `json:"customer_uses,omitempty"`
	// Spent sums the discounts that were given in the promotion's currency.
	Spent money.Decimal `json:"spent,omitzero"`
}

// Use is one use of a promotion by one price.
type Use struct {
	// Key names the promotion among all of a tenant's.
	Key      string        `json:"key"`
	Customer string        `json:"customer,omitempty"`
	Discount money.Decimal `json:"discount"`
	// Currency is that of the discount, and of the budget if there is one.
	Currency money.Code `json:"currency,omitempty"`
	// Held says that the use is counted when the quote is made.
	Held bool `json:"held,omitempty"`
	// Limits are the promotion's when the price was made.
	Limits Limits `json:"limits,omitzero"`
}

// Refuses says why one more use, with this discount, would pass a limit. It is empty if none would be passed.
func (l Limits) Refuses(used Usage, discount money.Decimal) Reason {
	switch {
	case l.UsageCap != nil && used.Uses >= *l.UsageCap:
		return UsageCapReached
	case l.PerCustomerCap != nil && used.CustomerUses >= *l.PerCustomerCap:
		return CustomerCapReached
	case l.Budget != nil && l.Budget.Less(used.Spent.Add(discount)):
		return BudgetExhausted
	default:
		return ""
	}
}

// Bind returns a use under the limits of these terms, which may be later than its own.
// A budget does not bind a use in another currency.
func (t Terms) Bind(use Use) Use {
	use.Limits, use.Currency = t.Limits, cmp.Or(use.Currency, t.Currency)
	if use.Currency != t.Currency {
		use.Limits.Budget = nil
	}
	return use
}

// Validate checks the terms.
func (t Terms) Validate(check fault.Check) {
	freeUnits := t.Buy != 0 || t.GetFree != 0
	portion.Validate(check, portion.Percent("percent", t.Percent, 0, 100),
		portion.Field{Name: "amount", Given: t.Amount != nil}, portion.Field{Name: "buy", Given: freeUnits})
	if freeUnits {
		check.At("buy").Count(t.Buy, 1, maxUnits)
		check.At("get_free").Count(t.GetFree, 1, maxUnits)
	}
	amount := func(name string, value *money.Number) {
		if value != nil && t.Currency == "" {
			check.At("currency").Failf("is required with %s", name)
		} else if value != nil {
			check.At(name).Amount(value.Decimal)
		}
	}
	amount("amount", t.Amount)
	amount("min_spend", t.MinSpend)
	amount("max_discount", t.MaxDiscount)
	amount("budget", t.Budget)
	if t.UsageCap != nil {
		check.At("usage_cap").Count(*t.UsageCap, 0, math.MaxInt32)
	}
	if t.PerCustomerCap != nil {
		check.At("per_customer_cap").Count(*t.PerCustomerCap, 0, math.MaxInt32)
	}
	t.Period.Validate(check)
}

// Warn reports terms under which a promotion can give nothing.
func (t Terms) Warn(check fault.Check) {
	isZero := func(n *money.Number) bool { return n != nil && n.Sign() == 0 }
	switch {
	case isZero(t.Percent) || isZero(t.Amount) || isZero(t.MaxDiscount):
		check.Failf("never applies: it takes nothing off")
	case isZero(t.Budget) || t.UsageCap != nil && *t.UsageCap == 0 || t.PerCustomerCap != nil && *t.PerCustomerCap == 0:
		check.Failf("never applies: a limit of 0 allows no use; for no limit, leave it out")
	}
}

// Code returns a coupon's code in the form in which codes are compared: in capitals, without outer spaces.
func Code(typed string) string { return strings.ToUpper(strings.TrimSpace(typed)) }
