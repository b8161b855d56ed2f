// Package replica is an offline desk's SQLite file: what the server last gave it
// to price stays with, and the prices that it has yet to push.
package replica

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/oklog/ulid/v2"

	"github.com/ratecard/ratecard/functions/internal/stay/stayapi"
	"github.com/ratecard/ratecard/infra/clock"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/infra/store/sqlite"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/stay"
)

const (
	one = "all" // the partition of each table

	heads   records.Table[head]                 = "desk_head"
	plans   records.Table[map[string]stay.Rule] = "desk_rate_rules"
	waiting records.Table[stayapi.OfflinePrice] = "desk_prices"
	settled records.Table[Settled]              = "desk_pushed_prices"
)

// head is the last complete sync. The rules of its plans and its tables are stored before it, under its generation.
type head struct {
	stayapi.Definitions
	Origin
	BookVersion string `json:"book_version"`
	ETag        string `json:"etag"`
	Generation  string `json:"generation"`
	TablePieces int    `json:"table_pieces,omitempty"`
}

// Origin is where a replica is from.
type Origin struct {
	URL string `json:"url"`
	// PropertyID is empty for all the tenant's properties.
	PropertyID string `json:"property_id,omitempty"`
}

func (h head) rulesRef(planID string) records.Ref[map[string]stay.Rule] {
	return plans.Ref(one, h.Generation+":"+store.Hash(planID))
}

// Replica is an open file.
type Replica struct {
	file *sqlite.Store
	db   *records.DB
}

// Open opens a replica. Unless it is to make one, the file must exist.
func Open(ctx context.Context, path string, create bool) (*Replica, error) {
	flags := os.O_RDWR
	if create {
		flags |= os.O_CREATE
	}
	probe, err := os.OpenFile(path, flags, 0o600) // it holds promotions' codes and guests' ids
	if errors.Is(err, os.ErrNotExist) && !create {
		return nil, fmt.Errorf("there is no replica %s; make it with ratecard sync", path)
	}
	if err != nil {
		return nil, err
	}
	if err := probe.Close(); err != nil {
		return nil, err
	}
	file, err := sqlite.Open(ctx, path)
	if err != nil {
		return nil, err
	}
	return &Replica{file, records.New(file, clock.Real{}, time.Minute)}, nil
}

// Close closes the file.
func (r *Replica) Close() error { return r.file.Close() }

// Price prices a stay with the code that the server runs, and returns it also as it would be pushed. The trace may be nil.
func (r *Replica) Price(ctx context.Context, request stay.Request, now time.Time, trace *charge.Trace) (result stay.Result, price stayapi.OfflinePrice, err error) {
	row, err := heads.Ref(one, "").Get(ctx, r.db)
	if err == nil && !row.Found {
		err = errors.New("the replica has never been synced; run ratecard sync")
	}
	if err != nil {
		return result, price, err
	}
	h, now := row.Value, now.UTC().Truncate(time.Second)
	tables, err := r.tables(ctx, h)
	if err != nil {
		return result, price, err
	}
	pricer, err := h.Stays.Prepare(h.CurrencySteps, tables)
	if err != nil {
		return result, price, err
	}
	result, err = pricer.With(func(_ string, ids []string, _ calendar.Span) ([]*stay.Rates, error) {
		return r.rates(ctx, h, ids)
	}).Trace(request, stay.Inputs{}, h.FX.Snapshot, now, trace)
	return result, stayapi.OfflinePrice{
		ID: "off_" + ulid.Make().String(), Request: request, PricedAt: now, BookVersion: h.BookVersion, FXSnapshot: result.Inputs.FX, Total: result.Total,
	}, err
}

func (r *Replica) rates(ctx context.Context, h head, planIDs []string) (rates []*stay.Rates, _ error) {
	for _, id := range planIDs {
		rules, err := ofGeneration(ctx, r.db, h.rulesRef(id))
		if err != nil {
			return nil, err
		}
		rates = append(rates, stay.NewRates(rules))
	}
	return rates, nil
}

// ofGeneration reads a record that a head has named.
func ofGeneration[T any](ctx context.Context, db *records.DB, ref records.Ref[T]) (T, error) {
	row, err := ref.Get(ctx, db)
	if err == nil && !row.Found {
		err = errors.New("a sync replaced the replica meanwhile; try again")
	}
	return row.Value, err
}

// Keep stores a price until it is pushed.
func (r *Replica) Keep(ctx context.Context, price stayapi.OfflinePrice) error {
	check := fault.NewCheck()
	if price.Validate(check); check.Failed() { // it would hold up every push
		return check.Err(fault.InvalidRequest)
	}
	var b records.Batch
	waiting.Ref(one, price.ID).Absent().Save(&b, price, records.Forever)
	return r.db.Commit(ctx, &b)
}
