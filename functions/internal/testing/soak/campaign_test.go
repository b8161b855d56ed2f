package soak

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/ratecard/ratecard/shared/money"
)

// Every promotion has these limits, which a few dozen operations reach.
var (
	usageCap, customerCap = 4, 1
	budget                = money.Int(16).Number()
)

// A campaign is a version of the book with three new promotions, whose codes are these and its number.
const (
	countedCoupon = "COUNTED" // counted when redeemed
	heldCoupon    = "HELD"    // counted when quoted
	stayPromotion = "STAY"    // the same, and with only the usage cap
)

func (s *shop) launchCampaign(ctx context.Context, _ *rand.Rand) {
	if !s.publishing.TryLock() {
		return
	}
	defer s.publishing.Unlock()
	n := s.campaigns.Load() + 1
	terms := fmt.Sprintf(`"name": %q, "percent": 10, "currency": "USD", "usage_cap": %d, "per_customer_cap": %d, "budget": %s`, s.tenant, usageCap, customerCap, budget)
	s.must(ctx, s.patch(fmt.Sprintf(`{"retail": {"coupons": {"%s%d": {%s}, "%s%[2]d": {%[3]s, "hold": true}}},
		"stays": {"promotions": {"%[5]s%[2]d": {"percent": 10, "usage_cap": %[6]d}}}}`, countedCoupon, n, terms, heldCoupon, stayPromotion, usageCap)))
	s.campaigns.Store(n)
}

// changePrices publishes twice at once under one key, which must make one version.
func (s *shop) changePrices(ctx context.Context, dice *rand.Rand) {
	r := s.patch(fmt.Sprintf(`{"delivery": {"defaults": {"per_km": %d}}, "stays": {"fees": {"fee_cleaning": {"amount": %d}}},
		"retail": {"warehouses": {"WH001": {"taxes": [{"name": %q, "percent": %[2]d}]}}}}`, 1500+dice.IntN(1000), 1+dice.IntN(20), s.tenant))
	s.race(ctx, r, r)
}

// patch returns a change to the book whose message is its key.
func (s *shop) patch(patch string) Request {
	key := s.key()
	return Request{Route: "POST /v1/book/versions", Key: key, Body: fmt.Sprintf(`{"patch": %s, "message": %q}`, patch, key)}
}

// code returns the code of one of the last two campaigns.
func (s *shop) code(dice *rand.Rand, kind string) string {
	return fmt.Sprint(kind, max(1, s.campaigns.Load()-dice.Int64N(2)))
}
