// Package bookingkind defines the kind booking: tickets for some dates. It has no inputs, and stores nothing.
package bookingkind

import (
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/shared/booking"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/promo"
)

// Details are what an answer says of a booking besides its quote.
type Details struct {
	booking.Result
	// Quote hides the result's own.
	Quote struct{} `json:"quote,omitzero"`
}

// Service is the kind's.
type Service = kind.Service[booking.Pricer, booking.Request, struct{}, Details]

// New returns the kind.
func New(p function.Platform) *Service {
	const section = string(booking.Kind)
	return kind.New(p, kind.Definition[booking.Pricer, booking.Request, struct{}, Details]{
		About: kind.About{Name: booking.Kind, Section: section, Refusals: []fault.Code{
			booking.ProductNotFound, booking.PriceNotAvailable, booking.InvalidDate, booking.InvalidCustomerType,
			booking.InvalidCount, booking.InvalidAddon, booking.InvalidPackageTier, promo.Invalid,
		}},
		Load: kind.Whole[booking.Request](books.NewSection(p.DB, section, booking.Rules.Compile)),
		Price: func(p *booking.Pricer, r booking.Request, _ struct{}, at time.Time, trace *charge.Trace) (kind.Result[struct{}, Details], error) {
			tickets, err := p.Trace(r, at, trace)
			return kind.Result[struct{}, Details]{Price: tickets.Quote.Price, Details: Details{Result: tickets}}, err
		},
	})
}
