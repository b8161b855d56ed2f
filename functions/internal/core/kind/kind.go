// Package kind is what every kind of price has in common. A kind is one [Definition]: how
// it loads its rules, gathers its inputs, prices, and guards a change to its section. From
// that follow the one path that issues a quote, and previews, replay and backtests.
package kind

import (
	"context"
	"slices"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
)

// Definition describes a kind whose pricer is a P. It prices a request R with the
// inputs I, and says D of the price. All three are stored as JSON with the quote.
type Definition[P, R, I, D any] struct {
	About
	// Load returns a book's pricer for a request. The zero request stands for any.
	Load func(context.Context, books.Ref, R) (books.Edition[P], error)
	// Gather, if set, looks up a request's inputs. For a preview it must change nothing.
	Gather func(context.Context, *Ask, *P, R) (I, error)
	// Price notes in the trace, unless that is nil, how the price came about.
	Price func(*P, R, I, time.Time, *charge.Trace) (Result[I, D], error)
	// LockTime is how long a quote holds. A kind without one stores nothing.
	LockTime func(*P, R) time.Duration
	// Terms, if set, gives those of a promotion whose uses are counted at redemption.
	Terms func(_ *P, key string) (_ promo.Terms, known bool)

	// Offers, if set, lists the promotions that have no management routes of their own.
	Offers func(*P) []charge.Offer
	// Complete, if set, fills in from a book what is missing from inputs that somebody wrote.
	Complete Restate[P, R, I]
	// Remarks, if set, are what the command line prints below a price.
	Remarks  func(D) []string
	Backtest Backtest[P, R, I, D]
}

// About is the part of a definition that has none of the kind's own types.
type About struct {
	Name quote.Kind
	// Refusals are the codes with which it refuses a valid request. [New] adds those of formulas.
	Refusals []fault.Code
	// Section is the kind's in the price book. Its Guard is optional.
	Section string
	Guard   books.Guard
	// Corrections say, oldest first, how the pricer has come to give other results for the same rules and inputs.
	// A quote notes how many it was made with, so add to the end, and remove none.
	Corrections []string
	// Experiments is set for a kind that has any.
	Experiments *Experiments
	// Elasticity, if set, returns that of demand for one of a backtest's parts, or nil if it is not known.
	Elasticity func(ctx context.Context, tenant, part string) (*float64, error)
}

// Result is what a pricer makes of a request.
type Result[I, D any] struct {
	quote.Price
	// Inputs are those from which the same price comes again.
	Inputs  I
	Details D
	Uses    []promo.Use
}

// Book is as much of a book as it takes to price with no look-ups.
type Book[P any] struct {
	Pricer *P
	FX     fx.Rules
}

// Restate returns a request's inputs as they are under a book.
type Restate[P, R, I any] func(Book[P], R, I, time.Time) (I, error)

// Whole is the Load of a kind whose section is compiled whole.
func Whole[R, P any](section *books.Section[P]) func(context.Context, books.Ref, R) (books.Edition[P], error) {
	return func(ctx context.Context, book books.Ref, _ R) (books.Edition[P], error) {
		return section.Load(ctx, book)
	}
}

// SameForAll is the LockTime of a kind whose section has just one.
func SameForAll[R, P any](lockTime func(*P) time.Duration) func(*P, R) time.Duration {
	return func(p *P, _ R) time.Duration { return lockTime(p) }
}

// Kind is a [Service] with its types hidden, for what treats all kinds alike.
type Kind interface {
	About() About
	// IsStored reports whether the kind's quotes are stored.
	IsStored() bool
	// Ask begins a request of a tenant's, under its book in force.
	Ask(tenant string) *Ask
	// Try previews a request under a book, with the inputs that it would have now. Its faults are those of a field request.
	Try(ctx context.Context, book books.Ref, request *document.Node) (quotes.Record, error)
	// Work prices a case that somebody wrote, and looks nothing up.
	Work(ctx context.Context, book books.Ref, c Case) (Worked, error)
	// Replay prices a stored quote again from its own request, inputs and time, under the book that is its version.
	// The trace may be nil.
	Replay(ctx context.Context, book books.Ref, r quotes.Record, trace *charge.Trace) (Replay, error)
	// Bind returns a use under its promotion's limits in the book in force or, if it has left the book, under its own.
	Bind(ctx context.Context, tenant string, use promo.Use) (promo.Use, error)
	// Offers lists those promotions of the book in force that have no management routes of their own.
	Offers(ctx context.Context, tenant string) ([]charge.Offer, error)
	// Between returns what prices stored quotes under two books. It is safe for concurrent use.
	Between(ctx context.Context, base, draft books.Ref) Comparer
}

// List is some kinds.
type List []Kind

// Find returns the kind with a name. Any other name is a fault of the field kind.
func (l List) Find(name quote.Kind) (Kind, error) {
	for _, k := range l {
		if k.About().Name == name {
			return k, nil
		}
	}
	return nil, fault.InvalidRequest.At("kind", "must be one of %v", l.Names())
}

// Names returns the kinds' names, in order.
func (l List) Names() (names []string) {
	for _, k := range l {
		names = append(names, string(k.About().Name))
	}
	return slices.Sorted(slices.Values(names))
}

// Where returns the kinds that meet a condition.
func (l List) Where(keep func(Kind) bool) List {
	return slices.DeleteFunc(slices.Clone(l), func(k Kind) bool { return !keep(k) })
}

// Guards returns those of the kinds' sections.
func (l List) Guards() (guards []books.Guard) {
	for _, k := range l {
		if guard := k.About().Guard; guard != nil {
			guards = append(guards, guard)
		}
	}
	return guards
}

// Refusals returns the codes with which any of the kinds refuses a request.
func (l List) Refusals() (codes []fault.Code) {
	for _, k := range l {
		codes = append(codes, k.About().Refusals...)
	}
	return codes
}
