package compat_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/host/local"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/document"
)

var release = flag.String("release", "", "keep what this release writes, as a new sample of this name")

const sampleKeys = `{"format": 1, "access": "no secret: this key is of a sample, for tests", "quote": ["no secret: this key is of a sample, for tests"]}`

const mappedCity = `{"freight": {"cities": {"town": {"currency": "EUR", "time_zone": "Europe/Berlin", "service_area": {"geojson": "town.geojson"},
	"vehicles": {"van": {"category": "mid", "rates": {"any": {"base_fare": 20, "per_km": 2}}}}}},
	"geojson": {"town.geojson": {"type": "Polygon", "coordinates": [[[7, 50], [8, 50], [8, 51], [7, 50]]]}}}}`

// shown are routes that show stored records.
var shown = strings.Fields(`/v1/quotes /v1/quotes/keys /api/v1/locked-price?order_id=ord_1 /v1/book/versions /v1/book/scheduled /v1/events/dead-letters
	/v1/fx/pins /v1/fx/rates/EUR/GBP/history /v1/pricing/base-prices /v1/pricing/price-history/prod_124 /v1/pricing/coupons/TOUR/usage
	/v1/stays/promotions/WELCOME10/usage /v1/stays/suggestions /v1/areas/area_jkt_02/history`)

// Without -release the sample is thrown away, and only shows that one can be written.
func TestWriteASample(t *testing.T) {
	sample := filepath.Join(t.TempDir(), "sample")
	if *release != "" {
		sample = filepath.Join("testdata", *release)
	}
	s, steps := trade(t)
	require.NoError(t, local.Backup(t.Context(), s.Options.Folder, filepath.Join(sample, dataFolder)))

	files, err := book.Render(newestBook(t, s))
	require.NoError(t, err)
	folder := fstest.MapFS{answersFile: {Data: record(t, s, steps)}}
	for name, text := range files {
		folder[bookFolder+"/"+name] = &fstest.MapFile{Data: []byte(text)}
	}
	require.NoError(t, os.CopyFS(sample, folder))
}

// trade leaves as many kinds of record as it can.
func trade(t *testing.T) (*apitest.Server, []apitest.Step) {
	bank := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, `<Envelope><Cube><Cube time="2030-03-01"><Cube currency="GBP" rate="0.85"/></Cube></Cube></Envelope>`)
	}))
	t.Cleanup(bank.Close)
	t.Setenv("RATECARD_FX_ECB_URL", bank.URL)
	s := apitest.New(t, func(o *local.Options) {
		require.NoError(t, os.WriteFile(filepath.Join(o.Folder, "keys.json"), []byte(sampleKeys), 0o600))
	})
	s.Do("POST /api/v1/delivery-fee", `{"user_id": "usr_0", "area_id": "area_trial_01", "distance_km": 2}`).Is(http.StatusOK)
	for i := range 30 {
		s.Send(apitest.Event("demand.observed", fmt.Sprintf(`{"area_id": "area_jkt_01", "price": %d, "demand": %d}`, 9000+300*i, 90-2*i+i%3)))
	}
	const item = `{"productId": "prod_124", "quantity": 1, "warehouseId": "WH001"}`
	s.Do("POST /v1/pricing/calculate", `{"items": [`+strings.Repeat(item+",", 40)+item+`]}`).Is(http.StatusOK) // large enough to be stored as gzip
	s.Wait(time.Hour)
	for _, job := range []string{"quote-expiry", "fx-refresh", "elasticity-refit"} {
		require.NoError(t, s.Run(job))
	}
	s.Relayed()
	steps := s.TakeTour()
	require.NoError(t, s.Run("market-history"))
	s.Patch(mappedCity).Is(http.StatusCreated)
	s.Do("POST /v1/book/versions", `{"patch": {"delivery": {"defaults": {"per_km": 2400}}}, "effective_at": "2030-04-01T00:00:00Z"}`).Is(http.StatusCreated)
	return s, steps
}

// record notes what the stored records show, and the quotes that a repeat under the same key must give again.
func record(t *testing.T, s *apitest.Server, steps []apitest.Step) []byte {
	recorded := answers{At: s.Options.Held.Now()}
	for _, path := range shown {
		recorded.Exchanges = append(recorded.Exchanges, exchange{Route: "GET " + path, Answer: data(t, s.Do("GET "+path, "").Is(http.StatusOK))})
	}
	for _, step := range steps {
		if step.Answer.Get("data.quote.status") == "open" && strings.HasPrefix(step.Route, "POST") {
			recorded.Exchanges = append(recorded.Exchanges, exchange{step.Route, step.Key, step.Body, data(t, step.Answer)})
		}
	}
	text, err := json.Marshal(recorded)
	require.NoError(t, err)
	return append([]byte(strings.ReplaceAll(string(text), `{"route":`, "\n"+`{"route":`)), '\n')
}

// data leaves out what an answer says of its own request.
func data(t *testing.T, a apitest.Answer) *document.Node {
	n := parse(t, a.Body)
	n.Children = slices.DeleteFunc(n.Children, func(member *document.Node) bool { return member.Name == "meta" })
	return n
}
