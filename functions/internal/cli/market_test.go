package cli_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/tidwall/gjson"

	"github.com/ratecard/ratecard/functions/internal/demo"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/host/local"
	"github.com/ratecard/ratecard/infra/testenv"
)

func simulation(s *apitest.Server, flags string) string {
	return fmt.Sprintf("simulate --url %s --token %s --pace 0 %s", s.URL, s.Token, flags)
}

func TestTheLoopClosesThroughTheAPI(t *testing.T) {
	s := apitest.New(t)
	result := gjson.Parse(run(t, 0, simulation(s, "--beta=-2.2 --hours 12 --customers 2500 --json")))

	fit := result.Get("market.elasticity")
	require.Equal(t, `["quotes","iv_exponential",2500,"1.5"]`, fit.Get("[source,method,offered,cap]").Raw)
	require.Less(t, fit.Get("slope.low").Float(), -2.2)
	require.Greater(t, fit.Get("slope.high").Float(), -2.2)
	require.Equal(t, result.Get("bought").Int(), result.Get("experiment.arms.0.redeemed").Int()+result.Get("experiment.arms.1.redeemed").Int())
	require.Negative(t, result.Get("experiment.arms.1.conversion_change.high").Float())

	s.Do("GET /admin/signals/area_city_01", "").Is(200, "data.surge_cap", "1.5", "data.signals.[drivers_online,pending_orders]", "[0,0]")
	s.Do("GET /v1/areas/area_city_01/history", "").Is(200, "data.points.#", "144", "data.points.0.cap", "3", "data.points.143.cap", "1.5")
}

func TestTheSameSeedPlaysTheSameCity(t *testing.T) {
	play := func(seed string) string {
		return run(t, 0, simulation(apitest.New(t), "--hours 3 --customers 60 --seed "+seed))
	}
	once := play("7")
	require.Regexp(t, `Mon 12:30 +\d+ +\d+ .* x[12]\.\d\d █+\n`, once)
	require.Equal(t, once, play("7"))
	require.NotEqual(t, strings.SplitN(once, "\n", 2)[1], strings.SplitN(play("8"), "\n", 2)[1])
}

func TestSimulatingOnTheRealClockAndItsBounds(t *testing.T) {
	s := apitest.New(t, func(o *local.Options) { o.Held, o.Anyone = nil, &demo.Visitor })
	require.Regexp(t, `(?s)in area_live_01.*real clock.* of 20 customers bought.*--now`, run(t, 0, simulation(s, "--hours 1 --customers 20")))
	require.Contains(t, run(t, 1, simulation(s, "--hours 720 --customers 100000 --timeout 300ms")), "gave up at the --timeout")
	require.Contains(t, run(t, 1, simulation(s, "--area area_jkt_1")), "area_jkt_01")
	for _, flags := range []string{"--hours 0", "--customers 1000001", "--beta 1", "--beta NaN", "--pace 1h"} {
		require.Contains(t, run(t, 2, simulation(s, flags)), strings.Fields(flags)[0]+" must")
	}
	s.Patch(`{"delivery": {"areas": {"area_live_01": null}}}`).Is(201)
	require.Contains(t, run(t, 1, simulation(s, "")), "name an area with --area")
}

func TestElasticityOfAFile(t *testing.T) {
	file, rows := filepath.Join(t.TempDir(), "sales.csv"), "Unit Price;Sold;Day\n"
	for price := 1; price <= 40; price++ {
		rows += fmt.Sprintf("%d,0;%s;d%d\n", price, strings.Replace(fmt.Sprintf("%.6f", 1e4/float64(price*price)), ".", ",", 1), price/2)
	}
	fit := func(code int, text, flags string) string {
		require.NoError(t, os.WriteFile(file, []byte(text), 0o600))
		return run(t, code, "elasticity --price unit_price --demand sold "+flags, file)
	}
	require.Equal(t, `[-2,0,40,21,"ols",1.5]`, gjson.Get(fit(0, rows, "--cluster day --json"), "[beta,std_error,n,clusters,method,cap]").Raw)
	require.Contains(t, fit(0, rows, ""), "1.5: demand is very elastic")
	require.Equal(t, `[null,1,3]`, gjson.Get(fit(0, "unit price,sold\n1,2\n", "--json"), "[beta,n,cap]").Raw)
	require.Regexp(t, `(?s)sales.csv:42.*above 0.*sales.csv:43.*0 or more`, fit(1, rows+"0;1;x\n1;-1;x\n", ""))
	require.Contains(t, fit(1, "unit price,sold\n", ""), "no rows")
	require.Contains(t, fit(1, rows, "--instrument storm"), "lacks this column")
	require.Contains(t, fit(1, rows, "--instrument Sold"), "named twice")
}

func TestElasticityAtTheFultonFishMarket(t *testing.T) {
	file := filepath.Join(t.TempDir(), "fish.csv")
	require.NoError(t, os.WriteFile(file, testenv.Sample(t, "fulton_fish.csv"), 0o600))
	require.Contains(t, run(t, 0, "elasticity --price price --demand pounds --json", file), `"beta": -0.5409,`)
	require.Contains(t, run(t, 0, "elasticity --price price --demand pounds --instrument stormy --json", file), `"beta": -1.0824,`)
}
