package soak

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/ratecard/ratecard/functions/internal/demo"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/quote"
)

// The tenants all use the same order ids, keys, customers and codes. Each writes its own name wherever there is room.
var tenants = []string{"tenant-ash", "tenant-elm", "tenant-oak"}

// shop is one tenant's callers.
type shop struct {
	*cluster
	tenant, token string
	neighbour     *shop
	// keys and orders count those made so far, and campaigns those published.
	keys, orders, campaigns atomic.Int64
	publishing              sync.Mutex

	mu     sync.Mutex
	given  []quote.Quote
	queued []Request // messages that have yet to be delivered, or will be again
	stock  struct {
		at    time.Time
		level int
	}
}

func openShops(ctx context.Context, c *cluster) (shops []*shop) {
	book, err := demo.Book()
	for i, tenant := range tenants {
		s := &shop{cluster: c, tenant: tenant}
		if err == nil {
			s.token, err = c.tokens.Issue(auth.Principal{Tenant: tenant, Subject: tenant, Scopes: auth.Scopes}, start.Add(-time.Hour), 365*24*time.Hour)
		}
		if err != nil {
			c.fail(err)
			return nil
		}
		s.must(ctx, Request{Route: "POST /v1/book/versions", Key: s.key(), Body: fmt.Sprintf(`{"book": %s, "force": true}`, book.Tree().JSON())})
		s.must(ctx, Request{Route: "POST /v1/pricing/base-prices", Key: s.key(), Body: fmt.Sprintf(
			`{"prices": [{"productId": "p", "sku": "s", "warehouseId": "WH001", "basePrice": %d, "effectiveFrom": "2030-01-01"}]}`, 20+i)})
		s.launchCampaign(ctx, nil)
		shops = append(shops, s)
	}
	for i, s := range shops {
		s.neighbour = shops[(i+1)%len(shops)]
	}
	awaitCaches(ctx)
	return shops
}

// awaitCaches waits until every server sees what has been written.
func awaitCaches(ctx context.Context) {
	select {
	case <-time.After(records.Freshness):
	case <-ctx.Done():
	}
}

func (s *shop) key() string { return "key-" + strconv.FormatInt(s.keys.Add(1), 10) }

// recent returns a quote that the shop was given: mostly a new one, and at times one that is about to lapse or has.
func (s *shop) recent(dice *rand.Rand) (q quote.Quote, ok bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.given) == 0 {
		return q, false
	}
	return s.given[len(s.given)-1-dice.IntN(min(len(s.given), pick(dice, []int{4, 4, 12, 40})))], true
}
