package admin_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
)

const pinned = `{"examples": {
	"parcel": {"tariff": "parcel", "request": {"facts": {"kg": 3}}, "total": "10.00"},
	"heavy": {"tariff": "parcel", "request": {"facts": {"kg": 31}}, "refused": "REFUSED_BY_RULE"},
	"fee": {"kind": "delivery", "request": {"user_id": "u", "area_id": "area_jkt_01", "distance_km": 3}, "inputs": {"weather": 1.2}, "total": 13200},
	"cart": {"kind": "retail", "request": {"couponCode": "TEN", "context": {"currency": "AFN"}, "items": [{"productId": "p", "quantity": 1, "warehouseId": "WH_KW"}]},
		"inputs": {"items": [{"base_price": 10}]}, "total": 1800},
	"room": {"kind": "stay", "now": "2030-03-01T00:00:00Z", "total": "425.60", "request": {"propertyId": "prop_dubai_01", "channel": "direct",
		"roomTypeIds": ["rt_standard"], "occupants": [{"adults": 1}], "stayWindow": {"start": "2030-03-05", "end": "2030-03-06"}}}},
	"fx": {"pins": {"KWD/AFN": {"rate": 200}}}}`

func TestADraftThatBreaksAnExampleIsNotPublished(t *testing.T) {
	s := apitest.New(t)
	s.Patch(pinned).Is(201, "data.warnings", "[]")
	for patch, broken := range map[string]string{
		`{"tables": {"parcel_prices": {"rows": [{"zone": "near", "kg": 30, "price": 9}]}}}`: `["examples.parcel"]`,
		`{"tariffs": null}`:                            `["examples.heavy","examples.parcel"]`,
		`{"delivery": {"defaults": {"per_km": 1}}}`:    `["examples.fee"]`,
		`{"fx": {"pins": {"KWD/AFN": {"rate": 2}}}}`:   `["examples.cart"]`,
		`{"stays": {"fees": {"x": {"percent": 5}}}}`:   `["examples.room"]`,
		`{"examples": {"parcel": {"total": 11}}}`:      `["examples.parcel"]`,
		`{"examples": {"fee": {"request": {"x": 1}}}}`: `["examples.fee"]`,
	} {
		s.Patch(patch).Is(422, "code", "INVALID_BOOK", "errors.#.field", broken)
		s.Do("POST /v1/book/check", `{"patch": `+patch+"}").Is(422, "errors.#.field", broken)
		s.Do("POST /v1/book/versions", `{"effective_at": "2031-01-01T00:00:00Z", "patch": `+patch+"}").Is(422, "errors.#.field", broken)
		s.Do("POST /v1/book/backtest", `{"patch": `+patch+"}").Is(200)
	}
	s.Do("GET /v1/book/versions", "").Is(200, "data.#", "2")
	s.Patch(`{"delivery": {"defaults": {"per_km": 1000}}, "examples": {"fee": {"total": 9600}}}`).Is(201)

	s.As("new", auth.Write).Do("POST /v1/book/versions", `{"files": {"a.yaml":
		"tariffs: {t: {currency: EUR, time_zone: UTC, charges: [{code: c, amount: 1}]}}\nexamples:\n  one: {tariff: t, total: 2}"}}`).
		Is(422, "errors", `[{"field":"examples.one","message":"comes to 1.00, not 2","file":"a.yaml","line":3}]`)
}

func TestOtherChangesGoThroughWithAWarning(t *testing.T) {
	s := apitest.New(t)
	s.Patch(pinned).Is(201)
	s.Do("PUT /v1/pricing/coupons/OFF15", `{"percent": 20}`).Is(200, "warnings", "")
	s.Do("PUT /v1/pricing/coupons/TEN", `{"percent": 20}`).Is(200, "warnings.#.field", `["examples.cart"]`)
	s.Do("PUT /v1/fx/pins/KWD/AFN", `{"rate": 210}`).Is(200, "warnings.0.message", "comes to 1680, not 1800")
	s.Send(apitest.Event("room_type.updated.v1", `{"propertyId": "prop_dubai_01", "roomTypeId": "rt_standard", "active": false}`))
	require.Regexp(t, `examples fail.*examples\.room`, s.Log.Output())

	const failing = `data.warnings.#(field%"examples*")#.field`
	broken := s.Patch(`{"delivery": {"lock_time": "5m"}}`).Is(201, failing, `["examples.cart","examples.room"]`).Get("data.version")
	s.Patch(`{"examples": {"cart": {"total": 1}}}`).Is(422, "errors.#.field", `["examples.cart"]`)
	s.Patch(`{"examples": {"cart": {"total": 1680}, "room": null}}`).Is(201, failing, "[]")
	s.Do("POST /v1/book/rollback", `{"version": "`+broken+`"}`).Is(201, failing, `["examples.cart","examples.room"]`)
}
