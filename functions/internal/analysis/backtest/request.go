package backtest

import (
	"slices"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/bookapi"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/quote"
)

// Request asks for a backtest, or for the next stretch of one.
type Request struct {
	bookapi.Draft
	// Since and Until bound the times at which the quotes were made.
	Since time.Time `json:"since,omitzero"`
	Until time.Time `json:"until,omitzero"`
	// Kind is delivery, freight, stay, retail or tariff: all unless set.
	Kind quote.Kind `json:"kind,omitempty"`
	// SoFar is the last answer, if that had a next.
	SoFar *Report `json:"so_far,omitempty"`
}

// Validate checks the draft and the position.
func (r Request) Validate(check fault.Check) {
	r.Draft.Validate(check)
	if r.SoFar == nil {
		return
	}
	foreign := func(after string) bool { return after != "" && after != done && !quotes.IsID(after) }
	if next := r.SoFar.Next; next == nil || len(next.Shards) != len(store.Shards) || slices.ContainsFunc(next.Shards, foreign) {
		check.At("so_far", "next").Failf("must be as the last answer gave it")
	}
}

// Start returns the report to go on from. Quotes that are made after the first request are left out.
func (r Request) Start(baseVersion string, now time.Time) Report {
	if r.SoFar != nil {
		return *r.SoFar
	}
	until := now.Truncate(time.Second).Add(time.Second)
	if !r.Until.IsZero() && r.Until.Before(until) {
		until = r.Until
	}
	return Report{BaseVersion: baseVersion, Next: &Position{Since: r.Since, Until: until, Shards: make([]string, len(store.Shards))}}
}

const done = "done"

// Position is how far a backtest has come.
type Position struct {
	// Percent is a rough measure of that, for a progress bar.
	Percent int       `json:"percent"`
	Since   time.Time `json:"since,omitzero"`
	Until   time.Time `json:"until"`
	// Shards has the last quote seen in each.
	Shards []string `json:"shards"`
}

// settled returns nil at the end. Shards hold about as many quotes each, and are read a few at a time.
func (p *Position) settled() *Position {
	halves := 0
	for _, after := range p.Shards {
		if after == done {
			halves += 2
		} else if after != "" {
			halves++
		}
	}
	if p.Percent = halves * 50 / len(p.Shards); halves == 2*len(p.Shards) {
		return nil
	}
	return p
}
