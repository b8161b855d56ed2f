package soak

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
)

type operation func(*shop, context.Context, *rand.Rand)

// mix has each operation as often as it is to come.
var mix = slices.Concat(
	times(22, (*shop).quoteDelivery), times(8, (*shop).quoteFreight), times(36, (*shop).quoteCart), times(20, (*shop).quoteStay),
	times(50, (*shop).redeem), times(14, (*shop).release), times(10, (*shop).lookUp), times(6, (*shop).pry),
	times(4, (*shop).sweep), times(2, (*shop).changePrices), times(1, (*shop).launchCampaign),
	times(12, (*shop).post), times(14, (*shop).deliver),
)

func times(n int, op operation) []operation { return slices.Repeat([]operation{op}, n) }

// order returns a new order's id or, as often, a recent one's.
func (s *shop) order(dice *rand.Rand) string {
	return fmt.Sprint("order-", s.orders.Add(dice.Int64N(2))-dice.Int64N(3))
}

func (s *shop) quoteDelivery(ctx context.Context, dice *rand.Rand) {
	s.buy(ctx, dice, Request{Route: "POST /api/v1/delivery-fee", Key: pick(dice, []string{"", s.key()}), Body: fmt.Sprintf(
		`{"order_id": %q, "user_id": %q, "area_id": "area_jkt_01", "distance_km": %d}`, s.order(dice), s.tenant, 1+dice.IntN(2))})
}

func (s *shop) quoteFreight(ctx context.Context, dice *rand.Rand) {
	s.buy(ctx, dice, Request{Route: "POST /v1/freight/quotes", Key: s.key(), Body: fmt.Sprintf(`{"city_code": "hyd", "vehicle_type": "tata_ace",
		"pickup_lat": 17.445, "pickup_lng": 78.38, "drop_lat": 17.24, "drop_lng": 78.43, "route": {"distance_m": %d, "duration_s": 2700}}`, 25_000+dice.IntN(9000))})
}

func (s *shop) quoteCart(ctx context.Context, dice *rand.Rand) {
	codes := []string{s.code(dice, countedCoupon), s.code(dice, heldCoupon)}
	s.buy(ctx, dice, s.cart(dice.IntN(6), 1+dice.IntN(3), pick(dice, [][]string{codes, codes[:1], codes[1:]})))
}

func (s *shop) cart(customer, quantity int, codes []string) Request {
	return Request{Route: "POST /v1/pricing/calculate", Key: s.key(), Body: fmt.Sprintf(`{"customerId": "customer-%d", "couponCodes": %s,
		"items": [{"productId": "p", "sku": "s", "quantity": %d, "warehouseId": "WH001"}]}`, customer, encode(codes), quantity)}
}

func (s *shop) quoteStay(ctx context.Context, dice *rand.Rand) {
	arrival := s.now().AddDate(0, 0, 3+dice.IntN(60))
	s.buy(ctx, dice, Request{Route: "POST /v1/stays/quotes", Key: s.key(), Body: fmt.Sprintf(`{"propertyId": "prop_kabul_01", "roomTypeIds": ["rt_standard"],
		"stayWindow": {"start": %q, "end": %q}, "occupants": [{"adults": 2}], "channel": "direct", "guestId": %q, "promoCode": %q}`,
		day(arrival), day(arrival.AddDate(0, 0, 1+dice.IntN(4))), s.tenant, s.code(dice, stayPromotion))})
}

// buy asks for a quote, at times twice at once, and keeps it for later operations.
func (s *shop) buy(ctx context.Context, dice *rand.Rand, r Request) {
	for _, e := range s.race(ctx, pick(dice, [][]Request{{r}, {r}, {r, r}})...) {
		if q, stored := e.quote(); stored {
			s.mu.Lock()
			s.given = append(s.given, q)
			s.mu.Unlock()
		}
	}
}

// redeem uses a quote: alone, twice at once, against another checkout, or against its release.
func (s *shop) redeem(ctx context.Context, dice *rand.Rand) {
	if q, ok := s.recent(dice); ok {
		own, rival := s.redemption(q.ID), s.redemption(q.ID)
		s.race(ctx, pick(dice, [][]Request{{own}, {own, own}, {own, rival}, {own, onQuote(q.ID, "release")}})...)
	}
}

func (s *shop) redemption(id string) Request {
	r := onQuote(id, "redeem")
	r.Body = fmt.Sprintf(`{"reference": "%s %s"}`, s.tenant, s.key())
	return r
}

func onQuote(id, verb string) Request { return Request{Route: "POST /v1/quotes/" + id + "/" + verb} }

func (s *shop) release(ctx context.Context, dice *rand.Rand) {
	if q, ok := s.recent(dice); ok {
		s.insist(ctx, onQuote(q.ID, "release"))
	}
}

func (s *shop) lookUp(ctx context.Context, dice *rand.Rand) {
	s.try(ctx, Request{Route: "GET /api/v1/locked-price?order_id=" + s.order(dice)})
}

// pry asks after a quote of another tenant's.
func (s *shop) pry(ctx context.Context, dice *rand.Rand) {
	if q, ok := s.neighbour.recent(dice); ok {
		s.try(ctx, pick(dice, []Request{
			{Route: "GET /v1/quotes/" + q.ID}, s.redemption(q.ID), onQuote(q.ID, "release"), onQuote(q.ID, "replay"),
			{Route: "POST /v1/quotes/verify", Body: fmt.Sprintf(`{"token": %q}`, q.Token)},
		}))
	}
}

var (
	expiry = Request{Route: "POST /schedule/quote-expiry"}
	relay  = Request{Route: "POST /schedule/event-relay"}
)

// sweep runs a schedule, overlapping itself or the same job for one tenant.
func (s *shop) sweep(ctx context.Context, dice *rand.Rand) {
	s.race(ctx, pick(dice, [][]Request{{expiry, expiry}, {expiry, {Route: "POST /v1/jobs/quote-expiry"}}, {relay, relay}})...)
}
