// Package city is a seeded, synthetic delivery market: drivers, rush hours, rain,
// and customers whose elasticity is known. Rush and rain raise both surge and the
// will to pay, which is the trap that a real market sets for a fit.
package city

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"time"

	"github.com/ratecard/ratecard/shared/book"

	"golang.org/x/sync/errgroup"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/money"
)

// City says what to play.
type City struct {
	Seed   uint64
	AreaID string
	// Area tells customers what a trip usually costs, and Zone when the rush hours are.
	Area *delivery.Area
	Zone calendar.Zone
	// Beta is the customers' elasticity: the chance that one buys is in proportion to fee^Beta.
	Beta float64

	Start        time.Time
	Length, Step time.Duration
	// Customers is how many ask for a fee in all. They are a sample of those who keep the drivers busy.
	Customers int
	// AtOnce is how many of them are served side by side.
	AtOnce int
}

// Service is the pricing service that the city uses.
type Service interface {
	// Report takes the state of the market, at the start of a step.
	Report(ctx context.Context, m Market) error
	Quote(ctx context.Context, r delivery.Request) (Offer, error)
	Redeem(ctx context.Context, o Offer) error
}

// Offer is a fee that a customer has been shown.
type Offer struct {
	QuoteID, OrderID string
	Fee              money.Decimal
}

// Step is what happened in one step.
type Step struct {
	Market
	Customers, Bought int
}

// Play runs the city against a service, and calls after at the end of each step.
func (c City) Play(ctx context.Context, s Service, after func(Step) error) error {
	r := rand.New(rand.NewPCG(c.Seed, 0))
	takeUp := 1.0 // the share of the usual demand that recent fees have let through
	for _, m := range c.moments(r) {
		step := Step{Market: m.market(takeUp), Customers: m.customers}
		if err := s.Report(ctx, step.Market); err != nil {
			return err
		}
		visits, err := c.serve(ctx, s, c.customers(r, m))
		if err != nil {
			return err
		}
		appeal := 0.0
		for _, v := range visits {
			if appeal += v.appeal / float64(len(visits)); v.bought {
				step.Bought++
			}
		}
		if len(visits) > 0 {
			takeUp += (appeal - takeUp) * (1 - math.Exp(-float64(c.Step)/float64(queueLag)))
		}
		if err := after(step); err != nil {
			return err
		}
	}
	return nil
}

// queueLag is how long it takes fees to show in the queue of orders.
const queueLag = 45 * time.Minute

func (c City) serve(ctx context.Context, s Service, customers []customer) ([]visit, error) {
	visits, lanes := make([]visit, len(customers)), min(max(c.AtOnce, 1), len(customers))
	var serving errgroup.Group
	for lane := range lanes {
		serving.Go(func() (err error) {
			for i := lane; i < len(customers) && err == nil; i += lanes {
				visits[i], err = c.visit(ctx, s, customers[i])
			}
			return err
		})
	}
	return visits, serving.Wait()
}

// In returns the city placed in one of a book's areas, and the book's pricer.
func (c City) In(b book.Book, areaID string) (_ City, pricer *delivery.Pricer, err error) {
	rules := cmp.Or(b.Delivery, new(delivery.Rules))
	if pricer, err = book.CompileWith(b, *rules, delivery.Rules.Compile); err != nil {
		return c, nil, err
	}
	c.AreaID, c.Zone = areaID, *cmp.Or(rules.Areas[areaID].TimeZone, &rules.TimeZone)
	c.Area, err = pricer.Area(areaID)
	return c, pricer, err
}
