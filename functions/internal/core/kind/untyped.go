package kind

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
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

// Work implements [Kind].
func (s *Service[P, R, I, D]) Work(ctx context.Context, ref books.Ref, request, inputs []byte, at time.Time) (_ quotes.Record, remarks []string, _ error) {
	r, requestErr := document.Unmarshal[R](request)
	in, inputsErr := document.Unmarshal[I](inputs)
	book, bookErr := s.book(ctx, ref, r)
	if err := cmp.Or(requestErr, inputsErr, bookErr); err != nil {
		return quotes.Record{}, nil, err
	}
	result, err := s.priceUnder(book, s.def.Complete, r, in, at)
	if err != nil {
		return quotes.Record{}, nil, err
	}
	if s.def.Remarks != nil {
		remarks = s.def.Remarks(result.Details)
	}
	details, err := json.Marshal(result.Details)
	return quotes.Record{Quote: quote.Quote{Kind: s.name, Price: result.Price}, Details: details}, remarks, err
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

func (s *Service[P, R, I, D]) priceUnder(book Book[P], restate Restate[P, R, I], r R, in I, at time.Time) (_ Result[I, D], err error) {
	if restate != nil {
		if in, err = restate(book, r, in, at); err != nil {
			return Result[I, D]{}, err
		}
	}
	return s.def.Price(book.Pricer, r, in, at)
}
