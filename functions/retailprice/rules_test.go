package retailprice_test

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
)

func TestATenantCanBeginWithTheManagementRoutes(t *testing.T) {
	c := apitest.New(t).As("acme", auth.Write)
	c.Do("GET /v1/pricing/warehouses", "").Is(200, "data", "[]")
	c.Do("POST /v1/pricing/warehouses", `{"id": "W", "currency": "EUR", "timeZone": "Europe/Berlin"}`).Is(201)
	c.Do("POST /v1/pricing/base-prices", `{"prices": [{"productId": "p", "warehouseId": "W", "basePrice": 100}]}`).Is(201)
	const rule = `{"rule_type": "time_based", "conditions": {"days": ["monday"], "warehouse_id": "W"}, "actions": {"price_adjustment": {"type": "percentage_increase", "value": 5}}}`
	id := c.Do("POST /v1/pricing/dynamic-rules", rule, "Idempotency-Key", "k").Is(201, "data.rule_type", "time_based").Get("data.id")
	c.Do("POST /v1/pricing/dynamic-rules", rule, "Idempotency-Key", "k").Is(201, "data.id", id)
	c.Do("POST /v1/pricing/bulk-discounts", `{"breaks": [{"minQuantity": 2, "percent": 20}]}`).Is(201, "data.breaks.0.minQuantity", "2")
	c.Do("GET /v1/pricing/product/p?quantity=2", "").Is(200, "data.pricing.finalPrice", "84")

	c.Do("DELETE /v1/pricing/warehouses/W", "").Is(422, "code", "INVALID_BOOK")
	c.Do("DELETE /v1/pricing/dynamic-rules/"+id, "").Is(200)
	c.Do("GET /v1/pricing/dynamic-rules/"+id, "").Is(404, "code", "RULE_NOT_FOUND")
	c.Do("GET /v1/book/versions", "").Is(200, "data.#", "4", "data.0.message", "Remove dynamic rule "+id)
	c.Do("POST /v1/book/check", `{"patch": {}}`).Is(200, "data.changes", "[]")
}

func TestABadRuleNamesItsFieldAndChangesNothing(t *testing.T) {
	s := apitest.New(t)
	s.Do("POST /v1/pricing/coupons", `{"id": "X", "percent": 10, "usageCap": -1}`).Is(400, "errors.0.field", "usageCap")
	s.Do("POST /v1/pricing/coupons", `{"id": "X", "percent": 10, "minSpent": 1}`).Is(400, "errors.0.field", "minSpent")
	s.Do("POST /v1/pricing/coupons", `{"id": "ten ", "percent": 10}`).Is(409, "code", "RULE_EXISTS")
	s.Do("PUT /v1/pricing/coupons/ten", `{"id": "FREE", "percent": 10}`).Is(400, "errors.0.field", "id")
	s.Do("PUT /v1/pricing/coupons/ten", `{"percent": 10}`).Is(200, "data.id", "TEN")
	s.Do("GET /v1/book/versions", "").Is(200, "data.#", "1")
}

func TestEditsAtOnceAreAllKept(t *testing.T) {
	s := apitest.New(t)
	answers := s.Race(8, func(i int) (string, string) {
		return "POST /v1/pricing/promotions", fmt.Sprintf(`{"id": "a/%d é", "percent": 1}`, i)
	})
	require.Equal(t, map[string]int{"true": 8}, apitest.Tally(answers, "success"))
	next := s.Do("GET /v1/pricing/promotions?limit=6", "").Is(200, "data.#", "6").Get("meta.nextCursor")
	s.Do("GET /v1/pricing/promotions?cursor="+next, "").Is(200, "data.#.id", `["a/6 é","a/7 é"]`, "meta.nextCursor", "")
}

func manyRules(n int) string {
	var coupons, promotions []string
	for i := range n / 2 {
		coupons = append(coupons, fmt.Sprintf(`"C%d": {"percent": 10, "usage_cap": 1000000}`, i))
		promotions = append(promotions, fmt.Sprintf(`"r%d": {"percent": 5, "products": ["p%[1]d"]}`, i))
	}
	return fmt.Sprintf(`{"retail": {"coupons": {%s}, "promotions": {%s}}}`, strings.Join(coupons, ","), strings.Join(promotions, ","))
}

func TestChangingOneCouponRewritesFewOthers(t *testing.T) {
	s := apitest.New(t)
	s.Patch(manyRules(10_000)).Is(201)
	all := s.Store.Written()
	s.Do("PUT /v1/pricing/coupons/C7", `{"percent": 50}`).Is(200)
	require.Less(t, s.Store.Written()-all, all/8)
	s.Do(calculate, withCoupon("C7", "c")).Is(200, "data.pricing.summary.totalDiscounts", "25")
}

func TestAWarehousesValuesKeepTheirNames(t *testing.T) {
	const route, values = " /v1/pricing/warehouses/WH001", `{"band2":"7","band_2":"1","free_from":"3"}`
	s := apitest.New(t)
	s.Patch(`{"retail": {"warehouses": {"WH001": {"values": ` + values + `, "charges": [{"code": "c", "amount": "band_2 + free_from", "tax_class": "goods"}]}}}}`).Is(201)
	shown := s.Do("GET"+route, "").Is(200, "data.values", values, "data.charges.0.taxClass", "goods").Get("data")
	s.Do("PUT"+route, shown).Is(200, "data", shown)
	s.Do("PUT"+route, strings.Replace(shown, `"3"`, `"x"`, 1)).Is(400, "errors.0.field", "values.free_from")
}

func TestAProductsPriceTakesFacts(t *testing.T) {
	s := apitest.New(t)
	s.Patch(`{"retail": {"facts": {"far": {"type": "flag"}}, "item_facts": {"kg": {"type": "number"}},
		"warehouses": {"WH001": {"charges": [{"code": "c", "per": "line", "when": "far", "amount": "kg"}]}}}}`).Is(201)
	price := func(facts, itemFacts string) apitest.Answer {
		return s.Do("GET /v1/pricing/product/prod_124?"+url.Values{"facts": {facts}, "itemFacts": {itemFacts}}.Encode(), "")
	}
	price(`{"far": true}`, `{"kg": 2.5}`).Is(200, `data.quote.lines.#(code=="c").amount`, "2.50")
	price("", `{"kg": 2.5}`).Is(400, "errors.0.field", "facts.far")
	price(`{"far": true}`, "[").Is(400, "errors.0.field", "itemFacts")
}
