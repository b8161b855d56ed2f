package console_test

import (
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
)

func TestDeliveryFreightAndBookingTakeFactsAndACode(t *testing.T) {
	t.Parallel()
	const (
		section = `"facts": {"bags": {"type": "integer"}}, "promotions": {"HALF": {"percent": 50, "per_customer_cap": 1}}`
		charges = `{"charges": [{"code": "bags", "total": "bags * 200"}]}`
	)
	s := apitest.New(t)
	s.Patch(`{"delivery": {` + section + `, "areas": {"area_remote_01": ` + charges + `}},
		"freight": {` + section + `, "cities": {"hyd": ` + charges + `}},
		"booking": {` + section + `, "products": {"106": ` + charges + `}}}`).Is(201)
	b := signedIn(t, s.Client, "try")
	b.press("Get a price")
	b.sees("Total IDR") // this area has no rule that needs the fact
	b.choose("Area", "area_remote_01")
	for _, form := range []struct{ pricer, customer, total string }{
		{"", "User", "IDR 300"}, {"Freight", "Customer", "₹300.00"}, {"Booking", "Customer", "HK$300.00"},
	} {
		if form.pricer != "" {
			b.press(form.pricer)
			b.sees("No price yet")
		}
		b.fill(form.customer, "c1")
		b.fill("Promotion code", "HALF")
		b.press("Get a price")
		b.blames("facts.bags", "Is required")
		b.fill("Bags", "3")
		b.press("Get a price")
		b.sees("Total " + form.total)
	}

	b.visit("map")
	b.press("Use an example")
	b.blames("facts.bags", "Is required")
	b.fill("Bags", "4")
	b.press("Update the fares")
	b.shows("map-facts", "Total ₹800.00")
}

func TestACartHasFactsAndSoHasEachOfItsLines(t *testing.T) {
	t.Parallel()
	c := publish(t, apitest.New(t), "../gallery/books/shop", "retail.yaml")
	c.Do("POST /v1/pricing/base-prices", `{"prices": [{"productId": "lemonade", "warehouseId": "main", "basePrice": 8}]}`).Is(201)
	b := signedIn(t, c, "try?kind=retail")
	b.fill("Bottles in one", "1")
	b.press("Add an item")
	b.click(`document.getElementsByName("items[1].facts.bottles")[0]`)
	b.do(chromedp.KeyEvent("-6"))
	b.press("Get a price")
	b.blames("items[1].facts.bottles", "Must be at least 0")
	b.press("Remove Item 1")
	b.until(`%s.control.value === "-6"`, named("label", "Bottles in one"))
	b.fill("Bottles in one", "6")
	b.choose("Delivery", `"express"`)
	b.press("Get a price")
	b.shows("cart-facts", "Total €33.90") // 2 × (8 + 6 × 0.25), and 14.90 for shipping
}

func TestAStayHasFactsAndChildrensAges(t *testing.T) {
	t.Parallel()
	b := signedIn(t, publish(t, apitest.New(t), "../gallery/books/hotel", "stays.yaml"), "try?kind=stays")
	b.fill("Children", "2")
	b.fill("Pets", "1")
	b.press("Get a price")
	b.blames("occupants[0].childAges[0]", "Is required")
	b.fill("Age of child 1", "0")
	b.fill("Age of child 2", "14")
	b.press("Get a price")
	b.shows("stay-facts", "Total €459.00") // 3 nights × (120 + 15 for the pet + 12 of VAT + 3 × 2 of city tax)
}

func TestATimeIsReadOnItsZonesClocks(t *testing.T) {
	t.Parallel()
	s := apitest.New(t)
	s.Patch(`{"delivery": {"facts": {"due": {"type": "time", "max": "2030-01-01T00:00:00Z"}}},
		"tariffs": {"parcel": {"facts": {"due": {"type": "time", "max": "2030-01-01T00:00:00Z"}}}}}`).Is(201)
	b := signedIn(t, s.Client, "try")
	for _, c := range []struct{ pricer, zone, typed, sent string }{
		{"Delivery", "Asia/Jakarta", "2030-07-01T12:00", "2030-07-01T05:00:00Z"},
		{"Tariff", "Europe/Berlin", "2030-07-01T12:00", "2030-07-01T10:00:00Z"},
		{"Tariff", "Europe/Berlin", "2030-03-31T02:30", "2030-03-31T01:30:00Z"}, // skipped
		{"Tariff", "Europe/Berlin", "2030-10-27T02:30", "2030-10-27T00:30:00Z"}, // comes twice
	} {
		b.press(c.pricer)
		b.sees("Local time in "+c.zone, "No price yet")
		b.choose("Due", c.typed)
		b.press("Get a price")
		b.blames("facts.due", `not "`+c.sent)
	}
}
