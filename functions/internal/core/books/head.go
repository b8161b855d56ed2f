package books

import (
	"cmp"
	"context"
	"math/rand/v2"
	"net/url"
	"reflect"
	"sort"
	"time"

	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
)

// head says which of a tenant's versions is in force, now and later.
type head struct {
	Version
	// Top is a copy of the version's top node, where that is small, to spare a cold instance a read.
	Top *node `json:"top,omitempty"`
	// Scheduled takes the version's place at its EffectiveAt, with no write, and then each of Later does.
	Scheduled *waiting  `json:"scheduled,omitempty"`
	Later     []waiting `json:"later,omitempty"`
}

func newHead(v Version, queue []waiting) head {
	if len(queue) == 0 {
		return head{Version: v}
	}
	return head{Version: v, Scheduled: &queue[0], Later: queue[1:]}
}

// queue returns the versions that wait, in order.
func (h head) queue() []waiting {
	if h.Scheduled == nil {
		return nil
	}
	next := *h.Scheduled
	if next.To == "" { // stored when only one could wait
		next.From, next.To = digest(h.Digest), digest(next.Digest)
	}
	return append([]waiting{next}, h.Later...)
}

// due counts those of a queue that have taken effect by a time.
func due(queue []waiting, by time.Time) int {
	return sort.Search(len(queue), func(i int) bool { return queue[i].EffectiveAt.After(by) })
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
	if h.Scheduled == nil || now.Before(h.Scheduled.EffectiveAt) {
		return h
	}
	queue := h.queue()
	passed := due(queue, now)
	return newHead(queue[passed-1].Version, queue[passed:])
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
