package cli_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/tidwall/gjson"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/testenv"
)

const (
	newYork = `freight:
  cities:
    nyc: # the five boroughs
      currency: USD
      time_zone: America/New_York
      service_area: {lat: [40, 41], lng: [-75, -73]}
      round_to: 0.5
      guardrail: {margin_percent: 5, gateway_percent: 2, support_cost: 2, maps_cost: 0.10}
      vehicles: {van: {category: mid, rates: {any: {base_fare: 20, per_km: 2}}}}
      zone_files: [{geojson: zones.geojson, code_property: zone}]
      zones:
        JFK Airport: {special_fee: 7}
`
	airport = `{"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"zone": "JFK Airport"},
  "geometry": {"type": "Polygon", "coordinates": [[[-73.82, 40.62], [-73.74, 40.62], [-73.78, 40.67], [-73.82, 40.62]]]}}]}`
	fromJFK = `{"city_code":"nyc","vehicle_type":"van","pickup_lat":40.6413,"pickup_lng":-73.7781,"drop_lat":40.758,"drop_lng":-73.9855,"route":{"distance_m":26000}}`

	prices = `route_id,pickup_lat,pickup_lng,drop_lat,drop_lng,distance_m,time_band,vehicle_type,price_usd
a,40.70,-73.90,40.71,-73.95,5000,morning,van,50
b,40.72,-73.90,40.73,-73.95,10000,morning,van,70
c,40.74,-73.90,40.75,-73.95,15000,Morning,Van,90
d,40.76,-73.90,40.77,-73.95,25000,morning,van,130
`
)

func writeFiles(t *testing.T, namesAndTexts ...string) {
	t.Helper()
	for i := 0; i < len(namesAndTexts); i += 2 {
		require.NoError(t, os.MkdirAll(filepath.Dir(namesAndTexts[i]), 0o700))
		require.NoError(t, os.WriteFile(namesAndTexts[i], []byte(namesAndTexts[i+1]), 0o600))
	}
}

func TestACityWithGeoJSONGoesToTheServerAndBack(t *testing.T) {
	for name, zones := range map[string]func(*testing.T) string{
		"one zone":   func(*testing.T) string { return airport },
		"taxi zones": func(t *testing.T) string { return string(testenv.Sample(t, "nyc_taxi_zones.geojson")) },
	} {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			writeFiles(t, "book/nyc.yaml", newYork, "book/zones.geojson", zones(t))
			shop := apitest.New(t).As("shop", auth.Write)
			t.Setenv("RATECARD_URL", shop.URL)
			t.Setenv("RATECARD_TOKEN", shop.Token)

			require.Equal(t, "The book is valid.\n", run(t, 0, "check book"))
			require.Regexp(t, `Fee at JFK Airport +7.00`, run(t, 0, "quote freight", fromJFK))
			run(t, 0, "apply book")
			shop.Do("POST /v1/freight/quotes", fromJFK).Is(200, "data.pickup_zone", "JFK Airport")
			run(t, 0, "export copy")
			run(t, 0, "diff book --from copy --exit-code")

			shop.Patch(`{"freight": {"geojson": {"zones.geojson": null, "maps/jfk.geojson": ` + airport + `},
				"cities": {"nyc": {"zone_files": [{"geojson": "maps/jfk.geojson", "code_property": "zone"}]}}}}`).Is(201)
			run(t, 0, "export book")
			require.NoFileExists(t, "book/zones.geojson")
			require.JSONEq(t, airport, read(t, "book/maps/jfk.geojson"))
			require.Contains(t, read(t, "book/nyc.yaml"), "# the five boroughs")
		})
	}
}

func TestAFlawedMapGoesToTheServerAndBackAsItIs(t *testing.T) {
	t.Chdir(t.TempDir())
	flawed := strings.NewReplacer(`"JFK Airport"`, `"JFK Airport\n"`, "}}]}", `}}, {"type": "Feature", "properties": {"zone": "Pier"}, "geometry": null}]}`).Replace(airport)
	writeFiles(t, "book/nyc.yaml", newYork, "book/zones.geojson", flawed)
	shop := apitest.New(t).As("shop", auth.Write)
	t.Setenv("RATECARD_URL", shop.URL)
	t.Setenv("RATECARD_TOKEN", shop.Token)

	require.Contains(t, run(t, 0, "check book"), `warning: feature "Pier": is empty; it is left out`)
	run(t, 0, "apply book")
	shop.Do("POST /v1/freight/quotes", fromJFK).Is(200, "data.pickup_zone", "JFK Airport")
	shop.Do("GET /v1/freight/cities/nyc/zones", "").Is(200, "features.#", "1")

	const fee = `"cities": {"nyc": {"zones": {"Pier": {"special_fee": 3}}}}`
	shop.Patch(`{"freight": {` + fee + `}}`).Is(422)
	shop.Patch(`{"freight": {"repair_maps": ["zones.geojson"], ` + fee + `}}`).Is(201)
	run(t, 0, "export copy")
	require.JSONEq(t, flawed, read(t, "copy/zones.geojson"))
	require.Contains(t, run(t, 0, "check copy"), `the feature "Pier" encloses no area; this prices no trip`)
}

func TestCheckWarnsOfAHiddenZone(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFiles(t, "book/nyc.yaml", newYork+"        terminal: {lat: [40.63, 40.64], lng: [-73.79, -73.78]}\n", "book/zones.geojson", airport)
	require.Regexp(t, `^nyc.yaml:13: freight.cities.nyc.zones.terminal: warning: .*\nThe book is valid.\n$`, run(t, 0, "check book"))
}

func TestCalibrateWritesABookThatChargesWhatItPredicts(t *testing.T) {
	t.Chdir(t.TempDir())
	trips := "pickup_lat;pickup_lng;drop_lat;drop_lng;distance_m;time_band;vehicle_type\n40,6413;-73,7781;40,7580;-73,9855;26000;morning;van\n"
	writeFiles(t, "book/nyc.yaml", newYork+"      categories: {mid: {time_surge: {morning: 1}}}\n", "book/zones.geojson", airport, "prices.csv", prices, "trips.csv", trips)

	report := run(t, 0, "calibrate prices.csv --predict trips.csv --out fitted --json")
	require.Equal(t, "[4,4,4,1]", gjson.Get(report, "[fitted.n,fitted.within,held_out.n,predictions.#]").Raw)
	quoted := run(t, 0, "quote freight --book fitted --json --now 2030-03-04T09:00:00-05:00", fromJFK)
	require.Equal(t, gjson.Get(report, "predictions.0").Raw, gjson.Get(quoted, "total").Str)
	require.Contains(t, read(t, "fitted/nyc.yaml"), "# the five boroughs")

	require.Contains(t, run(t, 1, "calibrate prices.csv --out book"), "--force")
	require.Regexp(t, `Within -3% to \+16% +4 of 4`, run(t, 0, "calibrate prices.csv --out book --force"))
	run(t, 0, "diff book --from fitted --exit-code")

	writeFiles(t, "prices.csv", strings.NewReplacer("van,50", "vam,50", "10000,morning", "10000,night", ",90\n", ",0\n", "40.76,-73.90", "-73.90,40.76").Replace(prices))
	require.Equal(t, `prices.csv:2: vehicle_type: nyc has no vehicle "vam"; did you mean "van"?
prices.csv:3: time_band: must be one of morning, afternoon, evening, not "night"
prices.csv:4: price: must be from 0.01 to 1000000000, not 0
prices.csv:5: pickup_lat: the pickup at (-73.9, 40.76) is outside the service area of nyc; its latitude and longitude look swapped
`, run(t, 1, "calibrate prices.csv"))
}

func TestTheCalibrationFiguresInTheDocsAreTrue(t *testing.T) {
	page := read(t, "../../../docs/calibration.md")
	t.Chdir(t.TempDir())
	writeFiles(t, "porter.csv", string(testenv.Sample(t, "porter_hyderabad.csv")))
	summary, _, _ := strings.Cut(run(t, 0, "calibrate porter.csv --demo --city hyd --out fitted"), "\nWorst misses")
	require.Contains(t, page, summary)
	require.Equal(t, "The book is valid.\n", run(t, 0, "check fitted"))
}
