package admin_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
)

const dearer = `{"delivery": {"defaults": {"per_km": 3000}}}`

func schedule(s *apitest.Server, patch string) apitest.Answer {
	return s.Do("POST /v1/book/versions", `{"effective_at": "2030-03-04T04:00:00Z", "patch": `+patch+"}")
}

func relayed(s *apitest.Server) (types []string) {
	for _, event := range s.Relayed() {
		types = append(types, event.Type)
	}
	return types
}

func TestAVersionTakesEffectByTheClockAndUndoesNothing(t *testing.T) {
	s := apitest.New(t)
	other := s.Twin()
	schedule(s, dearer).Is(201, "data.version", "2")
	schedule(s, `{"fx": null}`).Is(409, "code", "BOOK_SCHEDULED")
	s.Patch(`{"delivery": {"defaults": {"base_fee": 1}}}`).Is(409, "code", "BOOK_SCHEDULED")
	s.Patch(`{"currency_steps": {"IDR": 100}}`).Is(409, "code", "BOOK_SCHEDULED")
	s.Do("DELETE /v1/pricing/coupons/TEN", "").Is(200)
	s.Do("GET /v1/book/scheduled", "").Is(200, "data.version", "4")

	s.Wait(time.Hour - time.Second)
	early := other.Fee("", "1").Is(200, "data.final_fee", "7000", "data.quote.book_version", "3").Get("data.quote.id")
	s.Wait(time.Second)
	other.Fee("", "1").Is(200, "data.final_fee", "8000", "data.quote.book_version", "4")
	s.Do("GET /v1/pricing/coupons/TEN", "").Is(404)
	s.Do("POST /v1/quotes/"+early+"/replay", "").Is(200, "data.identical", "true")
	s.Do("DELETE /v1/book/scheduled", "").Is(404, "code", "NOTHING_SCHEDULED")
	schedule(s, dearer).Is(400, "errors.0.field", "effective_at")
	s.Wait(time.Hour)
	s.Patch(`{"delivery": {"defaults": {"base_fee": 6000}}}`).Is(201, "data.version", "5")
	s.Fee("", "1").Is(200, "data.final_fee", "9000")

	for version, want := range map[string]string{"1": "03:00 03:00", "3": "03:00 04:00", "4": "04:00 05:00"} {
		from, until, err := books.InForce(t.Context(), s.Platform().DB, "demo", version)
		require.NoError(t, err)
		require.Equal(t, want, from.Format("15:04 ")+until.Format("15:04"), version)
	}
}

func TestAScheduledVersionsEventsWaitWithIt(t *testing.T) {
	s := apitest.New(t)
	s.Relayed()
	schedule(s, `{"stays": {"fees": {"fee_cleaning": {"amount": 17}}}}`).Is(201)
	require.Equal(t, []string{"pricing.book.published.v1"}, relayed(s))
	s.Wait(time.Hour)
	require.Equal(t, []string{"pricing.fee_rule.updated.v1", "pricing.book.effective.v1"}, relayed(s))
	require.Empty(t, relayed(s))
}

func TestAVersionCanBeCalledOffOrBroughtForward(t *testing.T) {
	s := apitest.New(t)
	schedule(s, `{"delivery": null}`).Is(201)
	s.Do("DELETE /v1/book/scheduled", "").Is(200, "data.[version,rollback_of]", `["3","1"]`)
	schedule(s, dearer).Is(201)
	s.Patch(dearer).Is(201, "data.version", "5")
	s.Do("GET /v1/book/scheduled", "").Is(404)
	s.Wait(2 * time.Hour)
	s.Fee("", "1").Is(200, "data.final_fee", "8000", "data.quote.book_version", "5")
	require.NotContains(t, relayed(s), "pricing.book.effective.v1")
}
