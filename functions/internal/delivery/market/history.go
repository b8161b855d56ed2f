package market

import (
	"context"
	"errors"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
)

const (
	// HistoryLifetime is how long an area's points are kept.
	HistoryLifetime = 7 * calendar.Day

	// pointSlot bounds an hour's record however often the job is run: of two points in one slot, the later is kept.
	pointSlot   = 2 * time.Second
	maxPoints   = 2100 // a week of the schedule's
	areasAtOnce = 16
)

// HotUnavailable is the code of work that could not be done because Redis is down.
var HotUnavailable = fault.Code{Kind: fault.Unavailable, Name: "HOT_STATE_UNAVAILABLE"}

// history has a partition for each area, and in it a record for each hour.
const history records.Table[[]Point] = "market_history"

// Point is an area's market at one moment.
type Point struct {
	Time          time.Time `json:"time"`
	DriversOnline int       `json:"drivers_online"`
	PendingOrders int       `json:"pending_orders"`
	// Surge is the smoothed multiplier that a quote would have got.
	Surge money.Number `json:"surge"`
	// Cap is the one in force on the total multiplier.
	Cap money.Number `json:"cap"`
}

// Points reads the markets of some of a pricer's areas. It changes nothing, and asks no feed.
func Points(ctx context.Context, p function.Platform, tenant string, pricer *delivery.Pricer, areaIDs []string) ([]Point, error) {
	learned, err := capsRef(tenant).Recent(ctx, p.DB)
	if err != nil {
		return nil, err
	}
	points, now := make([]Point, len(areaIDs)), p.Clock.Now()
	var reads errgroup.Group
	reads.SetLimit(areasAtOnce)
	for i, id := range areaIDs {
		reads.Go(func() error {
			area, err := pricer.Area(id)
			if err != nil {
				return err
			}
			reading, err := p.Hot.Sample(ctx, now, Query{Tenant: tenant, AreaID: id, Area: area, Now: now, Peek: true}.Gauge())
			if err != nil {
				return errors.Join(HotUnavailable.Errorf("the market's signals cannot be read; try again shortly"), err)
			}
			in := inputsOf(reading)
			in.LearnedCap = learned.Value[id].Decimal()
			m := area.Market(in, now)
			points[i] = Point{now.Truncate(time.Second), in.DriversOnline, in.PendingOrders, m.Surge.Number(), m.Cap.Number()}
			return nil
		})
	}
	return points, reads.Wait()
}

// RecordHistory adds a point to the history of each of some areas, which must fit one commit.
func RecordHistory(ctx context.Context, p function.Platform, tenant string, pricer *delivery.Pricer, areaIDs []string) error {
	points, err := Points(ctx, p, tenant, pricer, areaIDs)
	if err != nil {
		return err
	}
	refs := make([]records.Ref[[]Point], len(points))
	for i, point := range points {
		refs[i] = history.Ref(areaKey{tenant, areaIDs[i]}.String(), hourKey(point.Time))
	}
	return p.DB.Update(ctx, func(b *records.Batch) error {
		hours, err := history.GetMany(ctx, p.DB, refs...)
		for i, hour := range hours {
			point := points[i]
			earlier := slices.DeleteFunc(hour.Value, func(old Point) bool { return !old.Time.Before(point.Time.Truncate(pointSlot)) })
			hour.Save(b, append(earlier, point), point.Time.Add(HistoryLifetime))
		}
		return err
	})
}

// History returns an area's points from since through until, oldest first, and evenly thinned if there are too many.
func History(ctx context.Context, db *records.DB, tenant, areaID string, since, until time.Time) ([]Point, error) {
	hours, _, err := history.List(ctx, db, store.Range{
		Partition: areaKey{tenant, areaID}.String(), After: hourKey(since.Add(-time.Hour)), Before: hourKey(until.Add(time.Hour)),
		Limit: int(HistoryLifetime/time.Hour) + 2,
	})
	all := slices.DeleteFunc(slices.Concat(hours...), func(p Point) bool { return p.Time.Before(since) || p.Time.After(until) })
	points := []Point{}
	for run := range slices.Chunk(all, len(all)/(maxPoints+1)+1) {
		points = append(points, run[len(run)-1])
	}
	return points, err
}

func hourKey(t time.Time) string { return t.UTC().Format("2006010215") }
