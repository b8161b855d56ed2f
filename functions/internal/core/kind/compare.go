package kind

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// Backtest says how a stored quote is priced under the book in force and under a draft.
type Backtest[P, R, I, D any] struct {
	// By says what the parts of a price are, such as areas or products.
	By    string
	Parts func(R, Result[I, D]) []Part
	// Restate, if set, is applied to the stored inputs under each book.
	Restate Restate[P, R, I]
	// Adapt, if set, makes of inputs what they would have been under the draft, as far as that can be known.
	// It returns what it takes for granted, if anything.
	Adapt func(base, draft *P, r R, in *I, at time.Time) (assumed string, _ error)
}

// Part is what one area, zone, plan or product comes to.
type Part struct {
	Name   string
	Amount money.Decimal
}

// Priced is a quote under one book.
type Priced struct {
	quote.Price
	Parts []Part
}

// Unknowable is the error of a quote that cannot be compared.
type Unknowable string

func (u Unknowable) Error() string { return string(u) }

// Comparison is one quote under both books.
type Comparison struct {
	By            string
	Before, After Priced
	Assumed       string
	// Err is [Unknowable], or the draft's refusal.
	Err error
}

// Comparer compares one stored quote. It fails only for what is no verdict on the quote, such as the store being down.
type Comparer func(quotes.Record) (Comparison, error)

// Between implements [Kind]. It loads the books only once it is given a quote.
func (s *Service[P, R, I, D]) Between(ctx context.Context, base, draft books.Ref) Comparer {
	both := sync.OnceValues(func() ([2]Book[P], error) {
		before, beforeErr := s.book(ctx, base, *new(R))
		after, afterErr := s.book(ctx, draft, *new(R))
		return [2]Book[P]{before, after}, errors.Join(beforeErr, afterErr)
	})
	return func(stored quotes.Record) (Comparison, error) {
		r, in, decodeErr := decode[R, I](stored)
		sides, err := both()
		if err := errors.Join(decodeErr, err); err != nil {
			return Comparison{}, err
		}
		c := s.compare(sides[0], sides[1], r, in, stored.Quote.CreatedAt)
		if c.Err != nil && !isVerdict(c.Err) {
			return c, c.Err
		}
		return c, nil
	}
}

func (s *Service[P, R, I, D]) compare(base, draft Book[P], r R, in I, at time.Time) (c Comparison) {
	t := s.def.Backtest
	price := func(book Book[P]) (Priced, error) {
		result, err := s.priceUnder(book, t.Restate, r, in, at, nil)
		return Priced{result.Price, t.Parts(r, result)}, err
	}
	c.By = t.By
	if c.Before, c.Err = price(base); isVerdict(c.Err) {
		c.Err = Unknowable("the book in force gives it no price either, or none from its inputs")
	}
	if c.Err == nil && t.Adapt != nil {
		c.Assumed, c.Err = t.Adapt(base.Pricer, draft.Pricer, r, &in, at)
	}
	if c.Err == nil {
		c.After, c.Err = price(draft)
	}
	return c
}

func isVerdict(err error) bool {
	_, refused := fault.AsRefusal(err)
	return refused || errors.As(err, new(Unknowable))
}
