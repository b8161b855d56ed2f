package kinds

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// Kind is one pricer, with its types hidden.
type Kind struct {
	// Compile prepares the kind's section of a valid book.
	Compile  func(book.Book) (Pricer, error)
	Replayer func(*records.DB) quotes.Replayer
}

// Pricer prices requests of one kind under one book.
type Pricer interface {
	// Asked prices a request and inputs that somebody wrote, which it validates.
	Asked(request, inputs []byte, at time.Time) (quote.Price, error)
}

func define[Rules, P, Request, Inputs any](
	name quote.Kind, section func(book.Book) *Rules, compile func(Rules, money.Steps) (*P, error), price func(*P, Request, Inputs, time.Time) (quote.Price, error),
) Kind {
	return Kind{
		Compile: func(b book.Book) (Pricer, error) {
			rules := section(b)
			if rules == nil {
				return nil, fault.InvalidBook.Errorf("the book has no %s section", name)
			}
			p, err := compile(*rules, b.CurrencySteps)
			return typed[P, Request, Inputs]{p, price}, err
		},
		Replayer: func(db *records.DB) quotes.Replayer {
			editions := books.NewSection(db, string(name), compile)
			return func(ctx context.Context, tenant string, r quotes.Record) (quote.Price, error) {
				edition, err := editions.At(ctx, tenant, r.Quote.BookVersion)
				if err != nil {
					return quote.Price{}, err
				}
				return typed[P, Request, Inputs]{edition.Pricer, price}.stored(r)
			}
		},
	}
}

type typed[P, Request, Inputs any] struct {
	pricer *P
	price  func(*P, Request, Inputs, time.Time) (quote.Price, error)
}

func (t typed[P, Request, Inputs]) Asked(requestJSON, inputsJSON []byte, at time.Time) (quote.Price, error) {
	request, requestErr := document.Unmarshal[Request](requestJSON)
	inputs, inputsErr := document.Unmarshal[Inputs](inputsJSON)
	if err := cmp.Or(requestErr, inputsErr); err != nil {
		return quote.Price{}, err
	}
	return t.price(t.pricer, request, inputs, at)
}

func (t typed[P, Request, Inputs]) stored(r quotes.Record) (quote.Price, error) {
	var request Request
	var inputs Inputs
	if err := errors.Join(json.Unmarshal(r.Request, &request), json.Unmarshal(r.Inputs, &inputs)); err != nil {
		return quote.Price{}, err
	}
	return t.price(t.pricer, request, inputs, r.Quote.CreatedAt)
}
