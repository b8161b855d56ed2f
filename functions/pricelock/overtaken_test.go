package pricelock_test

import (
	"context"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/bus"
	"github.com/ratecard/ratecard/infra/clock"
	"github.com/ratecard/ratecard/infra/host/local"
	"github.com/ratecard/ratecard/infra/store"
)

// overtaken is a store that lets something else happen just after its next read of a table.
type overtaken struct {
	store.Store
	table string
	by    atomic.Pointer[func()]
}

func (o *overtaken) wrap(options *local.Options) {
	options.Wrap = func(s store.Store, p bus.Publisher) (store.Store, bus.Publisher) { o.Store = s; return o, p }
}

func (o *overtaken) Get(ctx context.Context, keys ...store.Key) ([]store.Record, error) {
	found, err := o.Store.Get(ctx, keys...)
	if len(keys) > 0 && keys[0].Table == o.table {
		if meanwhile := o.by.Swap(nil); meanwhile != nil {
			(*meanwhile)()
		}
	}
	return found, err
}

func TestARedemptionIsNotRefusedForItsOwnUse(t *testing.T) {
	db := &overtaken{table: "quotes"}
	s := apitest.New(t, db.wrap)
	cart := s.Do("POST /v1/pricing/calculate", `{"couponCode": "ONCE", "items": [{"productId": "prod_124", "quantity": 1, "warehouseId": "WH001"}]}`)
	route, body := "POST /v1/quotes/"+cart.Get("data.quote.id")+"/redeem", `{"reference": "r"}`

	db.by.Store(new(func() { _, _ = s.Try(route, body) }))
	s.Do(route, body).Is(200, "data.quote.status", "redeemed")
	s.Do("GET /v1/pricing/coupons/ONCE/usage", "").Is(200, "data.uses", "1")
}

func TestARepeatIsNotRefusedForWhatItsFirstMade(t *testing.T) {
	db := &overtaken{table: "idempotency"}
	s := apitest.New(t, db.wrap)
	route, body := "POST /v1/book/versions", `{"base_version": "1", "patch": {"delivery": {"lock_time": "5m"}}}`

	db.by.Store(new(func() { _, _ = s.Try(route, body, "Idempotency-Key", "k") }))
	s.Do(route, body, "Idempotency-Key", "k").Is(201, "data.version", "2")
	s.Do(route, body, "Idempotency-Key", "another").Is(409, "code", "BOOK_CONFLICT")
}

func TestAQuoteRefusedAsExpiredIsNotRedeemedByASlowerClock(t *testing.T) {
	s := apitest.New(t)
	slow := s.Twin(func(o *local.Options) { o.Held = clock.Hold(apitest.Start) })
	route := "POST /v1/quotes/" + s.Fee("o", "1").Get("data.quote.id") + "/redeem"

	s.Wait(16 * time.Minute)
	s.Do(route, `{"reference": "r"}`).Is(410)
	slow.Do(route, `{"reference": "r"}`).Is(410)
}
