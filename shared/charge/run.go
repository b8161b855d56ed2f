package charge

import (
	"cmp"

	"github.com/ratecard/ratecard/shared/formula"
)

// Given is the facts of a request, as a site's formulas read them.
type Given struct {
	formula.Record
	formula.Absent
}

// Read holds a request's facts to the book's, and checks that it has all that the site needs.
func (s *Site) Read(facts formula.Facts) (Given, error) { return s.read(new(formula.Reader), facts) }

func (s *Site) read(r *formula.Reader, facts formula.Facts) (Given, error) {
	given := Given{r.Request(s.section.Facts, facts), r.TakeAbsent()}
	if err := r.Err(); err != nil {
		return given, err
	}
	return given, s.Requires(given.Absent)
}

// Requires fails with a [*formula.Lacking] if the site needs any of the facts that are absent.
func (s *Site) Requires(absent formula.Absent) error { return absent.Among(s.needs) }

// Run works out a site's charges and conditions for one price. It is not safe for concurrent use.
type Run struct {
	formula.Frame
	// Absent is the facts that the request has left out.
	Absent formula.Absent

	site  *Site
	trace *Trace
}

// Run begins one. The trace may be nil.
func (s *Site) Run(setting formula.Setting, given Given, trace *Trace) Run {
	setting.Facts = given.Record
	return Run{Frame: s.scope.Frame(setting), Absent: given.Absent, site: s, trace: trace}
}

// IsPerUnit reports whether a condition has to be worked out for each unit.
func (r *Run) IsPerUnit(c *Condition) bool { return c != nil && c.at(r.site).ReadsUnit() }

// Holds works out the condition of a rule, which the step describes.
func (r *Run) Holds(c *Condition, rule Step) (bool, error) {
	if c == nil {
		return true, nil
	}
	when := c.at(r.site)
	if err := r.Absent.Among(when.Needs()); err != nil {
		return false, err
	}
	holds, err := r.Frame.Holds(when)
	if r.trace.IsOpen() {
		rule.Workings = r.Explain("when", when, &r.trace.budget)
		r.trace.add(rule.ending(holds, err))
	}
	return holds && err == nil, err
}

// Spend counts the steps that a pricer takes for a charge's sake, and fails once the quote has taken too many.
func (r *Run) Spend(steps int, c *Charge) error {
	if blamed := cmp.Or(c.amount.Value, c.when); blamed != nil {
		return r.Frame.Spend(steps, blamed)
	}
	return nil // it refuses every request
}
