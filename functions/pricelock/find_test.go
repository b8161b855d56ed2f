package pricelock_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/records"
)

func TestAnOrdersLastQuoteIsFoundAsItWas(t *testing.T) {
	s := apitest.New(t)
	s.Fee("o", "1").Is(200)
	s.Wait(time.Hour)
	last := s.Fee("o", "3.2").Is(200).Get("data.quote.id")
	s.Wait(time.Hour)
	s.Do("GET /v1/quotes/by-order?order_id=o", "").Is(200, "data.quote.id", last, "data.quote.status", "expired")
	s.As("acme", auth.Read).Do("GET /v1/quotes/by-order?order_id=o", "").Is(404, "code", "ORDER_NOT_FOUND")
	s.Do("GET /v1/quotes/by-order?order_id=%00", "").Is(400)
}

func TestRecentQuotesAreTheNewestHoweverTheyAreSpread(t *testing.T) {
	s := apitest.New(t)
	const recent = "GET /v1/recent-quotes"
	s.Do(recent, "").Is(200, "data", "[]")

	var newestFirst []string
	quote := func(n int, apart time.Duration) {
		for range n {
			newestFirst = slices.Insert(newestFirst, 0, strconv.Quote(s.Fee("", "1").Is(200).Get("data.quote.id")))
			s.Wait(apart)
		}
		s.Do(recent, "").Is(200, "data.#.quote.id", "["+strings.Join(newestFirst[:min(20, len(newestFirst))], ",")+"]")
	}
	quote(2, 30*24*time.Hour)
	quote(70, time.Second)
	s.Wait(9 * 24 * time.Hour)
	quote(3, time.Hour)

	s.Race(70, func(int) (string, string) { return "POST /api/v1/delivery-fee", apitest.FeeRequest("", "2") })
	s.Wait(time.Hour)
	s.Do(recent, "").Is(200, "data.#", "20", "data.19.request.distance_km", "2")
}

func TestListsOfLargeQuotesEndByBytes(t *testing.T) {
	s := apitest.New(t)
	const count, rooms = 6, 30
	stay := `{"propertyId": "prop_dubai_01", "channel": "walk_in", "stayWindow": {"start": "2030-04-01", "end": "2031-04-01"},
		"roomTypeIds": [` + strings.Repeat(`"rt_standard",`, rooms-1) + `"rt_standard"], "occupants": [` + strings.Repeat(`{"adults": 1},`, rooms-1) + `{"adults": 1}]}`
	for range count {
		s.Do("POST /v1/stays/quotes", stay).Is(200)
		s.Wait(time.Second)
	}
	recent := s.Do("GET /v1/recent-quotes", "").Is(200, "data.0.quote.created_at", "2030-03-04T03:00:05Z")
	require.Less(t, len(recent.Body), records.MaxPageBytes+1000)
	require.NotEqual(t, strconv.Itoa(count), recent.Get("data.#"))

	var ids []string
	for cursor := ""; ids == nil || cursor != ""; {
		page := s.Do("GET /v1/quotes?cursor="+cursor, "").Is(200)
		require.Less(t, len(page.Body), records.MaxPageBytes+1000)
		ids, cursor = append(ids, strings.Split(strings.Trim(page.Get("data.#.quote.id"), "[]"), ",")...), page.Get("next_cursor")
	}
	require.Len(t, slices.Compact(ids), count)
}
