package cli_test

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/demo"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/money"
)

// restate changes a stored quote, to stand for one that an earlier release made.
func restate(t *testing.T, s *apitest.Server, id string, change func(*quotes.Record)) {
	require.NoError(t, s.Platform().DB.Update(t.Context(), func(b *records.Batch) error {
		row, err := quotes.New(s.Platform()).Get(t.Context(), demo.Tenant, id)
		change(&row.Value)
		row.Save(b, row.Value, row.Expires)
		return err
	}))
}

func TestAReplaySaysWhenACorrectionIsTheReason(t *testing.T) {
	s := apitest.New(t)
	same, tripled := s.Fee("", "1").Get("data.quote.id"), s.Fee("", "3.2").Get("data.quote.id")
	stay := s.Do("POST /v1/stays/quotes", `{"propertyId": "prop_kabul_01", "channel": "direct", "roomTypeIds": ["rt_suite"],
		"occupants": [{"adults": 2}], "stayWindow": {"start": "2030-03-25", "end": "2030-03-26"}}`).Is(200).Get("data.quote.id")
	s.Patch(`{"stays": {"sharia_only": true}}`).Is(201)
	replay := func(id string) apitest.Answer { return s.Do("POST /v1/quotes/"+id+"/replay", "") }

	restate(t, s, tripled, func(r *quotes.Record) { r.Quote.Total = money.Int(34200) })
	replay(tripled).Is(200, "data.identical", "false", "data.reason", "")
	restate(t, s, same, func(r *quotes.Record) { r.Revision = 0 })
	restate(t, s, tripled, func(r *quotes.Record) { r.Revision = 0 })
	restate(t, s, stay, func(r *quotes.Record) { r.Revision, r.Quote.BookVersion = 0, "2" })

	replay(same).Is(200, "data.identical", "true", "data.reason", "")
	replay(tripled).Is(200, "data.[identical,reason,corrections]", `[false,"correction",["Surge is never above the highest tier in force."]]`, "data.quote.total", "11400")
	require.Contains(t, replay(stay).Is(200, "data.reason", "correction").Get("data.refusal"), "sharia_only is set")
	s.Do("POST /v1/quotes/"+tripled+"/redeem", `{"reference": "r"}`).Is(200, "data.quote.total", "34200")

	// The command is run before an upgrade, against a server that cannot send a book in parts.
	old := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.HasSuffix(r.URL.Path, "/parts") {
			httpapi.WriteProblem(w, httpapi.NewProblem(r.Context(), httpapi.RouteNotFound.Errorf("no such route")))
			return
		}
		s.Local.ServeHTTP(w, r)
	}))
	defer old.Close()
	report := run(t, 0, "replay --url "+old.URL+" --token "+s.Token)
	require.Contains(t, report, "2 of 3 quotes come out differently.")
	require.Regexp(t, tripled+" +delivery +34200 IDR +now 11400\n", report)
	require.Regexp(t, stay+" +stay +191.19 USD +refused: no plan fits", report)
	require.Contains(t, report, "Corrections to delivery since those quotes:\n- Surge is never")
	require.Contains(t, run(t, 0, "replay --json --since 2031-01-01 --url "+s.URL+" --token "+s.Token), `"quotes": 0`)
}
