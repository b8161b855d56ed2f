package functions_test

import (
	"encoding/json"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/console"
	"github.com/ratecard/ratecard/functions/internal/demo"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/host/local"
)

func TestEveryRouteNeedsItsScope(t *testing.T) {
	s := apitest.New(t)
	checkout := regexp.MustCompile("^(" + strings.Join([]string{
		`\w+ /v1/quotes/([^/]+|{id}/(redeem|release|replay))`,
		`\w+ /v1/tariffs.*|GET /v1/facts`,
		`POST /api/v1/delivery-fee|GET /api/v1/locked-price`,
		`POST /v1/stays/(sync/)?quotes|GET /v1/stays/(sync|rate-plans(/{ratePlanId})?|(properties|suggestions).*)`,
		`\w+ /v1/pricing/((bulk-)?calculate|validate-discount|(products?|customer)/.+|(price-)?history/{productId})`,
		`GET /v1/pricing/(base-prices|customer-tiers|dynamic-rules)(/.+)?`,
		`\w+ /v1/freight/.+`,
		`\w+ /pricing/.+`,
		`GET /v1/fx/rates.*`,
		`GET /v1/me`,
	}, "|") + ")$")
	for _, triggers := range s.Local.Triggers {
		for _, route := range triggers.Routes {
			if strings.HasPrefix(route.Path(), console.Path) {
				continue // public, as its own tests show
			}
			call := regexp.MustCompile(`{\w+}`).ReplaceAllString(route.Pattern, "x")
			anonymous := apitest.Client{T: t, URL: s.URL}.Do(call, "{}")
			if route.Pattern == "GET /openapi.json" {
				anonymous.Is(200, "openapi", "3.1.0")
				continue
			}
			require.Equal(t, "Bearer", anonymous.Is(401, "code", "UNAUTHENTICATED").Header.Get("WWW-Authenticate"))
			if route.Scope == auth.Approve {
				s.As("demo", auth.Write).Do(call, "{}").Is(403, "code", "HITL_REQUIRED")
				continue
			}
			s.As("demo", auth.Approve).Do(call, "{}").Is(403, "code", "SCOPE_MISSING")
			require.NotEqual(t, 403, s.As("demo", auth.Write).Do(call, "{}").Status, call)
			allowed := s.As("demo", auth.Read, auth.Redeem).Do(call, "{}").Status != 403
			require.Equal(t, checkout.MatchString(route.Pattern), allowed, "checkout at %s", call)
		}
	}
	s.As("demo", auth.Read).Do("POST /v1/quotes/x/release", "").Is(403)
}

func TestTheRateLimitIsPerTenantAndSubject(t *testing.T) {
	s := apitest.New(t, func(o *local.Options) { o.RateLimit = 2 })
	s.Lock("o").Is(404)
	s.Wait(20 * time.Second)
	s.Lock("o").Is(404)
	require.Equal(t, "40", s.Lock("o").Is(429).Header.Get("Retry-After"))
	s.As("acme", auth.Read).Lock("o").Is(404)
	s.Do("GET /health", "").Is(200)
	s.Wait(40 * time.Second)
	s.Lock("o").Is(404)
}

func TestTheOpenDemoAnswersOnlyItsOwnMachine(t *testing.T) {
	s := apitest.New(t, func(o *local.Options) { o.Anyone, o.RateLimit = &demo.Visitor, 1 })
	s.Token = ""
	s.Fee("", "1", "Origin", s.URL).Is(200)
	s.Fee("", "1", "Host", "localhost:8111").Is(200)
	for _, header := range [][]string{{"Host", "shop.example"}, {"Host", "127.0.0.1.example"}, {"Origin", "https://shop.example"}, {"Origin", "null"}} {
		s.Fee("", "1", header...).Is(403, "code", "FOREIGN_ORIGIN")
	}
}

func TestTheClockMovesOnlyForwardAndOnlyIfHeld(t *testing.T) {
	s := apitest.New(t)
	s.Do("PUT /v1/demo/clock", `{"now": "2030-03-04T11:00:00+07:00"}`).Is(200, "data.now", "2030-03-04T04:00:00Z")
	s.Do("PUT /v1/demo/clock", `{"now": "2030-03-04T03:00:00Z"}`).Is(400, "errors.0.field", "now")
	s.Twin(func(o *local.Options) { o.Held = nil }).Do("PUT /v1/demo/clock", "{}").Is(404, "code", "ROUTE_NOT_FOUND")
}

func TestUnknownRoutesAreProblems(t *testing.T) {
	s := apitest.New(t)
	s.Do("POST /v1/jobs/nothing", "").Is(404, "code", "ROUTE_NOT_FOUND")
	require.Equal(t, "GET, POST", s.Do("DELETE /v1/book/versions", "").Is(405).Header.Get("Allow"))
}

func TestLogsCarryRequestAndTraceIDs(t *testing.T) {
	s := apitest.New(t)
	const trace = "0af7651916cd43dd8448eb211c80319c"
	s.Fee("", "-1", "X-Request-Id", "mine-1", "traceparent", "00-"+trace+"-b7ad6b7169203331-01").Is(400, "request_id", "mine-1")
	made := s.Fee("", "1", "X-Request-Id", "<script>").Header.Get("X-Request-Id")
	require.Regexp(t, "^req_", made)

	traces := map[string]string{}
	require.Eventually(t, func() bool { return strings.Contains(s.Log.Output(), made) }, time.Minute, time.Millisecond)
	for line := range strings.Lines(s.Log.Output()) {
		var entry struct {
			Request string `json:"request_id"`
			Trace   string `json:"trace_id"`
		}
		require.NoError(t, json.Unmarshal([]byte(line), &entry))
		traces[entry.Request] = entry.Trace
	}
	require.Equal(t, trace, traces["mine-1"])
	require.Len(t, traces[made], 32)
	require.NotContains(t, s.Log.Output(), s.Token)
}
