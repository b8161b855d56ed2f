package bookfiles_test

import (
	"encoding/base64"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/ratecard/ratecard/functions/internal/core/bookfiles"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/fault"
)

const keys = "keys: [{name: postcode, match: prefix}, {name: kg, match: up_to}]"

func parse(file, content, more string) (book.Book, error) {
	return bookfiles.Codec.Parse(book.Files{"book.yaml": fmt.Sprintf("tables:\n  t: {%s, file: %s%s}", keys, file, more), file: content})
}

func TestAFileBecomesPlainCSV(t *testing.T) {
	const plain = "postcode,kg,price\n01,2.5,1200.5\n,30,7\n"
	for content, more := range map[string]string{
		plain: "",
		"\ufeffPostcode;KG;Price\r\n01;2,5;1.200,50\r\n;30;7,00\r\n":                "",
		"Our prices\n\nPostcode,Kg,Price (EUR)\n01,2.5,\"€1,200.50\"\n,,\n,30,€7\n": "",
		"postcode\tkg\tprice\n01\t2,500\t1200,500\n\t30\t7\n":                       ", decimal: comma",
	} {
		b, err := parse("t.csv", content, more)
		require.NoError(t, err, content)
		require.Equal(t, plain, b.Tables["t"].CSV, content)
	}
}

func TestAWorkbookIsReadAsItShows(t *testing.T) {
	f := excelize.NewFile()
	_, err := f.NewSheet("Rates")
	require.NoError(t, err)
	require.NoError(t, f.SetSheetRow("Rates", "A1", &[]string{"Postcode", "kg", "Base Price"}))
	require.NoError(t, f.SetSheetRow("Rates", "A2", &[]float64{1067, 2, 0.30000000000000004}))
	padded, err := f.NewStyle(&excelize.Style{CustomNumFmt: new("00000")})
	require.NoError(t, err)
	require.NoError(t, f.SetCellStyle("Rates", "A2", "A2", padded))
	saved, err := f.WriteToBuffer()
	require.NoError(t, err)
	for _, content := range []string{saved.String(), base64.StdEncoding.EncodeToString(saved.Bytes())} {
		b, err := parse("t.xlsx", content, ", sheet: Rates")
		require.NoError(t, err)
		require.Equal(t, "postcode,kg,base_price\n01067,2,0.3\n", b.Tables["t"].CSV)
	}
}

func TestFaultsNameTheFileAndItsLine(t *testing.T) {
	for content, want := range map[string]string{
		"postcode,kg,price\n1,2,3\n\n1,2.0,4\n": `^t.csv:4: tables.t: has the same keys as row 1`,
		"postcode,kilos,price\n1,2,3\n":         `^t.csv:1: kg: the header lacks this column`,
		"postcode;kg;price\n1;2;1.200\n":        `^t.csv:2: .*decimal: `,
		"postcode,kg,price\n1,2,Rp 15.000\n":    `^t.csv:2: .*may be 15.000 or 15000`,
		"postcode,kg,price\n1,1.000,\"1,5\"\n":  `^t.csv:2: kg: .*decimal: `,
		"postcode,kg,price\n1,2,3\n2,heavy,3\n": `kg cannot match by up_to.*heavy`,
		"postcode,kg,price,Price\n1,2,3,4\n":    `^t.csv:1: .*rename one`,
	} {
		_, err := parse("t.csv", content, "")
		require.ErrorIs(t, err, fault.InvalidBook, content)
		require.Regexp(t, want, err)
	}
	_, err := bookfiles.Codec.Parse(book.Files{"book.yaml": "tables: {t: {" + keys + ", file: ../t.csv}}"})
	require.ErrorContains(t, err, "the book's folder has no .csv, .tsv or .xlsx file")
}

func TestAnExportKeepsTextsAsTexts(t *testing.T) {
	b, err := bookfiles.Codec.Parse(book.Files{"book.yaml": `tables: {t: {keys: [{name: code}], csv: "code,note,price\n007,=1+1,-2.5\nx,\"a, b\",1000\n"}}`})
	require.NoError(t, err)
	files, err := bookfiles.Codec.Render(b)
	require.NoError(t, err)
	require.Contains(t, files["tables/t.csv"], "'=1+1")
	again, err := bookfiles.Codec.Parse(files)
	require.NoError(t, err)
	require.Empty(t, book.Diff(b, again))
}

func TestKeysThatLookMergedAreWarnedOf(t *testing.T) {
	for rows, want := range map[string]int{"1,1,0.066\n,5,0.125\n2,1,20\n,9,30\n": 1, "1,1,2\n2,1,20\n,5,3\n,9,30\n": 0} {
		_, warnings, err := bookfiles.Codec.Check(book.Files{"book.yaml": "tables: {t: {" + keys + ", file: t.csv}}", "t.csv": "postcode,kg,price\n" + rows})
		require.NoError(t, err)
		require.Len(t, warnings, want, rows)
	}
}
