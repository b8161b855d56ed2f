package cli_test

import (
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
)

func priceServer(t *testing.T) *apitest.Server {
	t.Chdir(t.TempDir())
	s := apitest.New(t)
	t.Setenv("RATECARD_URL", s.URL)
	t.Setenv("RATECARD_TOKEN", s.Token)
	return s
}

func importText(t *testing.T, code int, text string, flags ...string) string {
	t.Helper()
	require.NoError(t, os.WriteFile("list.csv", []byte(text), 0o600))
	return run(t, code, "import prices list.csv", flags...)
}

func TestAPriceListGoesInOnceAndComesOutAsText(t *testing.T) {
	s := priceServer(t)
	const saved = "Preisliste\r\n\r\nProduct ID;SKU;Warehouse;Price;Valid from;Valid to\r\ncaf\xe9;'=1+1;WH_DE;1.234,50;01.03.2030;31.03.2030\r\n;;;;;\r\ntee;;WH_DE;2,00;;\r\n"
	require.Equal(t, "Would import 2 prices: 2 new, 0 changed, 0 unchanged.\n", importText(t, 0, saved, "--dry-run"))
	require.Equal(t, "Imported 2 prices: 2 new, 0 changed, 0 unchanged.\n", importText(t, 0, saved))
	s.Wait(time.Second)
	require.Contains(t, importText(t, 0, saved), "0 new, 0 changed, 2 unchanged")
	s.Do("GET /v1/pricing/product/caf%C3%A9?warehouseId=WH_DE", "").Is(200, "data.pricing.[sku,basePrice]", `["=1+1",1234.50]`)

	require.Equal(t, "Exported 4 prices to out.csv.\n", run(t, 0, "export prices out.csv"))
	require.Contains(t, read(t, "out.csv"), "café,'=1+1,WH_DE,1234.50,EUR,2030-02-28T23:00:00Z,2030-03-31T22:00:00Z\n")
	require.Contains(t, run(t, 0, "import prices out.csv"), "4 unchanged")
}

func TestABadRowNamesItsLineAndNothingIsImported(t *testing.T) {
	s := priceServer(t)
	const good = "product,warehouse,price,from,to\na,WH001,1,,\n"
	for row, want := range map[string]string{
		"b,WH002,1,,":           `list.csv:3: warehouseId: the price book has no warehouse "WH002"`,
		"b,WH001,free,,":        "list.csv:3: basePrice",
		"a,WH001,2,,":           "list.csv:3: contradicts line 2",
		"b,WH001,1,03/04/2030,": "--dates",
		`b,WH001,"1,234",,`:     "--decimal",
		"b,WH001,1,,2029-01-31": "list.csv:3: effectiveTo: must be after",
	} {
		require.Contains(t, importText(t, 1, good+row+"\n"), want)
	}
	s.Do("GET /v1/pricing/product/a", "").Is(404)
}
