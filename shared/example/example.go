// Package example pins prices: requests that a price book keeps, each with what it must come to.
package example

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/validate"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// Section is the name of the price book's section.
const Section = "examples"

const (
	maxExamples = 500
	// ofTariff is the one kind whose requests name a part of the book in their path.
	ofTariff quote.Kind = "tariff"
)

// Set is the section examples of a price book, by name.
type Set map[string]Example

// Check validates the examples of a book that has some kinds of price. It runs none.
func (s Set) Check(kinds []quote.Kind, check fault.Check) {
	if validate.Size(len(s), maxExamples, check) {
		validate.Each(s, check, func(_ string, e Example, at fault.Check) { e.validate(kinds, at) })
	}
}

// Example is a request, with exactly one of the total that it comes to and the code that refuses it.
type Example struct {
	// Kind is that of the price. It can be left out beside Tariff.
	Kind quote.Kind `json:"kind,omitempty"`
	// Tariff is the id of one, for the kind tariff.
	Tariff string `json:"tariff,omitempty"`
	// Request is the body that the kind's route takes.
	Request *document.Node `json:"request,omitempty"`
	// Inputs are what would be looked up, as a stored quote has them.
	Inputs *document.Node `json:"inputs,omitempty"`
	// Now is the time to price at: 2001-01-01T12:00:00Z, a Monday, unless set.
	Now   time.Time      `json:"now,omitzero"`
	Total *money.Decimal `json:"total,omitempty"`
	// Refused is an error's code, such as NO_TABLE_ROW, or the code of the charge that refuses.
	Refused string `json:"refused,omitempty"`
}

func (e Example) validate(kinds []quote.Kind, check fault.Check) {
	switch kind := e.KindOfPrice(); {
	case !slices.Contains(kinds, kind):
		check.At("kind").Failf("must be one of %v", kinds)
	case (kind == ofTariff) != (e.Tariff != ""):
		check.At("tariff").Failf("is required of the kind tariff, and goes with no other")
	case e.Tariff != "" && e.Request.Child("tariff") != nil:
		check.At("request", "tariff").Failf("stands beside the request, and not in it")
	}
	check.OneOf(map[string]bool{"total": e.Total != nil, "refused": e.Refused != ""})
	if e.Request != nil && e.Request.Kind != document.Object {
		check.At("request").Failf("must be an object")
	}
	if e.Inputs != nil && e.Inputs.Kind != document.Object {
		check.At("inputs").Failf("must be an object")
	}
}

// KindOfPrice returns the example's kind, whether or not it names that.
func (e Example) KindOfPrice() quote.Kind {
	if e.Kind == "" && e.Tariff != "" {
		return ofTariff
	}
	return e.Kind
}

// WholeRequest returns the example's request as a quote would store it, which for a tariff is with its id.
func (e Example) WholeRequest() *document.Node {
	whole := *cmp.Or(e.Request, &document.Node{Kind: document.Object})
	if e.Tariff != "" {
		whole.Children = append(slices.Clip(whole.Children), &document.Node{Kind: document.String, Name: "tariff", Text: e.Tariff})
	}
	return &whole
}

// Arguments returns what the example is priced with: its request and its inputs as JSON, and its time.
func (e Example) Arguments() (request, inputs []byte, now time.Time) {
	usual := time.Date(2001, time.January, 1, 12, 0, 0, 0, time.UTC)
	return e.WholeRequest().JSON(), cmp.Or(e.Inputs, &document.Node{Kind: document.Object}).JSON(), cmp.Or(e.Now, usual)
}

// Judge says how an outcome differs from the example's. It is empty if it does not.
func (e Example) Judge(total money.Decimal, refusal *fault.Error) string {
	switch {
	case refusal == nil && e.Total == nil:
		return fmt.Sprintf("comes to %s, and is not refused with %s", total, e.Refused)
	case refusal == nil && !total.Equal(*e.Total):
		return fmt.Sprintf("comes to %s, not %s", total, e.Total)
	case refusal == nil, e.Total == nil && (e.Refused == refusal.Code.Name || refusal.Code == charge.Refused && e.Refused == refusal.Rule):
		return ""
	case e.Total == nil:
		return fmt.Sprintf("is refused with %s, not %s: %s", refusal.Code.Name, e.Refused, refusal.Detail)
	default:
		return fmt.Sprintf("does not come to %s, but is refused with %s: %s", e.Total, refusal.Code.Name, refusal.Detail)
	}
}
