package table_test

import (
	"io"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/infra/table"
	"github.com/ratecard/ratecard/shared/money"
)

func TestWriterKeepsTextAsText(t *testing.T) {
	var out strings.Builder
	w := table.NewWriter(&out, "productId", "basePrice", "effectiveFrom")
	from := time.Date(2030, time.January, 15, 9, 30, 0, 0, time.UTC)
	require.NoError(t, w.Write(table.TextCell("=SUM(A1,A2)"), table.NumberCell(money.MustParse("-1.50")), table.TimeCell(from)))
	require.NoError(t, w.Write(table.TextCell("'tis"), table.NumberCell(money.Int(2)), table.TimeCell(time.Time{})))
	require.EqualError(t, w.Write(table.TextCell("P3")), "a row of 1 cells does not fit a header of 3")
	require.NoError(t, w.Flush())
	assert.Equal(t, header+"\"'=SUM(A1,A2)\",-1.50,2030-01-15T09:30:00Z\n'tis,2,\n", out.String())
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	from := time.Date(2030, time.January, 15, 9, 30, 0, 5, time.FixedZone("", 3600))
	for _, id := range []string{
		"=1", "+1", "-1", "@a", "\ta", "\ra", "\t", "'", "'a", "'=1", "''-1", "007", "a\u00a0b", "a\nb", `5" nail; boxed, é`, "1.23457E+12", "#N/A",
		"a\ufffdb", " a", "a ", "a\u200b",
	} {
		var out strings.Builder
		w := table.NewWriter(&out, "productId", "basePrice", "effectiveFrom")
		require.NoError(t, w.Write(table.TextCell(id), table.NumberCell(money.MustParse("18.605")), table.TimeCell(from)))
		require.NoError(t, w.Flush())
		assert.Equal(t, []string{id + "|18.605|2030-01-15T08:30:00.000000005Z"}, accepted(t, out.String(), table.Options{}))
	}
}

func TestFlushReturnsAFailedWrite(t *testing.T) {
	reader, writer := io.Pipe()
	require.NoError(t, reader.Close())
	require.ErrorIs(t, table.NewWriter(writer, "productId").Flush(), io.ErrClosedPipe)
}
