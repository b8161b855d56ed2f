package console_test

import (
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/store/storetest"
)

const (
	deliveryFile = "book?file=delivery.yaml"
	latest       = "GET /v1/book/versions/latest"
	defaults     = "data.book.delivery.defaults."
)

func TestABookIsEditedBacktestedPublishedAndRolledBack(t *testing.T) {
	t.Parallel()
	s := apitest.New(t)
	s.Fee("", "3.2").Is(200)
	b := signedIn(t, s.Client, deliveryFile)

	b.edit("per_km: 2000", "per_kn: 2500")
	b.sees("delivery.yaml, line", `did you mean "per_km"?`)
	b.until(editor + `.querySelector(".cm-lintRange-error")?.closest(".cm-line").textContent.includes("per_kn")`)
	b.until(`!%s`, named("button", "Publish…"))
	b.edit("per_kn", "per_km")
	b.sees("delivery.defaults.per_km 2000 → 2500")

	b.press("Run backtest")
	b.sees("IDR 11,400 IDR 13,000 +14%")
	b.until(`document.querySelector(".chart:has(canvas)")?.ariaLabel.endsWith("+14%%: 1")`)

	b.press("Publish…")
	b.fill("What changed", "Fuel")
	b.press("Publish now")
	b.sees("Version 2 is published", "Version 2, with no edits")
	s.Fee("", "3.2").Is(200, "data.final_fee", "13000")

	b.visit("history")
	b.sees("Fuel tester In force")
	b.press("Version 1")
	b.press("Roll back…")
	b.sees("2500 → 2000")
	b.press("Roll back now")
	b.sees("Version 3 is in force, with the rules of version 1")
	s.Fee("", "3.2").Is(200, "data.final_fee", "11400")
}

func TestADraftShowsItsWarningsAndCanStillBePublished(t *testing.T) {
	t.Parallel()
	b := signedIn(t, apitest.New(t).Client, deliveryFile)
	b.edit("ceiling: 75000", "cap: 2")
	b.sees("1 warning", "delivery.yaml, line", "Holds only until a cap is learned")
	b.until(editor + `.querySelector(".cm-lintRange-warning")?.closest(".cm-line").textContent.includes("cap")`)
	b.press("Publish…")
	b.sees("The book has 1 warning")
	b.press("Publish now")
	b.sees("Version 2 is published")
}

func TestADraftOutlivesAFailedPublishAReloadAndANewerVersion(t *testing.T) {
	t.Parallel()
	s := apitest.New(t)
	b := signedIn(t, s.Client, deliveryFile)
	b.edit("per_km: 2000", "per_km: 2500")
	b.press("Publish…")
	s.Store.Set(storetest.Down)
	b.press("Publish now")
	b.sees("STORE_UNAVAILABLE")
	s.Store.Set(storetest.Healthy)

	b.do(chromedp.Reload())
	b.press("Publish…")
	s.Patch(`{"delivery": {"defaults": {"per_km": 2100, "base_fee": 6000}}}`).Is(201)
	b.press("Publish now")
	b.sees("Your draft is safe")
	b.press("Cancel")
	b.press("Bring in version 2")
	b.sees("Your draft keeps yours", "2000 → 2100", "1 change", "2100 → 2500")
	b.press("Publish…")
	b.press("Publish now")
	b.sees("Version 3 is published")
	s.Do(latest, "").Is(200, defaults+"per_km", "2500", defaults+"base_fee", "6000")
}

func TestADraftIsDiscarded(t *testing.T) {
	t.Parallel()
	b := signedIn(t, apitest.New(t).Client, deliveryFile)
	b.edit("per_km: 2000", "per_km: [")
	b.sees("1 problem")
	b.press("Discard")
	b.press("Discard edits")
	b.sees("Version 1, with no edits", "No changes yet")
	b.until(`localStorage.length === 0`)
}

func TestAVersionIsScheduledAndCalledOff(t *testing.T) {
	t.Parallel()
	s := apitest.New(t)
	b := signedIn(t, s.Client, deliveryFile)
	b.edit("per_km: 2000", "per_km: 2500")
	b.press("Publish…")
	b.choose("Takes effect", "2030-03-05T07:00")
	b.press("Schedule")
	b.sees("Version 2 will take effect on Mar 5, 2030")
	s.Do("GET /v1/book/scheduled", "").Is(200, "data.effective_at", "2030-03-05T00:00:00Z")

	b.visit("history?version=2")
	b.sees("Scheduled")
	b.press("Call off…")
	b.press("Call it off")
	b.sees("Version 3 is in force")
	s.Do("GET /v1/book/scheduled", "").Is(404)
}
