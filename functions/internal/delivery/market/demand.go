package market

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/ratecard/ratecard/functions/internal/core/inbox"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/elasticity"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
)

const maxMagnitude = 1e12

const (
	// observations has a partition for each area, newest first.
	observations records.Table[elasticity.Observation] = "demand_observations"
	// unfitted lists the areas that have new observations.
	unfitted          records.Table[areaKey] = "unfitted_areas"
	unfittedPartition string                 = "all"
)

type areaKey struct {
	Tenant string `json:"tenant"`
	AreaID string `json:"area_id"`
}

func (a areaKey) String() string { return store.Hash(a.Tenant, a.AreaID) }

// Demand is the data of demand.observed.
type Demand struct {
	AreaID string        `json:"area_id"`
	Price  money.Decimal `json:"price"`
	Demand float64       `json:"demand"`
	// Instrument is something that moved the price but not demand, such as an experiment arm's price factor.
	Instrument *float64 `json:"instrument,omitempty"`
}

// Validate checks the id and the ranges.
func (d Demand) Validate(check fault.Check) {
	check.At("area_id").ID(d.AreaID)
	if d.Price.Sign() <= 0 || money.Limit().Less(d.Price) {
		check.At("price").Failf("must be above 0 and at most %s", money.Limit())
	}
	if d.Demand < 0 || d.Demand > maxMagnitude {
		check.At("demand").Failf("must be from 0 to %g", maxMagnitude)
	}
	if d.Instrument != nil && math.Abs(*d.Instrument) > maxMagnitude {
		check.At("instrument").Failf("must be within ±%g", maxMagnitude)
	}
}

// Observed is a demand event that has arrived.
type Observed struct {
	Origin inbox.Origin
	Demand Demand
}

// Observe stores observations, each once however often it comes, and marks their areas for refitting.
func Observe(ctx context.Context, db *records.DB, events []Observed) error {
	areas := map[areaKey]bool{}
	batches := records.Each(events, func(e Observed, b *records.Batch) {
		area := areaKey{e.Origin.Tenant, e.Demand.AreaID}
		areas[area] = true
		sort := store.Descending(e.Origin.Happened().UnixMicro()) + store.Descending(inbox.NextArrival()) + e.Origin.ID
		observation := elasticity.Observation{Price: e.Demand.Price.Float64(), Demand: e.Demand.Demand, Instrument: e.Demand.Instrument}
		e.Origin.Once(b)
		observations.Ref(area.String(), sort).Unread().Save(b, observation, records.Forever)
	})
	// The marks come last, so that a refit cannot clear one before its observations are there.
	marks := records.Each(slices.Collect(maps.Keys(areas)), func(area areaKey, b *records.Batch) {
		unfitted.Ref(unfittedPartition, area.String()).Unread().Save(b, area, records.Forever)
	})
	_, err := db.CommitEach(ctx, append(batches, marks...))
	return err
}
