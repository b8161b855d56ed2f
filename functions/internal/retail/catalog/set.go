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

const (
	// MaxDrafts is the most prices that one request sets.
	MaxDrafts = 5000
	// MaxDryRun is the most that a dry run takes, if all are one product's at one warehouse. That is more than it has room for.
	MaxDryRun = 12_000
)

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
	var err error
	if s.DryRun || len(s.places) > 1 { // one product is set in one commit, or not at all
		err = s.inLots(ctx, s.rehearse)
	}
	if err == nil && !s.DryRun {
		err = s.inLots(ctx, s.commit)
	}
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
	elsewhere := func(d Draft) bool {
		return d.ProductID != s.Prices[0].ProductID || d.WarehouseID != s.Prices[0].WarehouseID
	}
	if n := len(s.Prices); n < 1 || n > MaxDryRun || n > MaxDrafts && (!s.DryRun || slices.ContainsFunc(s.Prices, elsewhere)) {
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

func (s *setting) inLots(ctx context.Context, do func(context.Context, []place) error) error {
	lots, ctx := errgroup.WithContext(ctx)
	lots.SetLimit(commitsAtOnce)
	for places := range slices.Chunk(slices.Sorted(maps.Keys(s.places)), recordsPerCommit) {
		lots.Go(func() error { return do(ctx, places) })
	}
	return lots.Wait()
}

func (s *setting) rows(ctx context.Context, places []place) ([]records.Row[priceRecord], error) {
	refs := make([]records.Ref[priceRecord], len(places))
	for i, at := range places {
		refs[i] = s.recordRef(at)
	}
	return priceRecords.GetMany(ctx, s.DB, refs...)
}

// rehearse writes nothing, so that a product without room is found before any other is set.
func (s *setting) rehearse(ctx context.Context, places []place) error {
	rows, err := s.rows(ctx, places)
	for i := 0; err == nil && i < len(rows); i++ {
		if record := &rows[i].Value; s.putAll(record, places[i]) != nil {
			record.takePast(s.now)
			err = record.checkSize()
		}
	}
	return err
}

func (s *setting) commit(ctx context.Context, places []place) error {
	err := s.DB.Update(ctx, func(b *records.Batch) error {
		rows, err := s.rows(ctx, places)
		if err != nil {
			return err
		}
		var all []Change
		for i, row := range rows {
			if changes := s.putAll(&row.Value, places[i]); changes != nil {
				s.save(b, row)
				all = append(all, changes...)
			}
		}
		s.announce(ctx, b, all)
		return nil
	})
	if half := len(places) / 2; errors.Is(err, store.ErrLimit) && half > 0 {
		return errors.Join(s.commit(ctx, places[:half]), s.commit(ctx, places[half:]))
	}
	return err
}

func (s *setting) putAll(on *priceRecord, at place) (changes []Change) {
	entries := s.places[at]
	on.ProductID, on.WarehouseID = s.Prices[entries[0]].ProductID, s.Prices[entries[0]].WarehouseID
	for _, i := range entries {
		var change Change
		if s.prices[i], change, s.effects[i] = s.put(on, s.terms[i]); s.effects[i] != unchanged {
			changes = append(changes, change)
		}
	}
	return changes
}
