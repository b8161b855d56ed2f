package books

import (
	"cmp"
	"context"
	"math/rand/v2"
	"net/url"
	"reflect"
	"time"

	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
)

// head says which of a tenant's versions is in force, now and later.
type head struct {
	Version
	// Top is a copy of the version's top node, where that is small, to spare a cold instance a read.
	Top *node `json:"top,omitempty"`
	// Scheduled takes the version's place at its EffectiveAt, with no write.
	Scheduled *Version `json:"scheduled,omitempty"`
}

const maxTop = 15 << 10

const (
	// heads are all in one partition, so that tenants can be listed.
	heads          records.Table[head] = "book_heads"
	headsPartition string              = "all"
)

func headRef(tenant string) records.Ref[head] { return heads.Ref(headsPartition, store.Join(tenant)) }

// at returns the head as it stands at a time.
func (h head) at(now time.Time) head {
	if h.Scheduled != nil && !now.Before(h.Scheduled.EffectiveAt) {
		return head{Version: *h.Scheduled}
	}
	return h
}

func (h head) reader(db *records.DB, tenant string) reader {
	r := newReader(db, tenant)
	if h.Top != nil {
		r.seen[digest(h.Digest)] = *h.Top
	}
	return r
}

// Tenants lists those of the wanted tenants that have a price book. They are
// shuffled, so that a job which runs out of time does not always miss the same.
func Tenants(ctx context.Context, db *records.DB, wanted func(tenant string) bool) (tenants []string, err error) {
	for head, err := range heads.Rows(ctx, db, store.Range{Partition: headsPartition, Limit: 500}) {
		tenant, unescapeErr := url.QueryUnescape(head.Key.Sort)
		if err := cmp.Or(err, unescapeErr); err != nil {
			return nil, err
		}
		if wanted(tenant) {
			tenants = append(tenants, tenant)
		}
	}
	rand.Shuffle(len(tenants), reflect.Swapper(tenants))
	return tenants, nil
}
