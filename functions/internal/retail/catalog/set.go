package catalog

import (
	"context"
	"errors"
	"maps"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/retail"
)

// MaxDrafts is the most prices that one request sets.
const MaxDrafts = 5000

const (
	recordsPerCommit = store.MaxWrites/2 - 5 // room for each one's archive, and for the events
	commitsAtOnce    = 4
)

// PriceList asks to set base prices.
type PriceList struct {
	Prices []Draft `json:"prices"`
	// DryRun validates and counts, but sets nothing.
	DryRun bool `json:"dryRun,omitempty"`
}

// Outcome is what became of a [PriceList].
type Outcome struct {
	// Prices are in the request's order.
	Prices    []Price `json:"prices"`
	Created   int     `json:"created"`
	Updated   int     `json:"updated"`
	Unchanged int     `json:"unchanged"`
}

// Set validates every price of a list, and then sets them. A price replaces the
// one of the same product, SKU, warehouse, currency and start, so setting a list
// again changes nothing; after a failure of the store, that is how to finish it.
func (c Catalog) Set(ctx context.Context, p *retail.Pricer, list PriceList, by string) (Outcome, error) {
	s := setting{editor: c.editor(by), PriceList: list, places: map[place][]int{}}
	if err := s.validate(p); err != nil {
		return Outcome{}, err
	}
	out := Outcome{Prices: make([]Price, len(list.Prices))}
	s.prices, s.effects = out.Prices, make([]effect, len(list.Prices))
	commits, ctx := errgroup.WithContext(ctx)
	commits.SetLimit(commitsAtOnce)
	for places := range slices.Chunk(slices.Sorted(maps.Keys(s.places)), recordsPerCommit) {
		commits.Go(func() error { return s.commit(ctx, places) })
	}
	err := commits.Wait()
	counts := map[effect]*int{created: &out.Created, updated: &out.Updated, unchanged: &out.Unchanged}
	for _, e := range s.effects {
		*counts[e]++
	}
	return out, err
}

// setting is a list being set. Its slices run beside the list's prices.
type setting struct {
	editor
	PriceList
	places  map[place][]int
	terms   []terms
	prices  []Price
	effects []effect
}

func (s *setting) validate(p *retail.Pricer) error {
	if len(s.Prices) < 1 || len(s.Prices) > MaxDrafts {
		return fault.InvalidRequest.At("prices", "must have from 1 to %d entries, not %d", MaxDrafts, len(s.Prices))
	}
	check := fault.NewCheck().At("prices")
	for i, d := range s.Prices {
		t, at := d.terms(p, s.now, check.Index(i)), placeOf(d.ProductID, d.WarehouseID)
		for _, j := range s.places[at] {
			if earlier := s.terms[j]; t.rivals(earlier) && t.From.Equal(earlier.From) && !t.equal(earlier) {
				check.Index(i).Failf("contradicts an earlier price of the same product, SKU, warehouse and start")
			}
		}
		s.terms, s.places[at] = append(s.terms, t), append(s.places[at], i)
	}
	return check.Err(fault.InvalidRequest)
}

func (s *setting) commit(ctx context.Context, places []place) error {
	refs := make([]records.Ref[priceRecord], len(places))
	for i, at := range places {
		refs[i] = s.recordRef(at)
	}
	err := s.DB.Update(ctx, func(b *records.Batch) error {
		rows, err := priceRecords.GetMany(ctx, s.DB, refs...)
		if err != nil {
			return err
		}
		if s.DryRun {
			b = new(records.Batch)
		}
		var changes []Change
		for i, row := range rows {
			changes = append(changes, s.putAll(b, row, s.places[places[i]])...)
		}
		s.announce(ctx, b, changes)
		return nil
	})
	if half := len(places) / 2; errors.Is(err, store.ErrLimit) && half > 0 {
		return errors.Join(s.commit(ctx, places[:half]), s.commit(ctx, places[half:]))
	}
	return err
}

func (s *setting) putAll(b *records.Batch, row records.Row[priceRecord], entries []int) (changes []Change) {
	on := &row.Value
	on.ProductID, on.WarehouseID = s.Prices[entries[0]].ProductID, s.Prices[entries[0]].WarehouseID
	for _, i := range entries {
		var change Change
		if s.prices[i], change, s.effects[i] = s.put(on, s.terms[i]); s.effects[i] != unchanged {
			changes = append(changes, change)
		}
	}
	if changes != nil {
		s.save(b, row)
	}
	return changes
}
