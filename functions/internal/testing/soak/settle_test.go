package soak

import (
	"context"
	"encoding/json"
	"fmt"
	"strconv"
	"sync"
	"syscall"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/retail"
	"github.com/ratecard/ratecard/shared/stay"
)

// settle lets every quote lapse and every event out, and reads each tenant's ledger from new processes.
func settle(ctx context.Context, c *cluster, shops []*shop) {
	each := func(step func(*shop, context.Context, *Ledger)) {
		var wg sync.WaitGroup
		for _, s := range shops {
			wg.Go(func() { step(s, ctx, c.history.Tenants[s.tenant]) })
		}
		wg.Wait()
	}
	for _, s := range shops {
		c.history.Tenants[s.tenant] = &Ledger{Identical: map[string]bool{}, Usage: map[string]promo.Usage{}}
	}
	c.restart()
	each((*shop).readUnswept)
	c.ticks.Add(int64(2 * time.Hour / tick))
	each((*shop).drain)
	c.restart()
	each((*shop).readLedger)
}

// restart replaces every process, and so its caches, its clock and any commit that it has yet to make.
func (c *cluster) restart() {
	for _, server := range c.servers {
		server.skew.Store(0)
		server.signal(syscall.SIGKILL)
	}
}

func (s *shop) readUnswept(ctx context.Context, l *Ledger) {
	cart, _ := s.must(ctx, s.cart(0, 1, []string{})).quote()
	l.Unswept = s.quotes(ctx)
	if !s.stock.at.IsZero() {
		l.NewestStock = strconv.Itoa(s.stock.level)
		l.Stock = s.must(ctx, Request{Route: "GET /v1/quotes/" + cart.ID}).Get("data.inputs.items.0.stock_level").String()
	}
}

func (s *shop) drain(ctx context.Context, _ *Ledger) {
	for busy := true; busy && ctx.Err() == nil; {
		report := s.must(ctx, Request{Route: "POST /v1/jobs/quote-expiry"})
		busy = report.Get("data.expired").Int() > 0 || report.Get("data.unfinished").Bool()
	}
	s.must(ctx, relay)
}

func (s *shop) readLedger(ctx context.Context, l *Ledger) {
	l.Quotes, l.Versions = s.quotes(ctx), list[books.Version](ctx, s, "/v1/book/versions")
	for id := range l.Quotes {
		l.Identical[id] = s.insist(ctx, onQuote(id, "replay")).Get("data.identical").Bool()
	}
	for n := range s.campaigns.Load() {
		read := func(collection, kind string, keyOf func(string) string) {
			code := fmt.Sprint(kind, n+1)
			l.Usage[keyOf(code)] = decode[httpapi.Data[promo.Usage]](s, s.must(ctx, Request{Route: "GET " + collection + code + "/usage"})).Data
		}
		read("/v1/pricing/coupons/", countedCoupon, retail.CouponKey)
		read("/v1/pricing/coupons/", heldCoupon, retail.CouponKey)
		read("/v1/stays/promotions/", stayPromotion, stay.PromotionKey)
	}
}

func (s *shop) quotes(ctx context.Context) map[string]quotes.Record {
	byID := map[string]quotes.Record{}
	for _, r := range list[quotes.Record](ctx, s, "/v1/quotes") {
		byID[r.Quote.ID] = r
	}
	return byID
}

func list[T any](ctx context.Context, s *shop, path string) (all []T) {
	for cursor := ""; ; {
		page := decode[httpapi.Page[T]](s, s.must(ctx, Request{Route: "GET " + path + "?limit=200&cursor=" + cursor}))
		if all, cursor = append(all, page.Data...), page.NextCursor; cursor == "" {
			return all
		}
	}
}

func decode[T any](s *shop, e Exchange) (value T) {
	if err := json.Unmarshal([]byte(e.Answer), &value); err != nil {
		s.fail(fmt.Errorf("%s: %w", e.Route, err))
	}
	return value
}
