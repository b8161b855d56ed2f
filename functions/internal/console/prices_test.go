package console_test

import (
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/demo"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
)

func TestEachFormsExampleGetsAPrice(t *testing.T) {
	t.Parallel()
	s := apitest.New(t)
	b := signedIn(t, s.Client, "try")
	for _, form := range []struct{ pricer, field, total string }{
		{"Delivery", "Distance, km", "Total IDR "},
		{"Freight", "Pickup latitude", "Total ₹"},
		{"Hotel", "Arrival", "Total AED "},
		{"Retail", "Warehouse", "Total $"},
		{"Booking", "Adult tickets", "Total HK$576.00"},
	} {
		b.press(form.pricer)
		b.sees(form.field, "No price yet")
		b.press("Get a price")
		b.sees(form.total)
	}
	s.Do("GET /v1/quotes", "").Is(200, "data.#", "0")
}

func TestAFormShowsWhatIsWrongAndKeepsWhatWasTyped(t *testing.T) {
	t.Parallel()
	b := signedIn(t, apitest.New(t).Client, "try")
	b.choose("Area", "area_remote_01")
	b.fill("Distance", "-1")
	b.press("Get a price")
	b.until(`document.querySelector("[aria-invalid=true]")?.value === "-1"`)
	b.fill("Distance", "3.2")
	b.do(chromedp.KeyEvent(kb.Enter))
	b.sees("IDR 2,280", "Total IDR 13,680")
}

func TestAStoredQuoteIsExplainedAndReplayed(t *testing.T) {
	t.Parallel()
	s := apitest.New(t)
	id := s.Fee("order/1", "3.2").Is(200).Get("data.quote.id")
	s.Wait(time.Hour)
	s.Patch(`{"delivery": {"defaults": {"per_km": 3000}}}`).Is(201)
	s.Fee("", "1").Is(200)
	b := signedIn(t, s.Client, "quotes")
	b.sees("Total IDR 8,000")

	for _, wanted := range []string{"order/1", id} {
		b.fill("Quote or order id", "qte_none")
		b.press("Find")
		b.sees("Nothing found")
		b.fill("Quote or order id", wanted)
		b.press("Find")
		b.sees("IDR 11,400 Expired", "delivery.defaults.per_km", "Version 1", "distance_km 3.2", id)
	}
	b.press("Replay")
	b.sees("every line is the same")
}

func TestTwoPlacesOnTheMapGiveFares(t *testing.T) {
	t.Parallel()
	s := apitest.New(t)
	b := signedIn(t, s.Client, "map")
	zones := s.Do("GET /v1/freight/cities/hyd/zones", "").Is(200)
	b.until(`document.querySelectorAll(".zone").length === %s`, zones.Get("features.#"))
	b.click(`[...document.querySelectorAll(".zone")].at(-1)`)
	b.sees("Now choose the drop")
	b.until(`document.querySelector("[role=application]").focus() ?? true`)
	b.do(chromedp.KeyEvent(kb.Enter))
	b.press("Tata Ace")
	b.sees("Total ₹", "Pickup zone "+zones.Get("features.@reverse.0.id"))
	s.Do("GET /v1/quotes", "").Is(200, "data.#", "0")
}

func TestSuggestionsAreAcceptedAndRejected(t *testing.T) {
	t.Parallel()
	s := apitest.New(t)
	require.NoError(t, demo.LoadSuggestions(t.Context(), s.Platform()))
	b := signedIn(t, s.Client, "calendar")
	b.press("Accept")
	b.fill("Rate in USD", "70.5")
	b.press("Accept rate")
	b.sees("2 pending")
	b.until(`document.querySelector("td:has([datetime='2030-03-07']) .full")?.innerText === "$70.50"`)
	b.press("Reject")
	b.fill("Reason", "Too dear")
	b.press("Reject rate")
	b.sees("1 pending")
	s.Do("GET /v1/stays/suggestions", "").Is(200, "data.#.status", `["accepted","rejected","pending"]`, "data.1.decision.reason", "Too dear")
}
