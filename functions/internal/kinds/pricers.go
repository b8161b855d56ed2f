// Package kinds lists the kinds of quote, for what treats them all alike: replay, and pricing from a book's folder.
package kinds

import (
	"context"
	"slices"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/booking"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/freight"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/retail"
	"github.com/ratecard/ratecard/shared/stay"
)

// All is every kind.
var All = map[quote.Kind]Kind{
	delivery.Kind: define(delivery.Kind, func(b book.Book) *delivery.Rules { return b.Delivery }, delivery.Compile,
		func(p *delivery.Pricer, r delivery.Request, in delivery.Inputs, at time.Time) (quote.Price, error) {
			fee, err := p.Price(r, in, at)
			return fee.Price, err
		}),
	freight.Kind: define(freight.Kind, func(b book.Book) *freight.Rules { return b.Freight }, freight.Compile,
		func(p *freight.Pricer, r freight.Request, in freight.Inputs, at time.Time) (quote.Price, error) {
			fare, err := p.Price(r, in, at)
			return fare.Price, err
		}),
	stay.Kind: stays(),
	retail.Kind: define(retail.Kind, func(b book.Book) *retail.Rules { return b.Retail }, retail.Compile,
		func(p *retail.Pricer, r retail.Request, in retail.Inputs, at time.Time) (quote.Price, error) {
			cart, err := p.Price(r, in, at)
			return cart.Price, err
		}),
	booking.Kind: define(booking.Kind, func(b book.Book) *booking.Rules { return b.Booking }, booking.Compile,
		func(p *booking.Pricer, r booking.Request, _ struct{}, at time.Time) (quote.Price, error) {
			tickets, err := p.Price(r, at)
			return tickets.Quote.Price, err
		}),
}

// Kinds returns the names of [All], in order.
func Kinds() (names []string) {
	for kind := range All {
		names = append(names, string(kind))
	}
	slices.Sort(names)
	return names
}

// Replayers returns a replayer for each kind.
func Replayers(db *records.DB) map[quote.Kind]quotes.Replayer {
	replayers := map[quote.Kind]quotes.Replayer{}
	for name, kind := range All {
		replayers[name] = kind.Replayer(db)
	}
	return replayers
}

// CurrentLimits returns a [quotes.Service.Limits] that reads the newest book. Only
// carts have uses that wait for redemption. A promotion that has left the book keeps the quote's limits.
func CurrentLimits(db *records.DB) func(context.Context, string, promo.Use) (promo.Limits, error) {
	rules := books.NewSection(db, string(retail.Kind), retail.Compile)
	return func(ctx context.Context, tenant string, use promo.Use) (promo.Limits, error) {
		edition, err := rules.Current(ctx, tenant)
		if err != nil {
			return promo.Limits{}, err
		}
		if limits, known := edition.Pricer.Limits(use.Key); known {
			return limits, nil
		}
		return use.Limits, nil
	}
}
