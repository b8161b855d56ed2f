// Package backtest prices stored quotes again under a draft book, and reports how they would differ.
package backtest

import (
	"time"

	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// Report compares each quote's price under the book in force, "before", with its price under the draft, "after".
type Report struct {
	// BaseVersion is the version in force.
	BaseVersion string `json:"base_version,omitempty"`
	Quotes      int    `json:"quotes"`
	// Changed counts the quotes whose total would differ, and Refused those that the draft would give no price.
	Changed int `json:"changed"`
	Refused int `json:"refused"`
	// Unknown counts those that cannot be compared. Gaps says why.
	Unknown int       `json:"unknown"`
	Revenue []Revenue `json:"revenue"`
	// Spread counts the changed quotes by how far they move.
	Spread []Step `json:"spread"`
	// Groups split the changes by area, zone, plan or product, the largest first.
	Groups []Group `json:"groups"`
	// Movers are the ten quotes that move furthest, in percent.
	Movers   []Mover   `json:"movers"`
	Refusals []Refusal `json:"refusals"`
	Gaps     []Gap     `json:"gaps"`
	// Note says what no backtest can know.
	Note string `json:"note"`
	// Next is set until every quote has been seen. Send the report back as so_far to go on.
	Next *Position `json:"next,omitempty"`
}

const note = "Customers may not buy the same at other prices. Only an estimate allows for that, and only where an elasticity is known."

// Revenue sums the quotes of one currency that both books price.
type Revenue struct {
	Currency money.Code `json:"currency"`
	Quoted   Sum        `json:"quoted"`
	Redeemed Sum        `json:"redeemed"`
	// Estimate is of the redeemed quotes that change in an area whose elasticity is
	// known. Its After allows for the customers who would be lost or won.
	Estimate Sum `json:"estimate,omitzero"`
}

// Sum is the totals of some quotes under both books.
type Sum struct {
	Quotes int           `json:"quotes"`
	Before money.Decimal `json:"before"`
	After  money.Decimal `json:"after"`
	Change money.Decimal `json:"change"`
}

// Step counts the changed quotes whose move rounds to a whole percent. The last, 100, takes every greater rise.
type Step struct {
	Percent int `json:"percent"`
	Quotes  int `json:"quotes"`
}

// Group sums what changes in one area, zone, plan or product.
type Group struct {
	Kind quote.Kind `json:"kind"`
	By   string     `json:"by"`
	// Name is empty for the rest together, once there are 1,000 groups.
	Name     string     `json:"name"`
	Currency money.Code `json:"currency"`
	Sum
}

// Mover is one quote under both books.
type Mover struct {
	QuoteID   string        `json:"quote_id"`
	Kind      quote.Kind    `json:"kind"`
	CreatedAt time.Time     `json:"created_at"`
	Currency  money.Code    `json:"currency"`
	Before    money.Decimal `json:"before"`
	After     money.Decimal `json:"after"`
	// Percent is absent for a price that was zero.
	Percent *money.Decimal `json:"percent,omitempty"`
	// Lines are at most 40: past that, those that stay the same are left out first.
	Lines []Line `json:"lines"`
}

// Line is one line under both books. Either may lack it.
type Line struct {
	Label  string         `json:"label"`
	Before *money.Decimal `json:"before,omitempty"`
	After  *money.Decimal `json:"after,omitempty"`
}

// Refusal counts the quotes that the draft refuses with one code, and gives one of them.
type Refusal struct {
	Code    string `json:"code"`
	Quotes  int    `json:"quotes"`
	QuoteID string `json:"quote_id"`
	Detail  string `json:"detail"`
}

// Gap counts the quotes whose recorded inputs lack something that the draft needs.
type Gap struct {
	Reason string `json:"reason"`
	Quotes int    `json:"quotes"`
	// Priced says that they were compared all the same, on the assumption that Reason gives.
	Priced bool `json:"priced"`
	// Lacking says that the draft would refuse these requests as they were sent, for want of a fact.
	Lacking bool `json:"lacking,omitempty"`
}
