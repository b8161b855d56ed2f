package kind

import (
	"encoding/json"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/experiment"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// Experiments says how a kind's price experiments are found.
type Experiments struct {
	Designs *books.Section[Designs]
	// Assigned returns who a stored quote was for, and its arm in each experiment.
	Assigned func(quotes.Record) (user string, arms map[string]string, _ error)
}

// Designs are the experiments of one section of a book, by name.
type Designs map[string]*Design

// Design is an experiment as one version of a book has it.
type Design struct {
	Kind quote.Kind
	Name string
	// Window is set where windows of time are drawn into the arms, rather than users.
	Window *calendar.Duration
	Arms   []experiment.Arm
	// Fingerprint changes with whatever would make earlier results mean something else. It is part of stored keys.
	Fingerprint string

	// Instruments and Subtotal are set where elasticity is learned from the experiment.
	// They are each arm's log price factor, and what a stored request costs before any factor.
	Instruments map[string]float64
	Subtotal    func(request json.RawMessage) (money.Decimal, error)
}

// NewDesign begins the design of an experiment whose results hold for as long as its terms do.
func NewDesign[Terms any](kind quote.Kind, name string, terms Terms) *Design {
	text, _ := json.Marshal(terms) // a book holds nothing that cannot be
	return &Design{Kind: kind, Name: name, Fingerprint: store.Hash(string(kind), name, string(text))}
}
