package books

import (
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
