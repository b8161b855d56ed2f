package cli_test

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/store/storetest"
)

const (
	aStay = `{"propertyId":"prop_kabul_01","roomTypeIds":["rt_standard"],"stayWindow":{"start":"2030-03-11","end":"2030-03-13"},` +
		`"occupants":[{"adults":2}],"channel":"walk_in","promoCode":"LAST3","displayCurrency":"AFN"}`
	atStart = " --now 2030-03-04T03:00:00Z"
)

func TestQuoteAStayFromABook(t *testing.T) {
	require.Equal(t, `Standard room, 2 nights at 80.00           160.00  stays.properties.prop_kabul_01.plans.rate_flex.rules.rru_std
Code LAST3                                 -32.00  stays.promotions.LAST3
Cleaning                                    12.00  stays.fees.fee_cleaning
Tourism tax, 2 room-nights at 2              4.00  stays.taxes.tax_tourism
VAT 10%                                     14.00  stays.taxes.tax_vat
Total                                      158.00  USD
  of which Resort fee, 2 room-nights at 3    6.00  stays.fees.fee_resort
That is 11115 AFN, at 70.35 as of 2030-03-04T03:00:00Z.
`, run(t, 0, "quote stay --demo"+atStart, aStay))
	require.Contains(t, run(t, 1, "quote stay --demo"+atStart, strings.Replace(aStay, "AFN", "CHF", 1)), "no rate from USD to CHF")
	require.Contains(t, run(t, 2, "quote stay --demo --reference b", aStay), "go with --offline")
	require.Contains(t, run(t, 2, "quote delivery --offline desk.db {}"), "only a stay")
}

func TestADeskPricesOfflineAndPushesLater(t *testing.T) {
	t.Chdir(t.TempDir())
	s := apitest.New(t)
	t.Setenv("RATECARD_TOKEN", s.As("demo", auth.Read, auth.Redeem).Token)
	const offline = "quote stay --offline desk.db" + atStart
	require.Contains(t, run(t, 1, offline, aStay), "there is no replica")
	require.NoFileExists(t, "desk.db")
	require.Equal(t, "desk.db now has version 1. Plans on sale: 2.\n", run(t, 0, "sync --property prop_kabul_01 --url "+s.URL))
	require.Equal(t, "desk.db is up to date at version 1.\n", run(t, 0, "sync"))

	s.Store.Set(storetest.Down)
	require.Contains(t, run(t, 0, offline+" --no-keep --json", aStay), `"grandTotalMicro": "158000000"`)
	require.Contains(t, run(t, 0, offline+" --reference b-1", aStay), "Kept as off_")
	run(t, 0, offline+" --reference b-2", aStay)
	require.Contains(t, run(t, 1, "sync"), "still waiting")
	s.Store.Set(storetest.Healthy)

	s.Patch(`{"stays": {"promotions": {"LAST3": {"usage_cap": 1}}, "fees": {"fee_cleaning": {"amount": 22}}}}`).Is(201)
	report := `^off_\w+ \(b-1, from 2030-03-11\): confirmed at 158.00 USD; qte_\w+ is redeemed
  the newest rates would have given 169.00
off_\w+ \(b-2, from 2030-03-11\): REFUSED at 158.00
  PROMO_OVEROBLIGATION: .*
  without the code "LAST3" it costs 193.20
`
	require.Regexp(t, report+"(?s).*now has version 2.*need attention: 1", run(t, 1, "sync"))
	require.Equal(t, "desk.db is up to date at version 2.\n", run(t, 0, "sync"))
	require.Regexp(t, report, run(t, 0, "sync --pushed"))
	require.Contains(t, run(t, 0, offline, aStay), "169.00  USD")

	require.NoError(t, os.WriteFile("notes.txt", []byte(strings.Repeat("not a database\n", 100)), 0o600))
	require.Contains(t, run(t, 1, "sync notes.txt"), "not a database")
	require.Equal(t, strings.Repeat("not a database\n", 100), read(t, "notes.txt"))
}

func TestApplyKeepsToThePlansLife(t *testing.T) {
	exported(t)
	require.Equal(t, "No changes.\n", run(t, 0, "diff book"))
	edit(t, "book/stays.yaml", "sharia_compliant: true", "sharia_compliant: false")
	require.Contains(t, run(t, 1, "apply book --force"), "rate_halal.sharia_compliant: cannot change once the plan is published")

	require.NoError(t, os.Remove("book/stays.yaml"))
	require.Contains(t, run(t, 0, "apply book"), "rate_flex.status: published → archived")
	require.Equal(t, "No changes from version 2.\n", run(t, 0, "apply book"))
}
