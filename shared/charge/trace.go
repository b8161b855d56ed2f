package charge

import (
	"fmt"

	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// Step tells how one rule came to apply, or why it did not.
type Step struct {
	// Rule is its place in the price book.
	Rule  string `json:"rule"`
	Code  string `json:"code"`
	Label string `json:"label"`
	// Unit is set where the step is of one line of a cart, or of one room for one night.
	Unit string `json:"unit,omitempty"`
	// Applied says that a charge made a line, or that the condition of another rule held.
	Applied bool `json:"applied"`
	// Amount is that of a charge's line.
	Amount *money.Decimal `json:"amount,omitempty"`
	// Reason says why it did not apply.
	Reason   string            `json:"reason,omitempty"`
	Workings []formula.Working `json:"workings,omitempty"`
}

// StepOf begins the step of the rule that would make a line.
func StepOf(line quote.Line) Step { return Step{Rule: line.Rule, Code: line.Code, Label: line.Label} }

func (s Step) ending(holds bool, err error) Step {
	switch s.Applied = holds && err == nil; {
	case err != nil:
		s.Reason = "it gives the request no price: " + err.Error()
	case !holds:
		s.Reason = "its condition does not hold"
	}
	return s
}

func (s Step) with(o Outcome, currency money.Currency, err error) Step {
	if s = s.ending(s.Applied, err); s.Applied && o.Charged.Sign() == 0 {
		s.Applied, s.Reason = false, "it comes to nothing"
	} else if s.Applied {
		s.Amount = new(currency.Round(o.Signed().Charged))
	}
	return s
}

// Trace gathers the steps of one price, in order. Pricing with the nil Trace gathers none, and costs nothing more.
type Trace struct {
	Steps []Step `json:"steps"`
	// Omitted counts those past the first 1,000, or past a megabyte.
	Omitted int `json:"omitted,omitempty"`

	bytes  int
	budget formula.Budget
}

const (
	maxSteps      = 1000
	maxTraceBytes = 1 << 20
)

// IsOpen reports whether steps are wanted, and there is room for one.
func (t *Trace) IsOpen() bool { return t != nil && len(t.Steps) < maxSteps && t.bytes < maxTraceBytes }

// Skip notes why a rule did not apply.
func (t *Trace) Skip(rule Step, format string, args ...any) {
	if t.IsOpen() {
		rule.Reason = fmt.Sprintf(format, args...)
	}
	t.add(rule)
}

func (t *Trace) add(s Step) {
	if !t.IsOpen() {
		if t != nil {
			t.Omitted++
		}
		return
	}
	t.Steps, t.bytes = append(t.Steps, s), t.bytes+len(s.Rule)+len(s.Reason)
	for _, w := range s.Workings {
		t.bytes += len(w.Name) + len(w.Formula) + len(w.Filled) + len(w.Result)
	}
}
