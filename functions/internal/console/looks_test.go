package console_test

import (
	"flag"
	"os"
	"path/filepath"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/demo"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
)

var screenshots = flag.String("screenshots", "", "a folder for pictures of every page, in light, in dark and on a phone")

func TestEveryPageShowsTheDemoAndFitsAPhone(t *testing.T) {
	t.Parallel()
	s := apitest.New(t)
	require.NoError(t, demo.LoadPast(t.Context(), s.Platform()))
	require.NoError(t, demo.LoadSuggestions(t.Context(), s.Platform()))
	s.Patch(`{"delivery": {"defaults": {"ceiling": 80000}}}`).Is(201)
	b := signedIn(t, s.Client, "try?kind=stays")

	b.choose("Property", "prop_kabul_01")
	b.fill("Promotion code", "LAST3")
	b.press("Get a price")
	b.shows("try", "Total", "Tourism tax")
	held := s.Do("POST /v1/stays/quotes", `{"propertyId": "prop_kabul_01", "channel": "direct", "roomTypeIds": ["rt_standard"], "occupants": [{"adults": 2}],
		"stayWindow": {"start": "2030-03-18", "end": "2030-03-21"}, "promoCode": "LAST3"}`).Is(200)
	s.Do("POST /v1/quotes/"+held.Get("data.quote.id")+"/redeem", `{"reference": "booking-1"}`).Is(200)
	b.visit("quotes")
	b.shows("quotes", "Newest quotes", "prop_kabul_01", "Redeemed")
	b.visit("try?kind=retail")
	b.press("Add an item")
	b.fill("Coupon", "SAVE20")
	b.press("Get a price")
	b.shows("cart", "Item 2", "The coupon SAVE20 was not applied")
	b.visit("map")
	b.press("Use an example")
	b.shows("map", "Tata Ace", "Pickup zone")
	b.visit("calendar")
	b.shows("calendar", "March 2030", "$125.00", "3 pending")
	b.visit("market")
	b.shows("market", "Surge and its cap", "A fee 10% higher changes orders by about -")
	b.visit("experiments")
	b.shows("experiments", "Revenue per quote", "Baseline")
	b.visit("promotions")
	b.shows("promotions", "1 of 3 uses", "Buy 2, get 1 free")
	b.visit("fx")
	b.shows("fx", "3.6725", "Pinned")
	b.visit("history")
	b.shows("history", "In force", "75000 → 80000")
	b.visit("book?file=delivery.yaml")
	b.edit("per_km: 2000", "per_kn: 2200")
	b.shows("problem", "did you mean")
	b.edit("per_kn", "per_km")
	b.edit("floor: 5000", "floor: 5000\n    cap: 2")
	b.shows("warning", "1 warning", "Holds only until")
	b.press("Run backtest")
	b.shows("book", "How far prices move", "area_city_01")
	b.press("Publish…")
	b.shows("publish", "Publish now")
	b.press("Cancel")
	b.press("Sign out")
	b.shows("sign-in", "Sign in to the console")
}

// shows requires some texts, no failure, and no sideways scrolling on a laptop or a phone.
func (b tab) shows(name string, texts ...string) {
	b.t.Helper()
	b.sees(texts...)
	b.settled()
	b.until(`!document.querySelector("[role=alert]")`)
	for _, screen := range []struct {
		name, scheme  string
		width, height int64
	}{{"phone", "light", 390, 800}, {"dark", "dark", 1360, 860}, {"light", "light", 1360, 860}} {
		_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
			Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: screen.scheme}},
		})
		require.NoError(b.t, err)
		b.do(chromedp.EmulateViewport(screen.width, screen.height))
		b.until(`innerWidth === %d && document.documentElement.scrollWidth <= innerWidth && document.documentElement.style.colorScheme === %q`, screen.width, screen.scheme)
		if *screenshots != "" {
			b.photograph(filepath.Join(*screenshots, name+"-"+screen.name+".png"))
		}
	}
}

func (b tab) photograph(file string) {
	_, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool](`scrollTo(0, 0), new Promise(done => setTimeout(done, 300, true))`, chromedp.EvalAwaitPromise))
	require.NoError(b.t, err)
	picture, err := chromedp.Run(b.ctx, chromedp.FullScreenshot(100))
	require.NoError(b.t, err)
	require.NoError(b.t, os.MkdirAll(filepath.Dir(file), 0o755))
	require.NoError(b.t, os.WriteFile(file, picture, 0o644))
}
