package console_test

import (
	"encoding/json"
	"fmt"
	"os"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
)

// publish gives a new tenant a book of some files, which are under a folder.
func publish(t *testing.T, s *apitest.Server, folder string, names ...string) apitest.Client {
	files := map[string]string{}
	for _, name := range names {
		text, err := os.ReadFile(folder + "/" + name)
		require.NoError(t, err)
		files[name] = string(text)
	}
	body, err := json.Marshal(map[string]any{"files": files})
	require.NoError(t, err)
	c := s.As("own", auth.Scopes...)
	c.Do("POST /v1/book/versions", string(body)).Is(201)
	return c
}

func TestATariffsFormTakesEveryTypeOfFact(t *testing.T) {
	t.Parallel()
	s := apitest.New(t)
	publish(t, s, "testdata", "tariffs.yaml")
	b := signedIn(t, s.As("own", auth.Read), "try?kind=tariffs")
	b.sees("From 0 to 500.", "Local time in America/New_York. Not before Jan 1, 2030, 12:00 AM.", "Mar 10, 2030 unless given.", "small (default)")
	b.press("Get a price")
	for _, name := range []string{"facts.km", "facts.pickup", "facts.rooms[0].floor"} {
		b.blames(name, "Is required")
	}

	b.fill("Distance", "100")
	b.choose("Pickup", "2030-03-10T03:30") // half an hour after the clocks have gone forward
	b.choose("Time of the price", "2030-03-10T01:45")
	b.fill("Floor", "2")
	b.press("Get a price")
	const pickup = 3 + 45
	b.sees(fmt.Sprintf("Total $%d.00", 100*2+30+19+pickup), "Tariff Van hire")

	b.fill("Distance", "100.00000000000000000001")
	b.fill("Helpers", "3")
	b.fill("Note", "Glass")
	b.choose("Size", `"large"`)
	b.choose("Share", `"0.50000000000000000001"`)
	b.choose("Insured", "false")
	b.choose("Return", "2030-03-12")
	b.press("Add to Boxes")
	b.press("Add to Things")
	b.do(chromedp.KeyEvent("4"))
	b.press("Add to Things")
	b.do(chromedp.KeyEvent("8"))
	b.fill("Customer", "c1")
	b.fill("Promotion code", "HALF")
	b.do(chromedp.KeyEvent(kb.Enter))
	b.shows("tariff", fmt.Sprintf("Total $%.2f", (100*2+7+3*30+11+50+13+pickup+2*40+2*(4+8))/2.0))

	b.fill("Floor", "99")
	b.press("Get a price")
	b.sees("The van cannot carry so much. Rule: too_heavy")
	b.choose("Tariff", "odd")
	b.choose("Tariff", "hire")
	b.until(`%s.control.value === "" && !%s`, named("label", "Distance"), named("label", "Weight"))
}

func TestAListsElementsKeepTheirValuesAndTheirFaults(t *testing.T) {
	t.Parallel()
	b := signedIn(t, publish(t, apitest.New(t), "testdata", "tariffs.yaml"), "try?kind=tariffs")
	b.press("Add to Boxes")
	b.press("Add to Things")
	b.fill("Weight", "51")
	b.press("Add to Rooms")
	b.do(chromedp.KeyEvent("-1"))
	b.press("Add to Rooms")
	b.do(chromedp.KeyEvent("5" + kb.Enter))
	b.blames("facts.rooms[0].boxes[0].things[0].kg", "Must be at most 50, not 51")
	b.blames("facts.rooms[1].floor", "Must be at least 0, not -1")
	b.until(`!%s`, named("button", "Add to Rooms"))

	b.press("Remove Rooms 1")
	b.until(`[...document.querySelectorAll(".list input")].map(e => e.value).join() === "-1,5"`)
	b.until(`!document.querySelector(".complaint") && document.activeElement === %s`, named("button", "Add to Rooms"))
	b.press("Remove Rooms 2")
	b.until(`!%s`, named("button", "Remove"))
}

func TestFactsMayHaveAnyNameAndLabel(t *testing.T) {
	t.Parallel()
	c := publish(t, apitest.New(t), "testdata", "tariffs.yaml")
	b := signedIn(t, c, "try?kind=tariffs")
	b.choose("Tariff", "odd")
	for label, digit := range map[string]string{"<b class=made>proto": "1", "Constructor": "20", "Id": "300", "Own code": "4000", "Inner": "50000"} {
		b.fill(label, digit)
	}
	b.choose("Km", `"<b class=made>far</b>"`)
	b.press("Get a price")
	b.shows("odd", "Total $54,322.00", "Tariff <b class=made>Odd</b>", "Add to <img class=made src=x>")
	b.until(`!document.querySelector(".made")`)

	c.Do("POST /v1/tariffs/odd/quotes", `{"facts": {"__proto__": 1.00000000000000000001, "constructor": 2, "id": 3, "promo_code": 4, "facts": [{"__proto__": 5}]}}`).Is(200)
	b.visit("quotes")
	b.sees("Rules that applied <b class=made>sum</b> $15.00", `== "<b class=made>far</b>"`, "facts.__proto__ 1.00000000000000000001")
	b.until(`!document.querySelector(".made")`)
}

func TestATariffsQuoteShowsItsWorkingsToWhoeverCanWrite(t *testing.T) {
	t.Parallel()
	s := apitest.New(t)
	id := s.Do("POST /v1/tariffs/parcel/quotes", `{"facts": {"kg": 2, "litres": 40}}`).Is(200).Get("data.quote.id")
	b := signedIn(t, s.Client, "quotes")
	b.shows("workings", "Pricer Tariff", "facts.litres 40", "needed only its request",
		"billable_kg max(kg, litres / 5) → max(2, 40 / 5) → 8", "total * 0.19 → 8.4 * 0.19 → 1.596",
		"Rules that did not apply too_heavy Its condition does not hold.", "billable_kg > 30 → 8 > 30 → false")

	b = signedIn(t, s.As("demo", auth.Read), "quotes?id="+id)
	b.press("Replay")
	b.sees("Total €10.00", "every line is the same")
	b.until(`!document.querySelector(".steps, [role=alert]")`)
}

func TestABookWithFormulasExamplesAndATablesFileIsEdited(t *testing.T) {
	t.Parallel()
	c := publish(t, apitest.New(t), "../gallery/books/parcel", "tariff.yaml", "tables/carriage.csv")
	c.Do("POST /v1/tariffs/parcel/quotes", `{"facts": {"postcode": "10115", "kg": 4}}`).Is(200)
	b := signedIn(t, c, "book")

	b.edit("max(kg, litres / 5)", `'"📦" == "" ? 0 : max(kg, liters / 5)'`)
	b.shows("formula", "did you mean", ", column ")
	b.until(`%s.querySelector(".cm-lintRange-error")?.textContent === "liters"`, editor)
	b.press("tables/carriage.csv")
	b.press("tariffs.yaml, line")
	b.until(`%s.activeElement`, editor)
	b.do(chromedp.KeyEvent(kb.Delete + kb.Delete + kb.Delete + kb.Delete + kb.Delete + "litre"))
	b.sees("1 change", "max(kg, litres / 5)")

	b.edit("charges:", "charges:\n      - {code: bulky, when: litres > 99, amount: 5}")
	b.sees(`tariffs.parcel.charges added { "code": "bulky"`)

	b.press("tables/carriage.csv")
	b.edit("near,2,4.2", "near,2,9.2")
	b.shows("example", "examples.yaml, line", "examples.a_book_to_berlin", "not 5.25")
	b.edit("near,2,9.2", "near,5,4.2")
	b.sees("tables/carriage.csv, line 3")
	b.edit("near,5,4.2", "near,2,4.2")
	b.edit("near,5,5.6", "near,5,6.6")
	const row = "tables.carriage.csv removed near,5,5.6 added near,5,6.6"
	b.sees(row)
	b.choose("Pricer", "tariff")
	b.press("Run backtest")
	b.shows("table", "parcel Tariff · 1 quote €7.00 €8.25") // each with 5% for fuel, and then 19% of VAT
	b.press("Publish…")
	b.press("Publish now")
	b.sees("Version 2 is published")
	b.visit("history")
	b.shows("table-history", row)
}
