// Package charge adds to a price what a book says in formulas: charges, conditions and promotions.
// It is the one mechanism that every pricer has for these.
//
// A [Compiler] makes a [Site] of each place that can have charges, such as a tariff or a warehouse.
// A [Run] applies a site's to one price. [Bill] is the whole of that for a price that has no units.
package charge

import (
	"cmp"
	"strings"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/promo"
)

// Refused is the code of a request that a charge refuses.
var Refused = fault.Code{Kind: fault.Unprocessable, Name: "REFUSED_BY_RULE"}

// Refusals are the codes with which a book's formulas can refuse a request.
func Refusals() []fault.Code { return []fault.Code{Refused, formula.Failed, formula.NoTableRow} }

// Kind says what an amount is.
type Kind string

// The kinds.
const (
	Fee      Kind = "fee"
	Discount Kind = "discount"
	Tax      Kind = "tax"
)

// Rule is one charge. It has exactly one of Amount, Total and Refuse.
type Rule struct {
	// Code is that of its line, and Label what people read there: the code unless set.
	Code  string `json:"code"`
	Label string `json:"label,omitempty"`
	// When is a condition. Without one the charge always applies.
	When formula.Source `json:"when,omitempty"`

	// Amount adds a line. It is held within Min and Max, and then rounded.
	Amount formula.Source `json:"amount,omitempty"`
	Min    formula.Source `json:"min,omitempty"`
	Max    formula.Source `json:"max,omitempty"`
	// Kind is fee, discount or tax: fee unless set. A discount is subtracted.
	Kind Kind `json:"kind,omitempty"`
	// Included lists a tax outside the sum, as one that the price contains.
	Included bool `json:"included,omitempty"`

	// Total sets the running total. The line is the difference.
	Total formula.Source `json:"total,omitempty"`
	// Refuse gives the request no price, and says why.
	Refuse string `json:"refuse,omitempty"`

	// Per works the charge out for each line of a cart, or each room_night of a stay.
	Per string `json:"per,omitempty"`
	// Late cuts the list before this charge, if no tax has cut it already.
	Late bool `json:"late,omitempty"`
}

// Promotion is a code that takes something off the running total.
type Promotion struct {
	Name string `json:"name,omitempty"`
	// Disabled keeps the promotion in the book, and refuses its code.
	Disabled bool           `json:"disabled,omitempty"`
	When     formula.Source `json:"when,omitempty"`
	promo.Terms
}

const (
	maxCharges = 200
	maxRefusal = 1000 // bytes
)

func (r Rule) validate(unit string, check fault.Check) {
	check.At("code").ID(r.Code)
	check.At("label").OptionalID(r.Label)
	check.OneOf(map[string]bool{"amount": r.Amount != "", "total": r.Total != "", "refuse": r.Refuse != ""})
	switch kind := cmp.Or(r.Kind, Fee); {
	case kind != Fee && kind != Discount && kind != Tax:
		check.At("kind").Failf("must be fee, discount or tax, not %.40q", r.Kind)
	case r.Amount == "" && (r.Min != "" || r.Max != "" || r.Kind != ""):
		check.Failf("min, max and kind go only with amount")
	case r.Included && kind != Tax:
		check.At("included").Failf("goes only with kind: tax")
	}
	switch {
	case r.Per == "":
	case unit == "":
		check.At("per").Failf("is only for carts and stays; to charge for each element of a list, use sum")
	case r.Per != unit:
		check.At("per").Failf("must be %s, not %.40q", unit, r.Per)
	case r.Total != "":
		check.At("per").Failf("does not go with total")
	}
	if r.Refuse != "" && (strings.TrimSpace(r.Refuse) == "" || len(r.Refuse) > maxRefusal) {
		check.At("refuse").Failf("must say why, in at most %d bytes", maxRefusal)
	}
}

// Cut returns the place of the first charge that comes after the promotion and the pricer's own taxes, or the length of the list.
func Cut(rules []Rule) int {
	for i, r := range rules {
		if r.Kind == Tax || r.Late {
			return i
		}
	}
	return len(rules)
}
