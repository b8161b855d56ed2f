package table_test

import (
	"archive/zip"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/ratecard/ratecard/infra/table"
)

// newWorkbook has a title, the header in B3:D3 and the price 1 for P in row 4.
func newWorkbook(t *testing.T) *excelize.File {
	f := excelize.NewFile()
	require.NoError(t, f.SetCellStr("Sheet1", "A1", "Winter prices"))
	require.NoError(t, f.SetSheetRow("Sheet1", "B3", &[]string{"Product ID", "Base Price", "Effective From"}))
	require.NoError(t, f.SetSheetRow("Sheet1", "B4", &[]string{"P", "1"}))
	return f
}

func saved(t *testing.T, f *excelize.File) string {
	content, err := f.WriteToBuffer()
	require.NoError(t, err)
	return content.String()
}

// withNumber returns a workbook in which a cell stores a number in a format.
func withNumber(t *testing.T, cell, raw, format string) string {
	f := newWorkbook(t)
	style, err := f.NewStyle(&excelize.Style{CustomNumFmt: &format})
	require.NoError(t, err)
	require.NoError(t, f.SetCellDefault("Sheet1", cell, raw))
	require.NoError(t, f.SetCellStyle("Sheet1", cell, cell, style))
	return saved(t, f)
}

func TestStoredNumbers(t *testing.T) {
	for _, c := range []struct{ cell, raw, format, want string }{
		{"C4", "19.989999999999998", "General", "P|19.99|"},
		{"C4", "-0.30000000000000004", "0.0", "P|-0.3|"},
		{"C4", "999.99999999999989", "0.00 DKK", "P|1000|"},
		{"C4", "7.0000000000000007E-2", "0.00E+00", "P|0.07|"},
		{"C4", "1234.567", `[Red]#,##0.00\ "dh"`, "P|1234.567|"},
		{"C4", "18.605", "General", "P|18.605|"},
		{"C4", "42", "0000", "P|42|"},
		{"B4", "42", "00000", "00042|1|"},
		{"B4", "12345", `"SKU"\-000\-0000`, "SKU-001-2345|1|"},
		{"B4", "1.234567890123E+12", "General", "1234567890123|1|"},
		{"D4", "47498", "dd/mm/yyyy", "P|1|2030-01-15"},
		{"D4", "47498", "m/d/yy h:mm:ss.000", "P|1|2030-01-15T00:00:00Z"},
		{"D4", "47498.416666666664", "[$-409]mmm d, yyyy;@", "P|1|2030-01-15T10:00:00Z"},
	} {
		assert.Equal(t, []string{c.want}, accepted(t, withNumber(t, c.cell, c.raw, c.format), table.Options{}), c.format)
	}
	for _, c := range []struct{ cell, raw, format, want string }{
		{"B4", "1234570000000", "0.00E+00", `4: productId: "1234570000000" is a number that a spreadsheet has shortened`},
		{"B4", "1.23456789012345E+17", "0", `4: productId: "123456789012345000" is a number that a spreadsheet has shortened`},
		{"D4", "47498", "General", "format the column as dates"},
	} {
		assert.Contains(t, refusal(t, withNumber(t, c.cell, c.raw, c.format), table.Options{}), c.want)
	}
}

func TestIDsAreAsTheyShow(t *testing.T) {
	for _, c := range []struct{ raw, format, want string }{
		{"1.1", "0.00", "1.10"}, {"1.1", "General", "1.1"}, {"1.5", "000.0#", "001.5"}, {"7", `"A-"0`, "A-7"}, {"12345", "#,##0", "12345"},
		{"0.1", "0%", "10%"}, {"46082", "d-mmm", "1-Mar"}, {"46082", `[$-409]mm\/yy;@`, "03/26"}, {"1.1", "@", "1.1"},
	} {
		prices, err := table.Open(save(t, withNumber(t, "B4", c.raw, c.format)), priceColumns, table.Options{})
		require.NoError(t, err)
		assert.Equal(t, c.want, slices.Collect(prices.Rows())[0].ID("productId"), c.format)
	}
}

func TestAFormatSaysWhatAnAmountIs(t *testing.T) {
	assert.Equal(t, "20", amountIn(t, "EUR", withNumber(t, "C4", "20", `#,##0.00\ [$€-407]`), table.Options{}))
	assert.Equal(t, "15000", amountIn(t, "IDR", withNumber(t, "C4", "15000", `"Rp"#,##0`), table.Options{}))
	assert.Contains(t, amountIn(t, "USD", withNumber(t, "C4", "20", `_("€"* #,##0.00_)`), table.Options{}), "is in €, but must be in USD")
	assert.Contains(t, amountIn(t, "IDR", withNumber(t, "C4", "15", "0.000"), table.Options{}), "shows as 15.000 but holds 15 IDR")
}

func TestASheetThatIsPassedOverIsNamed(t *testing.T) {
	f := newWorkbook(t)
	for _, name := range []string{"Garden", "Old", "Empty"} {
		_, err := f.NewSheet(name)
		require.NoError(t, err)
	}
	require.NoError(t, f.SetSheetRow("Garden", "A1", &[]string{"item", "Price (USD)"}))
	require.NoError(t, f.SetSheetRow("Old", "A1", &[]string{"item", "basePrice"}))
	require.NoError(t, f.SetSheetVisible("Old", false))
	for sheet, want := range map[string][]string{"": {`reading only the sheet "Sheet1", not "Garden", "Old"; choose another with --sheet NAME`}, "Sheet1": nil} {
		prices, err := table.Open(save(t, saved(t, f)), priceColumns, table.Options{Sheet: sheet})
		require.NoError(t, err)
		assert.Equal(t, want, prices.Notices())
	}
}

func TestBothDateSystems(t *testing.T) {
	for _, is1904 := range []bool{false, true} {
		f := newWorkbook(t)
		require.NoError(t, f.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &is1904}))
		require.NoError(t, f.SetCellValue("Sheet1", "D4", time.Date(2030, time.January, 15, 9, 30, 0, 0, time.UTC)))
		assert.Equal(t, []string{"P|1|2030-01-15T09:30:00Z"}, accepted(t, saved(t, f), table.Options{}))
	}
}

func TestChoosingTheSheet(t *testing.T) {
	f := newWorkbook(t)
	_, err := f.NewSheet("Summer")
	require.NoError(t, err)
	assert.Equal(t, []string{"P|1|"}, accepted(t, saved(t, f), table.Options{}))

	require.NoError(t, f.SetSheetRow("Summer", "A1", &[]string{"item", "basePrice"}))
	require.NoError(t, f.SetSheetRow("Summer", "A2", &[]string{"Thé & <b>", "2,5"}))
	assert.Equal(t, `has these columns on the sheets "Sheet1", "Summer"; choose one with --sheet NAME`, refusal(t, saved(t, f), table.Options{}))
	assert.Equal(t, `has no sheet "Fall"; --sheet may be "Sheet1", "Summer"`, refusal(t, saved(t, f), table.Options{Sheet: "Fall"}))

	require.NoError(t, f.SetSheetVisible("Summer", false))
	assert.Equal(t, []string{"P|1|"}, accepted(t, saved(t, f), table.Options{}))
	assert.Equal(t, []string{"Thé & <b>|2.5|"}, accepted(t, saved(t, f), table.Options{Sheet: "summer"}))
}

const headerRow = `<sheetData><row><c t="str"><v>item</v></c><c t="str"><v>basePrice</v></c><c t="str"><v>effectiveFrom</v></c></row>`

// withSheet returns a workbook whose sheet is the given XML.
func withSheet(t testing.TB, sheet string) string {
	var out strings.Builder
	archive := zip.NewWriter(&out)
	for name, content := range map[string]string{
		"_rels/.rels":                `<Relationships><Relationship Type="x/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Target="/xl/one.xml"/></Relationships>`,
		"xl/workbook.xml":            `<workbook><sheets><sheet name="One" r:id="a"/></sheets></workbook>`,
		"xl/one.xml":                 sheet,
	} {
		part, err := archive.Create(name)
		require.NoError(t, err)
		_, err = io.WriteString(part, content)
		require.NoError(t, err)
	}
	require.NoError(t, archive.Close())
	return out.String()
}

const oddRows = `<row r="2"/><!-- <row> --><x:row r = '7'>
	<x:c t='inlineStr'><x:is><r><t xml:space="preserve">A&#233; </t></r> <r><t><![CDATA[<&amp;>]]>_x0021_</t></r><rPh><t>no</t></rPh></x:is></x:c>
	<c r="B7"><f>1+1</f><v>2</v></c><c t="d"><v>2030-01-15T09:30:00</v></c><c r="XFD7" s="9" />
</x:row></sheetData>`

func TestSheetsOfOtherWriters(t *testing.T) {
	assert.Equal(t, []string{"Aé <&amp;>!|2|2030-01-15T09:30:00Z"}, accepted(t, withSheet(t, headerRow+oddRows), table.Options{}))
	for rest, want := range map[string]string{
		`<c><f>1+1</f></c></row></sheetData>`:           "9: basePrice: is a formula without a result",
		`<c t="e"><v>#DIV/0!</v></c></row></sheetData>`: `9: basePrice: holds the spreadsheet error "#DIV/0!"`,
		`<c t="s"><v>5</v></c></row></sheetData>`:       "refers to a text that is not there",
		`<c><v>1</v></c></row>`:                         "a part is cut short",
	} {
		assert.Contains(t, refusal(t, withSheet(t, headerRow+`<row r="9"><c><v>1</v></c>`+rest), table.Options{}), want)
	}
}

func FuzzSheet(f *testing.F) {
	f.Add(oddRows)
	f.Fuzz(func(t *testing.T, rows string) { readPrices(t, withSheet(t, headerRow+rows), table.Options{}) })
}
