package cli_test

import (
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
)

// exported starts a server, and exports its book into the folder book.
func exported(t *testing.T) *apitest.Server {
	t.Chdir(t.TempDir())
	s := apitest.New(t)
	t.Setenv("RATECARD_URL", s.URL)
	t.Setenv("RATECARD_TOKEN", s.Token)
	run(t, 0, "export book")
	return s
}

func TestApplyNamesWhatGoesOffSaleAndRollbackBringsItBack(t *testing.T) {
	s := exported(t)
	first := s.Do("GET /v1/book/versions/1", "").Get("data.digest")
	for _, section := range []string{"stays", "freight", "booking"} {
		require.NoError(t, os.Remove("book/"+section+".yaml"))
	}
	edit(t, "book/delivery.yaml", "area_jkt_02", "area_jkt_03")
	edit(t, "book/retail.yaml", "WH_KW", "WH_QA")
	require.Contains(t, run(t, 0, "apply book"), `This takes off sale:
  booking product 106
  delivery area area_jkt_02
  freight city hyd
  rate plan rate_dubai of prop_dubai_01
  rate plan rate_flex of prop_kabul_01
  rate plan rate_halal of prop_kabul_01
  warehouse WH_KW
`)
	require.Equal(t, "Published version 3, with the content of version 1.\n", run(t, 0, "rollback"))
	s.Do("GET /v1/book/versions/latest", "").Is(200, "data.digest", first)
	require.Contains(t, run(t, 0, "rollback 1"), "nothing has changed")

	s.Patch(`{"stays": {"properties": {"prop_dubai_01": {"plans": {"new": {"status": "published", "currency": "AED", "channel_scope": ["ota"],
		"refundability": {"percent": 0}, "rules": {"r": {"base": 1}}}}}}}}`).Is(201)
	require.Contains(t, run(t, 0, "rollback"), "archived instead:\n  stays.properties.prop_dubai_01.plans.new\n")
}

func TestSeveralAppliesCanWait(t *testing.T) {
	s := exported(t)
	edit(t, "book/delivery.yaml", "per_km: 2000", "per_km: 1000")
	run(t, 0, "apply book --at 2030-03-05T03:00:00Z")
	edit(t, "book/delivery.yaml", "per_km: 1000", "per_km: 2000")
	require.Contains(t, run(t, 1, "apply book --at 2030-03-06T03:00:00Z"), "add --undo-earlier")
	require.Contains(t, run(t, 0, "apply book --at 2030-03-06T03:00:00Z --undo-earlier"), "per_km: 1000 → 2000\nScheduled version 3")
	edit(t, "book/delivery.yaml", "base_fee: 5000", "base_fee: 9000")
	require.Contains(t, run(t, 0, "apply book --at 2030-03-05T12:00:00Z"), "Version 2 takes effect first")
	run(t, 0, "unschedule 4")
	require.Regexp(t, `^VERSION.*\n8 .*\(waiting\).*\n7 .*\(waiting\).*\n6 .*Call off version 4\n5 [^w]*\n`, run(t, 0, "history"))
	for _, fee := range []string{"7000", "6000", "7000"} {
		s.Fee("", "1").Is(200, "data.final_fee", fee)
		s.Wait(24 * time.Hour)
	}
	require.Contains(t, run(t, 0, "rollback"), "with the content of version 7.")
	run(t, 0, "rollback 8")
	run(t, 2, "apply book --undo-earlier")
}

func TestEqualNumbersNeitherDifferNorClash(t *testing.T) {
	s := exported(t)
	edit(t, "book/stays.yaml", "base: 85", "base: 85.0")
	require.Equal(t, "No changes.\n", run(t, 0, "diff book --exit-code"))
	edit(t, "book/delivery.yaml", "per_km: 2000", "per_km: 2500.0")
	s.Patch(`{"delivery": {"defaults": {"per_km": 2500}}, "stays": {"properties": {"prop_kabul_01": {"plans": {"rate_halal": {"rules": {"rru_halal": {"base": 86}}}}}}}}`).Is(201)
	run(t, 0, "export book")
	require.Equal(t, "No changes from version 2.\n", run(t, 0, "apply book"))
}

func TestApplyCopiesAnAcceptedRateAndForgesNone(t *testing.T) {
	s := exported(t)
	edit(t, "book/stays.yaml", "rru_halal:", "forged: {base: 1, source: ai_accepted}\n            rru_halal:")
	require.Contains(t, run(t, 1, "apply book"), "only as a person accepted it")
	const id = "rru_20300321_0123456789abcdef"
	edit(t, "book/stays.yaml", "forged", id)
	run(t, 0, "apply book")
	s.Do("GET /v1/stays/rate-plans/rate_halal/rules/"+id, "").Is(200, "data.source", "")
	require.Equal(t, "No changes from version 2.\n", run(t, 0, "apply book"))
}

func TestADeskPushesItsSalesBeforeAllItsEnquiries(t *testing.T) {
	s := exported(t)
	run(t, 0, "sync")
	const offline = "quote stay --offline desk.db" + atStart
	for range 51 { // more than one push holds
		run(t, 0, offline, aStay)
	}
	run(t, 0, offline+" --reference b-1", aStay)
	require.Regexp(t, `^off_\w+ \(b-1, .*is redeemed\n`, run(t, 0, "sync"))
	s.Do("GET /v1/stays/promotions/LAST3/usage", "").Is(200, "data.uses", "1")

	s.Patch(`{"stays": {"promotions": {"LAST3": {"usage_cap": 2}}}}`).Is(201)
	run(t, 0, offline, aStay)
	run(t, 0, offline+" --reference b-2", aStay)
	require.Contains(t, run(t, 0, "sync"), "(not sold, from 2030-03-11): REFUSED", "which needs no attention")
}
