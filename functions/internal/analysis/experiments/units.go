package experiments

import (
	"context"
	"maps"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/calendar"
)

// unitLifetime is how long a user is known to have been counted.
const unitLifetime = 366 * calendar.Day

// units holds the id of each unit's first quote in an experiment.
const units records.Table[string] = "experiment_units"

// firstQuotes returns the ids of the quotes that are their unit's first in an experiment.
// It stores which quote that was, rather than that there was one, so a run that
// is cut short and made again gets the same answer.
func (s *Service) firstQuotes(ctx context.Context, tenant string, outcomes []Outcome) (map[string]bool, error) {
	earliest := map[records.Ref[string]]string{}
	for _, o := range slices.Backward(outcomes) {
		if o.isFirst() {
			earliest[units.Ref(store.Hash(tenant, o.Design.Fingerprint, o.unit()), "")] = o.Quote.ID
		}
	}
	var mu sync.Mutex
	var commits errgroup.Group
	firstQuotes := map[string]bool{}
	for refs := range slices.Chunk(slices.Collect(maps.Keys(earliest)), store.MaxWrites) {
		commits.Go(func() error {
			firsts, err := s.claim(ctx, refs, earliest)
			mu.Lock()
			defer mu.Unlock()
			for _, id := range firsts {
				firstQuotes[id] = true
			}
			return err
		})
	}
	return firstQuotes, commits.Wait()
}

// claim gives the units that have no first quote their earliest, and returns the first quote of each.
func (s *Service) claim(ctx context.Context, refs []records.Ref[string], earliest map[records.Ref[string]]string) ([]string, error) {
	firsts := make([]string, len(refs))
	return firsts, s.DB.Update(ctx, func(b *records.Batch) error {
		rows, err := units.GetMany(ctx, s.DB, refs...)
		for i, row := range rows {
			if firsts[i] = row.Value; !row.Found {
				firsts[i] = earliest[refs[i]]
				row.Save(b, firsts[i], s.Now().Add(unitLifetime))
			}
		}
		return err
	})
}
