package pricelock_test

import (
	"fmt"
	"math/rand/v2"
	"net/url"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/MicahParks/keyfunc/v3"
	"github.com/golang-jwt/jwt/v5"
	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/host/local"
	"github.com/ratecard/ratecard/infra/records"
)

func newQuote(s *apitest.Server) (path string) {
	return "/v1/quotes/" + s.Fee("", "3.2").Is(200).Get("data.quote.id")
}

func TestRedeemOnce(t *testing.T) {
	s := apitest.New(t)
	q := newQuote(s)
	s.Do("POST "+q+"/redeem", `{"reference": " "}`).Is(400, "errors.0.field", "reference")
	s.Wait(15 * time.Minute)
	answers := s.Race(16, func(i int) (string, string) { return "POST " + q + "/redeem", fmt.Sprintf(`{"reference": "r%d"}`, i) })
	require.Equal(t, map[string]int{"": 1, "QUOTE_ALREADY_REDEEMED": 15}, apitest.Tally(answers, "code"))

	s.Wait(time.Hour)
	winner := s.Do("GET "+q, "").Is(200, "data.quote.status", "redeemed").Get("data.reference")
	s.Do("POST "+q+"/redeem", `{"reference": "`+winner+`"}`).Is(200, "data.quote.status", "redeemed")
	s.Do("POST "+q+"/release", "").Is(409, "code", "QUOTE_ALREADY_REDEEMED")
}

func TestReleasedAndExpiredQuotesCannotBeRedeemed(t *testing.T) {
	s := apitest.New(t)
	released, late := newQuote(s), newQuote(s)
	for range 2 {
		s.Do("POST "+released+"/release", "").Is(200, "data.quote.status", "released")
	}
	s.Wait(15*time.Minute + time.Millisecond)
	s.Do("POST "+released+"/redeem", `{"reference": "r"}`).Is(409, "code", "QUOTE_NOT_OPEN")
	s.Do("POST "+late+"/redeem", `{"reference": "r"}`).Is(410, "code", "QUOTE_EXPIRED")
	s.Do("GET "+late, "").Is(200, "data.quote.status", "expired")
	s.Do("POST "+late+"/release", "").Is(200, "data.quote.status", "expired")
}

func TestAnotherTenantsQuoteIsUnknown(t *testing.T) {
	s := apitest.New(t)
	q, other := newQuote(s), s.As("acme", auth.Write)
	for _, route := range []string{"GET " + q, "POST " + q + "/release", "POST " + q + "/replay", "GET /v1/quotes/%2F..%20"} {
		other.Do(route, "").Is(404, "code", "QUOTE_NOT_FOUND")
	}
	other.Do("GET /v1/quotes", "").Is(200, "data", "[]")
	other.Lock(s.Do("GET "+q, "").Get("data.order_id")).Is(404)
	other.Fee("", "1").Is(404, "code", "AREA_NOT_FOUND")
}

func TestReplayIsIdenticalAfterEverythingHasChanged(t *testing.T) {
	s, random := apitest.New(t), rand.New(rand.NewPCG(1, 2))
	totals := map[string]string{}
	for range 40 {
		s.Patch(fmt.Sprintf(`{"delivery": {"defaults": {"per_km": %d.5, "charge_peak": true}}}`, 500+random.IntN(2000))).Is(201)
		s.Market(random.IntN(5), random.IntN(12))
		s.Send(apitest.Event("weather.observed", fmt.Sprintf(`{"area_id": "area_jkt_01", "multiplier": 1.%02d}`, random.IntN(50))))
		s.Wait(time.Duration(random.IntN(40*60*1000)) * time.Millisecond)
		fee := s.Fee("", strconv.FormatFloat(random.Float64()*10, 'f', -1, 64)).Is(200)
		totals[fee.Get("data.quote.id")] = fee.Get("data.quote")
	}
	cold := s.Twin()
	for id, quote := range totals {
		replay := cold.Do("POST /v1/quotes/"+id+"/replay", "").Is(200, "data.identical", "true")
		require.JSONEq(t, quote, strings.Replace(replay.Get("data.quote"), `"expired"`, `"open"`, 1))
	}
}

func TestReplayNoticesADifference(t *testing.T) {
	s := apitest.New(t)
	q, desk := newQuote(s), quotes.New(s.Platform())
	row, err := desk.Get(t.Context(), "demo", strings.TrimPrefix(q, "/v1/quotes/"))
	require.NoError(t, err)
	var b records.Batch
	row.Value.Inputs = []byte(`{"surge": "2"}`)
	row.Save(&b, row.Value, records.Forever)
	require.NoError(t, desk.DB.Commit(t.Context(), &b))
	s.Do("POST "+q+"/replay", "").Is(200, "data.identical", "false", "data.quote.total", "22800")
}

func TestTokens(t *testing.T) {
	s := apitest.New(t)
	token := s.Fee("o", "3.2").Get("data.quote.token")
	verify := func(c apitest.Client, token string) apitest.Answer {
		return c.Do("POST /v1/quotes/verify", `{"token": "`+token+`"}`)
	}
	parts := strings.Split(token, ".")
	dearer := strings.Split(s.Fee("p", "9").Get("data.quote.token"), ".")[1]
	for _, forged := range []string{"", "x" + token, token[:len(token)-2], parts[0] + "." + dearer + "." + parts[2], s.Token} {
		verify(s.Client, forged).Is(200, "data", `{"valid":false,"reason":"invalid"}`)
	}
	verify(s.As("acme", auth.Read), token).Is(200, "data.valid", "false")
	apitest.Client{T: t, URL: s.URL, Token: token}.Fee("", "1").Is(401)

	keys, err := keyfunc.NewJWKSetJSON([]byte(s.Do("GET /v1/quotes/keys", "").Is(200).Body))
	require.NoError(t, err)
	parsed, err := jwt.Parse(token, keys.Keyfunc, jwt.WithTimeFunc(s.Options.Held.Now))
	require.NoError(t, err, "any JWT library can verify it")
	require.Equal(t, "11400", parsed.Claims.(jwt.MapClaims)["total"])

	require.NoError(t, local.RotateKeys(s.Options.Folder, false))
	rotated := s.Twin()
	verify(s.Client, rotated.Fee("", "1").Get("data.quote.token")).Is(200, "data.valid", "false")
	s.Wait(15 * time.Minute)
	verify(rotated.Client, token).Is(200, "data.valid", "true", "data.total", "11400", "data.currency", "IDR")
	s.Wait(time.Millisecond)
	verify(rotated.Client, token).Is(200, "data.reason", "expired")
}

func TestQuotesAreListedByTime(t *testing.T) {
	s := apitest.New(t)
	for i := range 30 {
		s.Fee(strconv.Itoa(i), "1")
		s.Wait(time.Minute)
	}
	var pages []string
	for cursor := ""; len(pages) == 0 || cursor != ""; {
		page := s.Do("GET /v1/quotes?since=2030-03-04T10:05:00+07:00&until=2030-03-04T03:12:00Z&limit=3&cursor="+url.QueryEscape(cursor), "").Is(200)
		pages, cursor = append(pages, page.Get("data.#.order_id")), page.Get("next_cursor")
	}
	require.Equal(t, []string{`["5","6","7"]`, `["8","9","10"]`, `["11"]`}, pages)
	s.Do("GET /v1/quotes?since=today&limit=0&cursor=*", "").Is(400, "errors.#.field", `["limit","cursor"]`)
	s.Do("GET /v1/quotes?since=today", "").Is(400, "errors.#.field", `["since"]`)
}
