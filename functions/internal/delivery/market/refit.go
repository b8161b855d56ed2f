package market

import (
	"context"
	"maps"
	"reflect"

	"github.com/ratecard/ratecard/functions/internal/core/outbox"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/elasticity"
)

// Refitted tells of a fit that differs from the one before.
const Refitted outbox.Type[Elasticity] = "pricing.elasticity.refitted.v1"

// caps has one record for each tenant, so that quotes in any area need only one read.
const caps records.Table[map[string]elasticity.Cap] = "elasticity_caps"

func capsRef(tenant string) records.Ref[map[string]elasticity.Cap] {
	return caps.Ref(store.Hash(tenant), "")
}

// RefitReport says what a run of the refit did.
type RefitReport struct {
	// Areas counts the areas that had new observations.
	Areas int `json:"areas"`
	// CapsChanged counts those whose cap moved.
	CapsChanged int `json:"caps_changed"`
}

// Refit fits each area that has new observations.
func Refit(ctx context.Context, p function.Platform, run function.Run) (report RefitReport, err error) {
	for mark, err := range unfitted.Rows(ctx, p.DB, store.Range{Partition: unfittedPartition, Limit: 100}) {
		if err != nil || run.OutOfTime() {
			return report, err
		}
		if !run.Covers(mark.Value.Tenant) {
			continue
		}
		moved, err := refitArea(ctx, p, mark)
		if err != nil {
			return report, err
		}
		if report.Areas++; moved {
			report.CapsChanged++
		}
	}
	return report, nil
}

func refitArea(ctx context.Context, p function.Platform, mark records.Row[areaKey]) (capMoved bool, err error) {
	area, beyondWindow := mark.Value, ""
	err = p.DB.Update(ctx, func(b *records.Batch) error {
		// Read before the observations, so that of two runs the one that saw fewer cannot write last.
		old, err := fits.Ref(area.String(), "").Get(ctx, p.DB)
		if err != nil {
			return err
		}
		fit, next, err := fitArea(ctx, p.DB, area, p.Clock.Now())
		beyondWindow, capMoved = next, fit.Cap != old.Value.Cap
		if err != nil || reflect.DeepEqual(fit.Fit, old.Value.Fit) {
			return err
		}
		old.Save(b, fit, records.Forever)
		Refitted.Emit(b, outbox.About{Tenant: area.Tenant, Subject: area.AreaID, Time: fit.FittedAt}, fit)
		if capMoved {
			return saveCap(ctx, p.DB, b, area, fit.Cap)
		}
		return nil
	})
	if err == nil && beyondWindow != "" {
		err = observations.Drain(ctx, p.DB, store.Range{Partition: area.String(), After: beyondWindow, Limit: store.MaxWrites}, records.Row[elasticity.Observation].Discard)
	}
	if err == nil { // the mark stays if more has been observed meanwhile
		_, err = p.DB.CommitEach(ctx, records.Each([]records.Row[areaKey]{mark}, records.Row[areaKey].Delete))
	}
	return capMoved, err
}

func saveCap(ctx context.Context, db *records.DB, b *records.Batch, area areaKey, learned elasticity.Cap) error {
	row, err := capsRef(area.Tenant).Get(ctx, db)
	all := map[string]elasticity.Cap{}
	maps.Copy(all, row.Value)
	if all[area.AreaID] = learned; learned == "" {
		delete(all, area.AreaID)
	}
	row.Save(b, all, records.Forever)
	return err
}
