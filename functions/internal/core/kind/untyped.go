package kind

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
)

// About implements [Kind].
func (s *Service[P, R, I, D]) About() About { return s.def.About }

// IsStored implements [Kind].
func (s *Service[P, R, I, D]) IsStored() bool { return s.def.LockTime != nil }

// Try implements [Kind].
func (s *Service[P, R, I, D]) Try(ctx context.Context, book books.Ref, request *document.Node) (quotes.Record, error) {
	check := fault.NewCheck().At("request")
	r := document.Decode[R](request, check)
	if err := check.Err(fault.InvalidRequest); err != nil {
		return quotes.Record{}, err
	}
	o, err := s.Preview(ctx, book, r)
	if err != nil {
		return quotes.Record{}, err
	}
	return o.encoded()
}

// Case is a request with its inputs, both as JSON, and the time to price it at.
type Case struct {
	Request, Inputs []byte
	At              time.Time
	// Trace, if set, gets the steps of the price, or those up to its refusal.
	Trace *charge.Trace
}

// Worked is the price of a [Case], with its details and the kind's remarks.
type Worked struct {
	quotes.Record
	Remarks []string
}

// Work implements [Kind].
func (s *Service[P, R, I, D]) Work(ctx context.Context, ref books.Ref, c Case) (w Worked, _ error) {
	r, requestErr := document.Unmarshal[R](c.Request)
	in, inputsErr := document.Unmarshal[I](c.Inputs)
	book, bookErr := s.book(ctx, ref, r)
	if err := cmp.Or(requestErr, inputsErr, bookErr); err != nil {
		return w, err
	}
	result, err := s.priceUnder(book, s.def.Complete, r, in, c.At, c.Trace)
	if err != nil {
		return w, err
	}
	if s.def.Remarks != nil {
		w.Remarks = s.def.Remarks(result.Details)
	}
	w.Quote = quote.Quote{Kind: s.name, Price: result.Price}
	w.Details, err = json.Marshal(result.Details)
	return w, err
}

// Bind implements [Kind].
func (s *Service[P, R, I, D]) Bind(ctx context.Context, tenant string, use promo.Use) (promo.Use, error) {
	if s.def.Terms == nil {
		return use, nil
	}
	edition, err := s.Load(ctx, books.Ref{Tenant: tenant}, *new(R))
	if err != nil {
		return use, err
	}
	if terms, known := s.def.Terms(edition.Pricer, use.Key); known {
		return terms.Bind(use), nil
	}
	return use, nil
}

// Offers implements [Kind].
func (s *Service[P, R, I, D]) Offers(ctx context.Context, tenant string) ([]charge.Offer, error) {
	if s.def.Offers == nil {
		return nil, nil
	}
	edition, err := s.Load(ctx, books.Ref{Tenant: tenant}, *new(R))
	if err != nil {
		return nil, err
	}
	return s.def.Offers(edition.Pricer), nil
}

func decode[R, I any](stored quotes.Record) (r R, in I, err error) {
	err = errors.Join(json.Unmarshal(stored.Request, &r), json.Unmarshal(stored.Inputs, &in))
	return r, in, err
}

func (s *Service[P, R, I, D]) book(ctx context.Context, ref books.Ref, r R) (Book[P], error) {
	edition, editionErr := s.Load(ctx, ref, r)
	pins, pinsErr := s.pins.Load(ctx, ref)
	if err := cmp.Or(editionErr, pinsErr); err != nil {
		return Book[P]{}, err
	}
	return Book[P]{edition.Pricer, *pins.Pricer}, nil
}

func (s *Service[P, R, I, D]) priceUnder(book Book[P], restate Restate[P, R, I], r R, in I, at time.Time, trace *charge.Trace) (_ Result[I, D], err error) {
	if restate != nil {
		if in, err = restate(book, r, in, at); err != nil {
			return Result[I, D]{}, err
		}
	}
	return s.def.Price(book.Pricer, r, in, at, trace)
}
