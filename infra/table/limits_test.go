package table_test

import (
	"archive/zip"
	"os"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/infra/table"
)

// refusedCheaply checks that Open refuses a file having allocated under 128 MiB in all.
func refusedCheaply(t *testing.T, path, want string) {
	t.Helper()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := table.Open(path, priceColumns, table.Options{})
	runtime.ReadMemStats(&after)
	require.ErrorContains(t, err, want)
	assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(128<<20))
}

// declaring returns an archive of empty parts that each claim a size.
func declaring(t *testing.T, parts int, size uint64) string {
	var out strings.Builder
	archive := zip.NewWriter(&out)
	for i := range parts {
		_, err := archive.CreateRaw(&zip.FileHeader{Name: strconv.Itoa(i), UncompressedSize64: size})
		require.NoError(t, err)
	}
	require.NoError(t, archive.Close())
	return out.String()
}

func TestSizeLimits(t *testing.T) {
	large := save(t, clean)
	require.NoError(t, os.Truncate(large, table.MaxBytes+1))
	refusedCheaply(t, large, "holds more than 256 MiB")
	refusedCheaply(t, save(t, declaring(t, 2, table.MaxUnzippedBytes/2+1)), "unzips to more than 512 MiB")
	refusedCheaply(t, save(t, declaring(t, 10_001, 0)), "has more than 10000 parts")
	refusedCheaply(t, save(t, withSheet(t, headerRow+"<row><c><v>"+strings.Repeat("1", 2<<20))), "has a cell of more than 1 MiB")
	refusedCheaply(t, save(t, header+`"`+strings.Repeat("P1,1,\n", 1<<20)), ":2: starts a row of more than 1 MiB")
}

func TestColumnLimit(t *testing.T) {
	wide := func(columns int) string { return "item,basePrice" + strings.Repeat(",x", columns-2) + "\nP,1" }
	assert.Equal(t, []string{"P|1|"}, accepted(t, wide(table.MaxColumns), table.Options{}))
	assert.Contains(t, refusal(t, header+wide(table.MaxColumns+1), table.Options{}), "2: has more than 256 columns")
	assert.Equal(t, "2: has more than 256 columns", refusal(t, "A title\n"+wide(table.MaxColumns+1), table.Options{}))
	sheet := withSheet(t, headerRow+`<row><c r="IW2"><v>1</v></c></row></sheetData>`)
	assert.Equal(t, "2: has more than 256 columns", refusal(t, sheet, table.Options{}))
}

func TestRowLimit(t *testing.T) {
	content := header + strings.Repeat(",\n", table.MaxRows-1) + "P,1\n"
	assert.Equal(t, []string{"P|1|"}, accepted(t, content, table.Options{}))
	assert.Equal(t, "2000002: is past the limit of 2000000 rows; split the file", refusal(t, content+"P,1\n", table.Options{}))
}
