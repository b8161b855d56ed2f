package console_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/store/storetest"
)

func TestUsersHTMLStaysText(t *testing.T) {
	t.Parallel()
	const markup = `<b class=made>bold</b>`
	s := apitest.New(t)
	s.Do("POST /v1/book/versions", fmt.Sprintf(`{"message": %[1]q, "patch": {
		"stays": {"fees": {"fee_cleaning": {"name": %[1]q}}},
		"freight": {"cities": {"hyd": {"zones": {%[1]q: {"priority": 99, "lat": [17.3, 17.5], "lng": [78.4, 78.5]}}}}}}}`, markup)).Is(201)
	b := signedIn(t, s.Client, "try?kind=stays")
	staysText := func() {
		b.sees(markup)
		b.until(`!document.querySelector(".made")`)
	}
	b.choose("Property", "prop_kabul_01")
	b.press("Get a price")
	staysText()
	b.visit("history")
	staysText()
	b.visit("map")
	b.click(`[...document.querySelectorAll(".zone")].at(-1)`)
	staysText()
}

func TestAnOutageIsShownAndCanBeRetried(t *testing.T) {
	t.Parallel()
	s := apitest.New(t)
	b := signedIn(t, s.Client, "try")
	b.settled()
	s.Store.Set(storetest.Down)
	b.visit("quotes")
	b.sees("STORE_UNAVAILABLE")
	s.Store.Set(storetest.Healthy)
	time.Sleep(time.Second) // for which a failing store is left alone
	b.press("Try again")
	b.sees("No quotes yet")
}

func TestATenantWithNoBookIsShownHowToBegin(t *testing.T) {
	t.Parallel()
	b := signedIn(t, apitest.New(t).As("new", auth.Write), "try")
	b.sees("No delivery areas yet")
	b.press("Tariff")
	b.sees("No tariffs yet")
	for page, text := range map[string]string{
		"quotes": "No quotes yet", "map": "No freight cities yet", "calendar": "No properties yet", "market": "No delivery areas yet",
		"experiments": "No experiments yet", "promotions": "No promotions yet", "fx": "No rates", "history": "No versions yet",
	} {
		b.visit(page)
		b.sees(text)
	}
	b.visit("book")
	b.edit("format: 1", "delivery: {currency: EUR, time_zone: Europe/Berlin, defaults: {base_fee: 2, per_km: 0.5}, areas: {centre: {}}}")
	b.sees("delivery added")
	b.press("Publish…")
	b.press("Publish now")
	b.sees("Version 1 is published")
	b.visit("try")
	b.press("Get a price")
	b.sees("Total €3.60")
}
