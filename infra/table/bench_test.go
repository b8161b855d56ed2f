package table_test

import (
	"errors"
	"fmt"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/ratecard/ratecard/infra/table"
)

const million = 1_000_000

var sevenColumns = []table.Column{
	{Name: "productId"}, {Name: "sku"}, {Name: "warehouseId"}, {Name: "basePrice"}, {Name: "currency"}, {Name: "effectiveFrom"}, {Name: "effectiveTo"},
}

func BenchmarkMillionRows(b *testing.B) {
	b.Run("clean", func(b *testing.B) {
		readMillion(b, millionLines(b, ",", "P-%07d,SKU-%[1]d,WH-1,%[1]d.99,EUR,2030-01-15T09:30:00Z,2031-01-15\n"))
	})
	b.Run("german", func(b *testing.B) {
		readMillion(b, millionLines(b, ";", "P-%07d;SKU-%[1]d;K\xf6ln;%[1]d,99;EUR;15.01.2030 09:30;15.01.2031\r\n"))
	})
	b.Run("xlsx", func(b *testing.B) { readMillion(b, millionSheetRows(b)) })
	b.Run("excelize-rows", func(b *testing.B) { readWithExcelize(b, millionSheetRows(b), false) })
	b.Run("excelize-cells", func(b *testing.B) { readWithExcelize(b, millionSheetRows(b), true) })
}

func millionLines(b *testing.B, delimiter, format string) string {
	var out strings.Builder
	for _, column := range sevenColumns {
		out.WriteString(column.Name + delimiter)
	}
	out.WriteString("\n")
	for i := range million {
		fmt.Fprintf(&out, format, i)
	}
	return save(b, out.String())
}

func millionSheetRows(b *testing.B) string {
	f := excelize.NewFile()
	defer f.Close()
	date, err := f.NewStyle(&excelize.Style{NumFmt: 14})
	require.NoError(b, err)
	sheet, err := f.NewStreamWriter("Sheet1")
	require.NoError(b, err)
	require.NoError(b, sheet.SetRow("A1", []any{"productId", "sku", "warehouseId", "basePrice", "currency", "effectiveFrom", "effectiveTo"}))
	for i := range million {
		id, day := strconv.Itoa(i), excelize.Cell{StyleID: date, Value: 47498}
		require.NoError(b, sheet.SetRow("A"+strconv.Itoa(i+2), []any{"P-" + id, "SKU-" + id, "WH-1", 19.99, "EUR", day, day}))
	}
	require.NoError(b, sheet.Flush())
	content, err := f.WriteToBuffer()
	require.NoError(b, err)
	return save(b, content.String())
}

func readMillion(b *testing.B, path string) {
	for b.Loop() {
		prices, err := table.Open(path, sevenColumns, table.Options{})
		require.NoError(b, err)
		for row := range prices.Rows() {
			for _, column := range []string{"productId", "sku", "warehouseId", "currency"} {
				row.Text(column)
			}
			row.Decimal("basePrice")
			row.Time("effectiveFrom")
			row.Time("effectiveTo")
		}
		require.NoError(b, prices.Err())
		reportHeld(b)
		require.Equal(b, million, prices.Len())
	}
}

// readWithExcelize keeps no values. Its row iterator gives only texts, so each cell's format is asked for by itself.
func readWithExcelize(b *testing.B, path string, withFormats bool) {
	for b.Loop() {
		f, err := excelize.OpenFile(path, excelize.Options{RawCellValue: true})
		require.NoError(b, err)
		rows, err := f.Rows("Sheet1")
		require.NoError(b, err)
		line := 0
		for rows.Next() {
			line++
			cells, err := rows.Columns(excelize.Options{RawCellValue: true})
			for column := 1; withFormats && column <= len(cells) && err == nil; column++ {
				name, _ := excelize.CoordinatesToCellName(column, line)
				_, err = f.GetCellStyle("Sheet1", name)
			}
			require.NoError(b, err)
		}
		reportHeld(b)
		require.Equal(b, million+1, line)
		require.NoError(b, errors.Join(rows.Close(), f.Close()))
	}
}

// reportHeld reports the memory that is still in use.
func reportHeld(b *testing.B) {
	var m runtime.MemStats
	b.StopTimer()
	runtime.GC()
	runtime.GC() // the first only empties the pools
	runtime.ReadMemStats(&m)
	b.StartTimer()
	b.ReportMetric(float64(m.HeapAlloc>>20), "MiB-held")
}
