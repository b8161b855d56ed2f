package catalog

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/store"
)

const (
	recordsPerRead = 250
	// maxRecordsRead ends a page early where a filter matches little.
	maxRecordsRead = 5000
)

// Filter selects prices. An empty field is no condition.
type Filter struct{ ProductID, SKU, WarehouseID, Status string }

func (f Filter) matches(p Price) bool {
	return cmp.Or(f.SKU, p.SKU) == p.SKU && cmp.Or(f.WarehouseID, p.WarehouseID) == p.WarehouseID && cmp.Or(f.Status, p.Status) == p.Status
}

// Get returns one price.
func (c Catalog) Get(ctx context.Context, id string) (Price, error) {
	row, found, err := c.read(ctx, id)
	if err != nil {
		return Price{}, err
	}
	return row.Value.with(found).price(), nil
}

// List returns prices, a product's together, from a position that an earlier
// call returned as next. There may be more even after a page that is not full.
func (c Catalog) List(ctx context.Context, f Filter, position string, limit int) (list []Price, next string, err error) {
	after, afterNumber, ok := parseID(position)
	if !ok && position != "" {
		return nil, "", httpapi.ErrCursor
	}
	read := 0
	for _, within := range c.ranges(f.ProductID, after) {
		for row, err := range priceRecords.Rows(ctx, c.DB, within) {
			if err != nil {
				return nil, "", err
			}
			for _, r := range row.Value.current() {
				at, price := place(row.Key.Sort), row.Value.with(r).price()
				if at == after && r.Number <= afterNumber || !f.matches(price) {
					continue
				}
				if len(list) == limit {
					return list, list[limit-1].ID, nil
				}
				list = append(list, price)
			}
			if read++; read == maxRecordsRead {
				return list, idPrefix + row.Key.Sort + strconv.Itoa(math.MaxInt32), nil
			}
		}
	}
	return list, "", nil
}

// ranges cover the price records of one product or of all, from a place on, that place included.
func (c Catalog) ranges(productID string, from place) (ranges []store.Range) {
	for _, shard := range store.Shards {
		r := store.Range{Partition: store.Join(c.Tenant, shard), Limit: recordsPerRead}
		if product := placeOf(productID, "").product(); productID != "" {
			if r.After, r.Before = product, product+"~"; shard != store.Shard(product) {
				continue
			}
		}
		if from != "" && shard < store.Shard(from.product()) {
			continue
		}
		if from != "" && shard == store.Shard(from.product()) {
			r.After = max(r.After, from.justBefore())
		}
		ranges = append(ranges, r)
	}
	return ranges
}

// justBefore sorts below a place and above every place that is lower.
func (p place) justBefore() string {
	last := len(p) - 1
	if p[last] == '0' {
		return string(p[:last])
	}
	return string(p[:last]) + string([]byte{p[last] - 1, '~'})
}

// current returns the newest revision of each price, by number.
func (s priceRecord) current() (newest []*revision) {
	for i := range s.Revisions {
		if s.Revisions[i].newest() {
			newest = append(newest, &s.Revisions[i])
		}
	}
	slices.SortFunc(newest, func(a, b *revision) int { return a.Number - b.Number })
	return newest
}
