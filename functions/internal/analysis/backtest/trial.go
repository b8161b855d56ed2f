package backtest

import (
	"encoding/json"
	"errors"
	"sync"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/money"
)

// comparer prices one stored quote under both books.
type comparer func(quotes.Record) (comparison, error)

// trial says how the quotes of one kind are compared.
type trial[P, Request, Inputs any] struct {
	by      string
	compile func(book.Book) (*P, error)
	price   func(side[P], Request, Inputs, time.Time) (priced, error)
	// adapt, if set, makes of inputs what they would have been under the draft, as far as that can be known.
	adapt func(before, after side[P], r Request, in *Inputs, at time.Time) (assumption, error)
}

// side is a book, with one of its sections compiled.
type side[P any] struct {
	book   book.Book
	pricer *P
}

// between compiles the sections only once a quote of their kind is met.
func (t trial[P, Request, Inputs]) between(base, draft book.Book) comparer {
	sides := sync.OnceValues(func() ([2]side[P], error) {
		before, beforeErr := t.compile(base)
		after, afterErr := t.compile(draft)
		return [2]side[P]{{base, before}, {draft, after}}, errors.Join(beforeErr, afterErr)
	})
	return func(r quotes.Record) (comparison, error) {
		var request Request
		var inputs Inputs
		s, err := sides()
		if err := errors.Join(err, json.Unmarshal(r.Request, &request), json.Unmarshal(r.Inputs, &inputs)); err != nil {
			return comparison{}, err
		}
		return t.compare(s[0], s[1], request, inputs, r.Quote.CreatedAt), nil
	}
}

func (t trial[P, Request, Inputs]) compare(before, after side[P], r Request, in Inputs, at time.Time) (c comparison) {
	if c.before, c.err = t.price(before, r, in, at); c.err != nil {
		return comparison{err: unknowable("the book in force gives it no price either, or none from its inputs")}
	}
	if c.by = t.by; t.adapt != nil {
		c.assumed, c.err = t.adapt(before, after, r, &in, at)
	}
	if c.err == nil {
		c.after, c.err = t.price(after, r, in, at)
	}
	return c
}

// section compiles a section of a book, which if absent refuses everything.
func section[Rules, P any](of func(book.Book) *Rules, compile func(Rules, money.Steps) (*P, error)) func(book.Book) (*P, error) {
	return func(b book.Book) (*P, error) {
		if rules := of(b); rules != nil {
			return compile(*rules, b.CurrencySteps)
		}
		return new(P), nil
	}
}
