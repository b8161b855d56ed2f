package promo

import (
	"slices"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
)

// MaxApplied is the most promotions that one price takes, so that their uses can all be counted in one atomic write.
const MaxApplied = 10

// Reason says why a promotion was not applied.
type Reason string

// The reasons.
const (
	NotFound           Reason = "NOT_FOUND"
	NotStarted         Reason = "NOT_STARTED"
	Expired            Reason = "EXPIRED"
	NotApplicable      Reason = "NOT_APPLICABLE" // it covers no line, or would take nothing off
	CurrencyMismatch   Reason = "CURRENCY_MISMATCH"
	MinSpendNotMet     Reason = "MIN_SPEND_NOT_MET"
	NotCombinable      Reason = "NOT_COMBINABLE"
	CustomerRequired   Reason = "CUSTOMER_REQUIRED"
	UsageCapReached    Reason = "USAGE_CAP_REACHED"
	CustomerCapReached Reason = "CUSTOMER_CAP_REACHED"
	BudgetExhausted    Reason = "BUDGET_EXHAUSTED"
)

// Invalid is the code of a request whose one promotion code does not apply.
var Invalid = fault.Code{Kind: fault.Unprocessable, Name: "PROMO_INVALID"}

var wordings = map[Reason]string{
	NotFound:           "is not known, or is switched off",
	NotStarted:         "has not started",
	Expired:            "has expired",
	NotApplicable:      "does not cover this request, or would take nothing off",
	CurrencyMismatch:   "is for another currency",
	MinSpendNotMet:     "needs a higher spend",
	NotCombinable:      "cannot be combined with one that has been applied",
	CustomerRequired:   "needs the customer's id",
	UsageCapReached:    "has been used as often as it may be",
	CustomerCapReached: "has been used as often as one customer may",
	BudgetExhausted:    "has too little of its budget left",
}

// Wording says the reason to people, as what follows a promotion's name.
func (r Reason) Wording() string { return wordings[r] }

// Line is something that a promotion covers.
type Line struct {
	// Product groups the lines whose units count together.
	Product  string
	Quantity int
	// Price is that of the whole line, after earlier discounts.
	Price money.Decimal
}

// Stack applies promotions to one price, one after another.
type Stack struct {
	Currency money.Currency
	// Anonymous says that the customer is not known.
	Anonymous bool
	// PerLine rounds a percentage on each line, rather than once on their sum.
	PerLine bool

	applied int
	closed  bool
}

// Apply returns what a promotion takes off each line, never more than the line's
// price, or the reason why it takes nothing. Ties go to the earlier line.
func (s *Stack) Apply(t Terms, used Usage, lines []Line) (shares []money.Decimal, refused Reason, err error) {
	prices := make([]money.Decimal, len(lines))
	for i, line := range lines {
		prices[i] = line.Price
	}
	if refused := s.refuses(t, money.Sum(prices...)); refused != "" {
		return nil, refused, nil
	}
	if shares, err = s.discounts(t, lines, prices); err != nil {
		return nil, "", err
	}
	total := money.Sum(shares...)
	if refused := t.Refuses(used, total); refused != "" {
		return nil, refused, nil
	}
	if total.Sign() == 0 {
		return nil, NotApplicable, nil
	}
	s.applied, s.closed = s.applied+1, t.Exclusive
	return shares, "", nil
}

func (s *Stack) refuses(t Terms, spend money.Decimal) Reason {
	switch {
	case t.Currency != "" && t.Currency != s.Currency.Code():
		return CurrencyMismatch
	case t.MinSpend != nil && spend.Less(t.MinSpend.Decimal):
		return MinSpendNotMet
	case t.PerCustomerCap != nil && s.Anonymous:
		return CustomerRequired
	case s.closed, t.Exclusive && s.applied > 0, s.applied == MaxApplied:
		return NotCombinable
	default:
		return ""
	}
}

// discounts rounds the discount once, and spreads it.
func (s *Stack) discounts(t Terms, lines []Line, prices []money.Decimal) ([]money.Decimal, error) {
	weights := prices
	var total money.Decimal
	switch spend := money.Sum(prices...); {
	case t.Percent != nil && s.PerLine:
		weights = make([]money.Decimal, len(prices))
		for i, price := range prices {
			weights[i] = s.Currency.Round(price.Percent(t.Percent.Decimal))
		}
		total = money.Sum(weights...)
	case t.Percent != nil:
		total = spend.Percent(t.Percent.Decimal)
	case t.Amount != nil:
		total = money.Min(t.Amount.Decimal, spend)
	default:
		weights = s.freeUnits(t, lines)
		total = money.Sum(weights...)
	}
	if t.MaxDiscount != nil {
		total = money.Min(total, t.MaxDiscount.Decimal)
	}
	return s.Currency.Spread(total, weights)
}

// freeUnits returns the worth of each line's free units, which are its product's cheapest.
func (s *Stack) freeUnits(t Terms, lines []Line) []money.Decimal {
	units, order := map[string]int{}, make([]int, len(lines))
	for i, line := range lines {
		units[line.Product] += line.Quantity
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int {
		return lines[i].Price.Times(lines[j].Quantity).Cmp(lines[j].Price.Times(lines[i].Quantity))
	})
	worth, given := make([]money.Decimal, len(lines)), map[string]int{}
	for _, i := range order {
		line := lines[i]
		free := min(units[line.Product]/(t.Buy+t.GetFree)*t.GetFree-given[line.Product], line.Quantity)
		given[line.Product] += free
		worth[i] = s.Currency.Round(line.Price.Times(free).Over(line.Quantity))
	}
	return worth
}
