package books

import (
	"context"
	"math/rand/v2"
	"net/url"
	"reflect"

	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
)

// Tenants lists those of the wanted tenants that have a price book. They are
// shuffled, so that a job which runs out of time does not always miss the same.
func Tenants(ctx context.Context, db *records.DB, wanted func(tenant string) bool) (tenants []string, err error) {
	for page, err := range heads.Pages(ctx, db, store.Range{Partition: headsPartition, Limit: 500}) {
		if err != nil {
			return nil, err
		}
		for _, head := range page {
			tenant, err := url.QueryUnescape(head.Key.Sort)
			if err != nil {
				return nil, err
			}
			if wanted(tenant) {
				tenants = append(tenants, tenant)
			}
		}
	}
	rand.Shuffle(len(tenants), reflect.Swapper(tenants))
	return tenants, nil
}
