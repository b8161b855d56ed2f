package cli_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"github.com/tidwall/gjson"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/shared/calendar"
)

// imported returns the active prices but the demo's, in order, as "product|sku|warehouse|price currency|from|to". A start of now is left empty.
func imported(s *apitest.Server) (prices []string) {
	for _, p := range gjson.Get(s.Do("GET /v1/pricing/base-prices?status=active&limit=200", "").Is(200).Body, "data").Array() {
		if !strings.HasPrefix(p.Get("productId").Str, "prod_") {
			from := strings.TrimPrefix(p.Get("effectiveFrom").Str, apitest.Start.Format(time.RFC3339))
			line := fmt.Sprintf("%s|%s|%s|%s %s|%s|%s", p.Get("productId"), p.Get("sku"), p.Get("warehouseId"), p.Get("basePrice").Raw, p.Get("currency"), from, p.Get("effectiveTo"))
			prices = append(prices, strings.TrimRight(line, "|"))
		}
	}
	slices.Sort(prices)
	return prices
}

const (
	wooCommerce = `ID,Type,SKU,Name,"Date sale price starts","Date sale price ends","Sale price","Regular price",Parent
1,simple,cup,Cup,,,8,10,
2,variable,tee,Tee,,,,99,
3,variation,tee-s,Tee S,"2030-03-01 0:00:00","2030-03-10 23:59:59",15,20,tee
4,variation,,Tee L,"2030-04-01 0:00:00","2030-04-02 23:59:59",16,22,id:2
5,"simple, virtual",,Song,2029-01-01,2029-01-31,1,2,
6,simple,soon,Unpriced,,,,,
`
	prestaShop = "Product ID;Image;Name;Reference;Category;Price (tax excl.);Price (tax incl.);Quantity\n7;x.jpg;Mug;m-7;Home;8.403361;10.00;3\n"
	merchant   = "id\ttitle\tprice\tsale_price\tsale_price_effective_date\titem_group_id\n" +
		"n-5\t5\" nail\t4.00 USD\t3.00 USD\t2030-05-01T08:00-0500/2030-05-10T20:00-0500\tnail\nsaw\tSaw\t9.50 USD\t\t\t\n"
)

func TestListsImportAsPeopleAndShopsWriteThem(t *testing.T) {
	for name, c := range map[string]struct {
		file, flags string
		prices      []string
		says        []string
	}{
		"a code beside the price": {"product,price\ncup,4.00 USD\nmug,EUR 5\n", "", []string{"cup|||4.00 USD", "mug|||5.00 EUR"}, nil},
		"a code in the header":    {"product,Price (EUR)\ncup,4\n", "", []string{"cup|||4.00 EUR"}, nil},
		"a currency for the rest": {"product,currency,price\ncup,,4\nmug,JPY,¥500\n", "--currency usd", []string{"cup|||4.00 USD", "mug|||500 JPY"}, nil},
		"a warehouse":             {"product,Unit price\ncup,€4\n", "--warehouse WH_DE", []string{"cup||WH_DE|4.00 EUR"}, nil},
		"thousands":               {"product,currency,price\nnasi,IDR,Rp 15.000\n", "--decimal comma", []string{"nasi|||15000 IDR"}, nil},
		"three decimals":          {"product,warehouse,price\ndates,WH_KW,15.000\n", "", []string{"dates||WH_KW|15.000 KWD"}, nil},
		"chosen columns": {
			"Code,Cost,Retail,Start\ncup,4,10,soon\n", "--column product=code --column price=Retail --column from= --currency USD", []string{"cup|||10.00 USD"}, nil,
		},
		"one of two currencies": {"product,Price ($),Price (€)\ncup,4,5\n", "--column price=price(€) --currency EUR", []string{"cup|||5.00 EUR"}, nil},
		"a cost beside the price": {
			"product,price,Cost price\ncup,10,4\n", "--currency USD", []string{"cup|||10.00 USD"}, []string{`the price is "price", not "Cost price"`},
		},
		"start and end": {
			"product,warehouse,price,Start date,End date\nsale,WH001,5,2030-03-01,2030-03-31\never,WH001,6,,9999-12-31\n", "",
			[]string{"ever||WH001|6.00 USD", "sale||WH001|5.00 USD|2030-03-01T06:00:00Z|2030-04-01T05:00:00Z"}, nil,
		},
		"a database's table": {
			"product_id,warehouse_id,base_price,status\na,WH001,1,active\nb,WH001,2,inactive\n", "", []string{"a||WH001|1.00 USD"}, []string{"leaving out line 3: the status is inactive"},
		},
		"a total": {"product,price\na,1\nb,2\nTotal,3\n", "--currency USD", []string{"a|||1.00 USD", "b|||2.00 USD"}, []string{"leaving out line 4: a Total"}},
		"WooCommerce": {
			wooCommerce, "--currency USD", []string{"1|cup||10.00 USD", "2|4||22.00 USD", "2|tee-s||20.00 USD", "5|||2.00 USD"},
			[]string{"reading a WooCommerce export", "not importing the sale price on 4 lines (2, 4, 5, 6)", "line 3: the product is priced by its variants", "line 7: there is no price"},
		},
		"WooCommerce by SKU": {"ID,SKU,Regular price,Parent\n3,tee-s,20,tee\n", "--currency USD --column product=SKU", []string{"tee-s|tee-s||20.00 USD"}, nil},
		"Shopify": {
			"Handle,Title,Option1 Value,Option2 Value,Variant SKU,Variant Price,Variant Compare At Price,Cost per item\n" +
				"hat,Hat,Default Title,,,9.00,12.00,3\ntee,Tee,Blue,XL,,20.00,,\ntee,,Red,S,'0042,18.00,,\ntee,,,,,,,\n", "--currency USD",
			[]string{"hat|||9.00 USD", "tee|0042||18.00 USD", "tee|Blue / XL||20.00 USD"}, []string{"line 5: there is no price"},
		},
		"Shopify's newer names": {"Title,URL handle,SKU,Price,Compare-at price,Price / Canada\nHat,hat,h-1,9,12,13\n", "--currency USD", []string{"hat|h-1||9.00 USD"}, nil},
		"Magento": {
			"sku,store_view_code,product_type,price,special_price,special_price_from_date,special_price_to_date\n" +
				"mat,,simple,14.000000,12.000000,3/20/30,4/1/30\nmat,fr,simple,13.000000,,,\nkit,,bundle,14,50,,\ntee,,configurable,,,,\n", "--warehouse WH001 --sale-prices",
			[]string{"mat|mat|WH001|12.00 USD|2030-03-20T05:00:00Z|2030-04-02T05:00:00Z", "mat|mat|WH001|14.00 USD"}, []string{"line 3: the row is for one store view", "2 lines (4, 5)"},
		},
		"PrestaShop where tax is added":    {prestaShop, "--warehouse WH001", []string{"7|m-7|WH001|8.40 USD"}, []string{"rounding the price on line 2"}},
		"PrestaShop where tax is included": {prestaShop, "--currency EUR", []string{"7|m-7||10.00 EUR"}, []string{`taking "Price (tax incl.)" on line 2`}},
		"PrestaShop's own import file": {
			"Product ID;Price tax excluded;Wholesale price;Discount percent;Reference #;Unit price;Warehouse\n7;5;3;5.5;c-7;20;0\n", "--currency EUR",
			[]string{"7|c-7||5.00 EUR"}, []string{"is without tax, but prices at WH_DE include it", "not importing the discount on line 2"},
		},
		"Google Merchant": {
			merchant, "--sale-prices", []string{"nail|n-5||3.00 USD|2030-05-01T13:00:00Z|2030-05-11T01:00:00Z", "nail|n-5||4.00 USD", "saw|saw||9.50 USD"}, nil,
		},
		"Google Merchant in Japan": {"id,title,price\nsaw,Saw,1100 JPY\n", "", []string{"saw|saw||1100 JPY"}, []string{"includes tax, but WH_JP adds tax"}},
	} {
		t.Run(name, func(t *testing.T) {
			s := priceServer(t)
			out := importText(t, 0, c.file, strings.Fields(c.flags)...)
			require.Equal(t, c.prices, imported(s))
			for _, notice := range c.says {
				require.Contains(t, out, notice)
			}
		})
	}
}

func TestAListThatLeavesDoubtImportsNothing(t *testing.T) {
	s := priceServer(t)
	for _, c := range []struct{ file, flags, want string }{
		{"product,currency,price\nnasi,IDR,15.000\ntea,USD,4.50\n", "", `list.csv:2: basePrice: "15.000" may be 15.000 or 15000`},
		{"product,warehouse,price\nkettle,WH001,€20.00\n", "", `"€20.00" is in €, but must be in USD`},
		{"product,price\nkettle,20 EUR\n", "--currency USD", "is in EUR, but must be in USD"},
		{"product,warehouse,Price (€)\nkettle,WH001,20\n", "", `is in € by its header "Price (€)"`},
		{"Product,Cost Price,Selling Price\ncup,4,10\n", "", `list.csv:1: basePrice: the file has several prices: "Cost Price", "Selling Price"; name`},
		{"product,Net price,Unit price\ncoffee,5,20\n", "", `several prices: "Net price", "Unit price"`},
		{"product,Price,Unit price\ncoffee,5,20\n", "", `several prices: "Price", "Unit price"`},
		{"product,Cost price\ncup,4\n", "", `if "Cost price" is what customers pay`},
		{"Code,price\ncup,4\n", "", `--column product=HEADER, of "Code", "price"`},
		{"product,price\ncup,4\n", "", "give --currency CODE or --warehouse ID"},
		{"product,price\ncup,4\n", "--warehouse WH002", `no warehouse "WH002"`},
		{"product,price\ncup,4\n", "--warehouse WH001 --currency EUR", "must be USD"},
		{"product,price\ncup,4\n", "--column sku=Code", `sku: the header has no column "Code"`},
		{"product,Price ($)\ncup,4\n", "--column price=Price(€)", `the header has no column "Price(€)"`},
		{"product,price\ncup,4\n", "--sale-prices", "needs an export"},
		{"product,price" + strings.Repeat(",x", 255) + "\ncup,4\n", "", "list.csv:1: has more than 256 columns"},
	} {
		require.Contains(t, importText(t, 1, c.file, strings.Fields(c.flags)...), c.want)
	}
	require.Contains(t, importText(t, 2, "", "--column", "colour=Red"), "the field must be product")
	require.Empty(t, imported(s))
}

func TestASaleIsChargedOnItsDays(t *testing.T) {
	s := priceServer(t)
	require.Contains(t, importText(t, 0, wooCommerce, "--warehouse", "WH001", "--sale-prices"), "line 6: the sale is over")
	charged := func(want ...string) {
		t.Helper()
		for i, item := range []string{"1", "2?sku=tee-s", "2?sku=4", "5"} {
			s.Do("GET /v1/pricing/product/"+item, "").Is(200, "data.pricing.basePrice", want[i])
		}
	}
	charged("8", "15", "22", "2")
	s.Wait(calendar.Day)
	require.Contains(t, importText(t, 0, wooCommerce, "--warehouse", "WH001", "--sale-prices"), "0 new, 0 changed")
	s.Wait(7 * calendar.Day)
	charged("8", "20", "22", "2")
	s.Wait(22 * calendar.Day)
	charged("8", "20", "16", "2")
	s.Wait(calendar.Day)
	charged("8", "20", "22", "2")
}

func TestAProductWithoutRoomRefusesTheWholeList(t *testing.T) {
	s := priceServer(t)
	skus := func(first, count int) string {
		var rows strings.Builder
		rows.WriteString("product,sku,warehouse,price\nother,,WH001,1\n")
		for i := range count {
			fmt.Fprintf(&rows, "p,%d,WH001,1\n", first+i)
		}
		return rows.String()
	}
	for _, dryRun := range []string{"--dry-run=true", "--dry-run=false"} {
		require.Contains(t, importText(t, 1, skus(0, 10_001), dryRun), "over 10000")
	}
	require.Empty(t, imported(s))
	require.Contains(t, importText(t, 0, skus(0, 7000)), "7001 new")
	require.Contains(t, importText(t, 1, skus(7000, 3001), "--dry-run"), "over 10000")
}

func TestAnyIDComesBackFromAnExport(t *testing.T) {
	s := priceServer(t)
	var prices []string
	for _, id := range []string{"a\ufffdb", " a", "a ", "a", "Total", "1.10", "=1 "} {
		prices = append(prices, fmt.Sprintf(`{"productId": "%s", "sku": "%[1]s", "warehouseId": "WH_KW", "basePrice": %d.25}`, id, len(prices)+1))
	}
	s.Do("POST /v1/pricing/base-prices", `{"prices": [`+strings.Join(prices, ",")+"]}").Is(201)
	for flag, start := range map[string]string{"--bom=false": "productId,", "--bom": "\ufeffproductId,"} {
		run(t, 0, "export prices out.csv", flag)
		require.True(t, strings.HasPrefix(read(t, "out.csv"), start), flag)
		require.Contains(t, run(t, 0, "import prices out.csv"), "0 new, 0 changed, 9 unchanged")
	}
}

func TestATotalIsNoObservation(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("sales.csv", []byte("week,price,units\n"+strings.Repeat("w,1,400\nw,2,100\nw,4,25\nw,5,16\n", 10)+"Total,120,5410\n"), 0o600))
	out := run(t, 0, "elasticity sales.csv --price price --demand units --json")
	require.Contains(t, out, "sales.csv: leaving out line 42: a Total")
	require.Contains(t, out, `"beta": -2,`)
}
