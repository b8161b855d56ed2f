package admin_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
)

func TestCheckingAndPublishingGiveWarnings(t *testing.T) {
	s := apitest.New(t)
	const lowCap, fields = `{"patch": {"delivery": {"defaults": {"cap": 2}}}}`, "data.warnings.#.field"
	s.Do("POST /v1/book/check", `{"patch": {}}`).Is(200, fields, "[]")
	s.Do("POST /v1/book/check", lowCap).Is(200, fields, `["delivery.defaults.cap"]`)
	s.Do("POST /v1/book/versions", lowCap).Is(201, fields, `["delivery.defaults.cap"]`)

	s.Patch(`{"stays": {"billing_currency": "AFN"}}`).Is(201, fields, `["stays.billing_currency"]`) // AED has no rate to it
	s.Do("POST /v1/book/check", `{"patch": {}}`).Is(200, fields, `["delivery.defaults.cap","stays.billing_currency"]`)
	s.Patch(`{"fx": {"pins": {"AED/AFN": {"rate": 19}}}}`).Is(201, fields, "[]")
	s.Do("POST /v1/book/rollback", `{"version": "3"}`).Is(201, fields, `["stays.billing_currency"]`)

	s.Do("POST /v1/book/check", fmt.Sprintf(`{"files": {"a.yaml": %q}}`, "delivery:\n  currency: EUR\n  time_zone: UTC\n  areas:\n    a: {base_fee: 1, per_km: 1, cap: 2}")).
		Is(200, "data.warnings.0.[file,line]", `["a.yaml",5]`)
}

func TestTheFirstReleasesCommandsGetOnlyTheFieldsThatTheyKnow(t *testing.T) {
	s := apitest.New(t)
	s.Patch(`{"delivery": {"defaults": {"cap": 2}}}`).Is(201)
	s.Do("POST /v1/book/rollback", `{"version": "1"}`).Is(201)
	answer := s.Do("POST /v1/book/rollback", `{"version": "2"}`, "Content-Type", "application/json").Is(201)
	require.Equal(t, `["version","digest","author","created_at","rollback_of"]`, answer.Get("data.@keys"))
}
