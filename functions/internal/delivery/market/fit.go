package market

import (
	"context"
	"time"

	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/elasticity"
)

// Source says where a fit's observations came from.
type Source string

// The sources.
const (
	FromQuotes Source = "quotes"
	FromEvents Source = "events"
)

// Elasticity is an area's latest fit.
type Elasticity struct {
	AreaID string `json:"area_id"`
	// Source is "quotes" for the area's own quotes under experiment, or "events" for demand.observed.
	Source Source `json:"source,omitempty"`
	elasticity.Fit
	FittedAt time.Time `json:"fitted_at"`
}

const fits records.Table[Elasticity] = "elasticity_fits"

// LatestFit returns an area's fit, or nil if it has none.
func LatestFit(ctx context.Context, db *records.DB, tenant, areaID string) (*Elasticity, error) {
	row, err := fits.Ref(areaKey{tenant, areaID}.String(), "").Get(ctx, db)
	if !row.Found {
		return nil, err
	}
	return &row.Value, nil
}

// fitArea fits an area's own sales and, unless those settle its cap, its events.
// The two are in different units, and so are never pooled. If there are more
// events than are fitted, beyond is where the others begin.
func fitArea(ctx context.Context, db *records.DB, area areaKey, now time.Time) (fit Elasticity, beyond string, err error) {
	own, err := sales.Ref(area.String(), "").Get(ctx, db)
	if err != nil {
		return fit, "", err
	}
	events, beyond, err := observations.List(ctx, db, store.Range{Partition: area.String(), Limit: elasticity.Window})
	fit = Elasticity{AreaID: area.AreaID, Source: FromQuotes, Fit: elasticity.Estimate(own.Value.Observations(now)), FittedAt: now}
	if fit.Cap == "" && len(events) > 0 {
		if told := elasticity.Estimate(events); told.Cap != "" || fit.N < elasticity.MinObservations {
			fit.Source, fit.Fit = FromEvents, told
		}
	}
	return fit, beyond, err
}
