package staybook

import (
	"context"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/stay"
)

// Together these are some 60 MB, which a function of 256 MB can spare.
const (
	rulesKept   = 250_000
	seasonsKept = 50_000
)

func newSeasonCache() *cache[[]books.Season] {
	return newCache(seasonsKept, func(s []books.Season) int { return 1 + len(s) },
		func(ctx context.Context, rules books.Part) ([]books.Season, error) { return rules.Seasons(ctx) })
}

func newRateCache() *cache[*stay.Rates] {
	return newCache(rulesKept, func(r *stay.Rates) int { return 1 + r.Len() }, func(ctx context.Context, season books.Part) (*stay.Rates, error) {
		rules, _, err := books.Decode[map[string]stay.Rule](ctx, season, nil)
		return stay.NewRates(rules), err
	})
}

// Pricer returns a book's pricer of one property, or of all, for the life of one request.
func (l *Library) Pricer(ctx context.Context, book books.Ref, propertyID string) (books.Edition[stay.Pricer], error) {
	edition, err := l.Load(ctx, book, propertyID)
	if err != nil {
		return books.Edition[stay.Pricer]{}, err
	}
	if !book.IsPublished() { // its seasons would keep all of it in memory
		l = &Library{l.Loader, newSeasonCache(), l.rates}
	}
	o := edition.Pricer
	pricer := o.pricer.With(func(propertyID string, planIDs []string, nights calendar.Span) ([]*stay.Rates, error) {
		plans := make([]books.Part, len(planIDs))
		for i, id := range planIDs {
			plans[i] = o.unread(propertyID, id)
		}
		return l.ratesOn(ctx, plans, nights)
	})
	return books.Edition[stay.Pricer]{Version: edition.Version, Pricer: pricer}, nil
}

// ratesOn returns, of each plan's rules, those of the seasons that some nights fall in.
func (l *Library) ratesOn(ctx context.Context, plans []books.Part, nights calendar.Span) ([]*stay.Rates, error) {
	seasons, err := l.seasons.get(ctx, plans)
	if err != nil {
		return nil, err
	}
	var needed []books.Part
	var owners []int
	for plan := range plans {
		for _, season := range seasons[plan] {
			if season.Overlaps(nights) {
				needed, owners = append(needed, season.Part), append(owners, plan)
			}
		}
	}
	found, err := l.rates.get(ctx, needed)
	rates := make([]*stay.Rates, len(plans))
	for i, plan := range owners {
		rates[plan] = rates[plan].And(found[i])
	}
	return rates, err
}
