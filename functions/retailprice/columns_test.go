package retailprice_test

import (
	"testing"

	"github.com/ratecard/ratecard/functions/internal/demo"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
)

func TestARuleMayBeSentAsARowOfColumns(t *testing.T) {
	s := apitest.New(t)
	const tiers = "/v1/pricing/customer-tiers"
	cost := func(total string) {
		t.Helper()
		s.Do(calculate, cart(`"customerTier": "Gold"`, "prod_124")).Is(200, "data.pricing.summary.subtotalAfterDiscounts", total)
	}
	s.Do("POST "+tiers, `{"id": "g", "tier_name": "gold", "product_id": "prod_124", "category_id": null, "discount_type": "percentage", "discount_value": 10,
		"min_quantity": 1, "effective_from": "2030-01-01T00:00:00Z", "effective_to": null, "status": "active"}`).
		Is(201, "data.[tiers,products,percent]", `[["gold"],["prod_124"],10]`, "data.tierName", "")
	cost("44.99")
	s.Do("PUT "+tiers+"/g", `{"tierName": "gold", "discountType": "fixed_amount", "discountValue": 9.99}`).Is(200, "data.[offEach,currency]", `[9.99,"USD"]`)
	cost("40")
	s.Do("PUT "+tiers+"/g", `{"tier_name": "gold", "percent": 10, "status": "inactive"}`).Is(200, "data.disabled", "true")
	cost("49.99")
	s.Do("POST /v1/pricing/dynamic-rules", `{"rule_type": "time_based", "status": "inactive", "conditions": {"days": ["monday"]},
		"actions": {"price_adjustment": {"type": "percentage_increase", "value": 5}}}`).Is(201, "data.disabled", "true", "data.rule_type", "time_based")
	s.Do("POST /v1/pricing/coupons", `{"id": "ROW", "discount_type": "fixed_amount", "discount_value": 5}`).Is(201, "data.amount", "5")

	for body, field := range map[string]string{
		`{"tier_name": "gold", "percent": 1, "status": "paused"}`:                                 "status",
		`{"tier_name": "gold", "discount_type": "half", "discount_value": 1}`:                     "discountType",
		`{"tier_name": "gold", "discount_type": "percentage"}`:                                    "discountValue",
		`{"tier_name": "gold", "percent": 1, "discount_type": "percentage", "discount_value": 2}`: "discountValue",
		`{"tier_name": "gold", "tiers": ["silver"], "percent": 1}`:                                "tierName",
	} {
		s.Do("POST "+tiers, body).Is(400, "errors.0.field", field)
	}
}

func TestCheckoutMayListTiersAndDynamicRulesButNoCoupons(t *testing.T) {
	reader := apitest.New(t).As(demo.Tenant, auth.Read)
	reader.Do("GET /v1/pricing/customer-tiers", "").Is(200, "data.0.id", "promo_001")
	reader.Do("GET /v1/pricing/dynamic-rules", "").Is(200, "data.#", "3")
	reader.Do("GET /v1/pricing/coupons", "").Is(403)
	reader.Do("DELETE /v1/pricing/customer-tiers/promo_001", "").Is(403)
}
