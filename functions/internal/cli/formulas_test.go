package cli_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/tidwall/gjson"

	"github.com/ratecard/ratecard/functions/internal/gallery"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
)

func TestEachExampleBookGivesAPriceAsPrinted(t *testing.T) {
	t.Chdir(t.TempDir())
	word := regexp.MustCompile(`'[^']*'|\S+`)
	for _, name := range gallery.Names() {
		lines := strings.Split(strings.TrimSpace(run(t, 0, "init --example", name, name)), "\n")
		var args []string
		for _, w := range word.FindAllString(lines[len(lines)-1], -1)[1:] {
			args = append(args, strings.Trim(w, "'"))
		}
		require.Contains(t, run(t, 0, "", args...), "Total")
		require.Contains(t, run(t, 0, "check --strict", name), "Examples that hold")
	}
	require.Contains(t, run(t, 1, "init --example ferry"), "choose from car-hire, courier")
	require.NoDirExists(t, "book")
}

func TestCheckAndExplain(t *testing.T) {
	t.Chdir(t.TempDir())
	run(t, 0, "init --example courier")
	const request = `{"facts":{"basket":7.9,"metres":900,"items":1}}`
	require.Contains(t, run(t, 0, "quote tariff --explain", request), `
Small order (tariffs.courier.charges[2]): 2.10
  when: basket < 10
    = 7.9 < 10
    = true
  amount: 10 - basket
    = 10 - 7.9
    = 2.1
`)
	require.Equal(t, "2.10", gjson.Get(run(t, 0, "quote tariff --explain --json", request), "steps.2.amount").String())
	require.NotContains(t, run(t, 0, "quote tariff --json", request), "steps")
	refused := run(t, 1, "quote tariff --explain", strings.Replace(request, "900", "90000", 1))
	require.Regexp(t, `(?s)90000 > 15000.*We deliver up to 15 km`, refused)
	require.Contains(t, run(t, 1, "quote tariff --tariff courrier", request), `did you mean "courier"?`)
	run(t, 2, "quote delivery --tariff courier", request)

	const file = "book/tariff.yaml"
	edit(t, file, "amount: 10 - basket", "amount: 10 - baskit")
	require.Regexp(t, `^tariff.yaml:27:22: tariffs.courier.charges\[2\].amount: .*did you mean "basket"\?\n$`, run(t, 1, "check book"))
	edit(t, file, "amount: 10 - baskit", "amount: 11 - basket")
	require.Regexp(t, `^tariff.yaml:5\d: examples.a_small_basket: comes to 8.10, not 7.10\n$`, run(t, 1, "check book"))
}

func TestATablesFileGoesToTheServerAndBack(t *testing.T) {
	t.Chdir(t.TempDir())
	s := apitest.New(t)
	acme := s.As("acme", auth.Write)
	t.Setenv("RATECARD_URL", s.URL)
	t.Setenv("RATECARD_TOKEN", acme.Token)
	run(t, 0, "init --example parcel")
	run(t, 0, "apply book")
	const csv = "book/tables/carriage.csv"
	price := func(total string) {
		t.Helper()
		acme.Do("POST /v1/tariffs/parcel/quotes", `{"facts": {"postcode": "10115", "kg": 20}}`).Is(200, "data.quote.total", total)
	}
	price("19.87")

	edit(t, csv, "near,2,4.20", "near,2,4.30")
	require.Contains(t, run(t, 1, "apply book"), "examples.a_book_to_berlin: comes to 5.38, not 5.25")
	edit(t, csv, "near,2,4.30", "near,2,4.20")
	edit(t, csv, "near,30,15.90", "near,30,20")
	require.Regexp(t, `(?s)- near,30,15.9\n.*\+ near,30,20\n`, run(t, 0, "diff book"))
	run(t, 0, "apply book")
	price("24.99")

	run(t, 0, "rollback")
	run(t, 0, "export book")
	require.Contains(t, read(t, csv), "near,30,15.9")
	require.Contains(t, read(t, "book/tariff.yaml"), "# up_to takes the first band")
	run(t, 0, "export fresh")
	require.FileExists(t, "fresh/tables/carriage.csv")
	run(t, 0, "diff book --from fresh --exit-code")

	edit(t, "book/tariff.yaml", "litres: {type: number, min: 0, default: 0,", "litres: {type: number, min: 0,")
	require.Regexp(t, `tariff.yaml:\d+: tariffs.parcel.facts.litres: warning: callers must now send`, run(t, 0, "diff book"))
	require.Contains(t, run(t, 1, "apply book --max-change 50"), "not applied: for 2 of 2 past quotes, the draft needs facts.litres")
}
