package table_test

import (
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/ratecard/ratecard/infra/table"
	"github.com/ratecard/ratecard/shared/fault"
)

const (
	header = "productId,basePrice,effectiveFrom\n"
	clean  = header + "Café,1234.50,2030-01-15\nP2,18.605,\n"
)

func encode(t *testing.T, to encoding.Encoding, text string) string {
	encoded, err := to.NewEncoder().String(text)
	require.NoError(t, err)
	return encoded
}

func TestASavedFileReadsAsTheCleanOne(t *testing.T) {
	german := "productId;basePrice;effectiveFrom\r\nCafé;1.234,50;15.01.2030\r\nP2;18,605;\r\n"
	for name, content := range map[string]string{
		"clean":           clean,
		"byte-order mark": "\ufeff" + clean,
		"Unicode text":    encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), strings.ReplaceAll(clean, ",", "\t")),
		"UTF-16BE":        encode(t, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), clean),
		"bare UTF-16LE":   encode(t, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), clean),
		"bare UTF-16BE":   encode(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
		"German Excel":    encode(t, charmap.Windows1252, german),
		"sep line":        "sep=;\r\n" + german,
		"CR":              strings.ReplaceAll(clean, "\n", "\r"),
		"title":           "Prices, 5\" nails; winter\nItem,all\n\n" + clean,
		"empty rows":      strings.ReplaceAll(clean, "\n", ",,\n\n , ,\n"),
		"outer spaces":    " productId , basePrice,effectiveFrom \n Café\u00a0, \"1,234.50\", 2030-01-15 \nP2, 18.605 , ",
		"other headers":   "Notes,EFFECTIVE_FROM,Base Price,item\nx,1/15/2030,1234.50,Café\n,,18.605,P2\n",
		"short row":       strings.TrimSuffix(clean, ",\n"),
	} {
		t.Run(name, func(t *testing.T) {
			assert.Equal(t, []string{"Café|1234.50|2030-01-15", "P2|18.605|"}, accepted(t, content, table.Options{}))
		})
	}
}

func TestNoBreakSpacesReadAsSpaces(t *testing.T) {
	assert.Equal(t, []string{"Green tea|1|"}, accepted(t, header+"Green\u00a0tea,1,", table.Options{}))
}

func TestAFeedWithTabsNeedsNoQuotationMarks(t *testing.T) {
	assert.Equal(t, []string{`5" nail|1|`, "a\tb|2|"}, accepted(t, "item\tbasePrice\n5\" nail\t1\n\"a\tb\"\t2\n", table.Options{}))
	assert.Contains(t, refusal(t, "item\tbasePrice\n\"nail\t1\nb\t2\n", table.Options{}), "2: has a stray or unclosed quotation mark")
}

func TestATableAboveTheHeaderIsNamed(t *testing.T) {
	prices, err := table.Open(save(t, "item,basePrice\nP0,1\n"+clean), priceColumns, table.Options{})
	require.NoError(t, err)
	assert.Equal(t, []string{"line 3 is taken for the header, so the table from line 1 is not read"}, prices.Notices())
}

func TestRefusalsNameThePlace(t *testing.T) {
	for _, c := range []struct{ content, want string }{
		{"\n", "is empty; it needs a header such as productId,basePrice,effectiveFrom"},
		{"Title\nproductId;Base Prise\n", `2: basePrice: the header lacks this column; if it is "Base Prise", rename that`},
		{"productId,Base price (EUR)\n", `1: basePrice: the header lacks this column; if it is "Base price (EUR)"`},
		{"productId,Old base price,New base price\n", `if it is "Old base price" or "New base price"`},
		{header + "P1,$1,\nP2,€1,\n", `3: basePrice: "€1" is in €, but earlier rows are in $`},
		{"productId,basePrice,Item\n", `1: productId: is both column 1 ("productId") and column 3 ("Item")`},
		{"sep=;\ritem;basePrice\r\r\"a\r\nb\";1\r;2\r", "6: productId: must not be empty"},
		{header + "P1,n/a,\n", `2: basePrice: "n/a" is not a number`},
		{header + "#N/A,1,\n", `2: productId: holds the spreadsheet error "#N/A"`},
		{header + "1.23457E+12,1,\n", `2: productId: "1.23457E+12" is a number that a spreadsheet has shortened`},
		{header + "P1,1,234.50,\n", "2: has 4 cells but the header has 3"},
		{header + "P1,12,5,\n", "2: has 4 cells but the header has 3"},
		{header + "Tea, green,1,2030-01-15\n", "2: has 4 cells but the header has 3"},
		{header + "P1,1,\n\"P2,2,\nP3,3,\n", "3: has a stray or unclosed quotation mark"},
		{clean + "Th\xe9,1,\n", `4: productId: "Th\xe9" is damaged or in another encoding`},
		{"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "is an xls workbook"},
		{"PK\x03\x04", "is not a readable xlsx workbook"},
	} {
		assert.Contains(t, refusal(t, c.content, table.Options{}), c.want)
	}
}

func TestAnotherCodePageNeedsItsName(t *testing.T) {
	for id, page := range map[string]*charmap.Charmap{"Молоко": charmap.Windows1251, "Masło": charmap.Windows1250} {
		content := encode(t, page, header+id+",1,\n")
		assert.Regexp(t, "^2: productId: .* --encoding NAME", refusal(t, content, table.Options{}))
		name := strings.ReplaceAll(page.String(), " ", "-")
		assert.Equal(t, []string{id + "|1|"}, accepted(t, content, table.Options{Encoding: name}))
	}
}

func TestOptionsAreChecked(t *testing.T) {
	for want, o := range map[string]table.Options{
		"--decimal": {Decimal: "dot"}, "--dates": {Dates: "ymd"}, "--encoding": {Encoding: "x"}, "--sheet": {Sheet: "Prices"},
	} {
		_, err := table.Open(save(t, clean), priceColumns, o)
		require.ErrorIs(t, err, fault.InvalidRequest)
		require.ErrorContains(t, err, want)
	}
	_, err := table.Open(filepath.Join(t.TempDir(), "none"), priceColumns, table.Options{})
	require.ErrorIs(t, err, fs.ErrNotExist)
}

func TestCallersReportIntoTheSameList(t *testing.T) {
	path := save(t, "item,Notes,basePrice,\n"+strings.Repeat("P1,,1,\n", 2*fault.MaxFields))
	prices, err := table.Open(path, priceColumns, table.Options{})
	require.NoError(t, err)
	assert.Equal(t, []string{"not using the columns Notes"}, prices.Notices())
	require.NoError(t, prices.Err())
	for row := range prices.Rows() {
		assert.True(t, row.Has("basePrice"))
		assert.False(t, row.Has("effectiveFrom"))
		row.Failf("basePrice", "must be above %d", 1)
		row.Failf("basePrice", "must be above %d", 1)
	}
	faults := faultsOf(t, path, prices.Err())
	require.Len(t, faults, fault.MaxFields)
	assert.Equal(t, []string{"2: basePrice: must be above 1", "3: basePrice: must be above 1"}, faults[:2])
}

func FuzzCSV(f *testing.F) {
	f.Add(clean)
	f.Add("sep=;\ritem;basePrice;effectiveFrom\r'=1;(1.234,5 €);Jan 15, 2030 9:30 PM +01\r")
	f.Fuzz(func(t *testing.T, content string) { readPrices(t, content, table.Options{}) })
}
