package table_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/infra/table"
)

func TestTotalsAreLeftOutAndOtherRowsAreNot(t *testing.T) {
	const (
		sales  = "week,price,units\nw1,2,40\nw2,3,30\nw3,4,20\n"
		prices = "item,price\na,1\nb,2\nc,4\n"
	)
	columns := []table.Column{{Name: "item"}, {Name: "price"}, {Name: "units"}}
	for _, c := range []struct {
		content string
		rows    int
		notice  string
	}{
		{sales + "Total,9,90\n", 3, "leaving out line 5"},
		{sales + "Grand total:,,91\nAverage,3,30\n", 3, "leaving out 2 lines (5, 6)"},
		{sales + "Jan Total,3,90\nw5,5,10\nFeb Total,5,10\n", 4, "leaving out 2 lines (5, 7)"},
		{sales + "Yhteensä,9,90\n", 3, "leaving out line 5"},
		{sales + ",3,90\n", 3, "leaving out line 5"},
		{"price,units\n2,40\n3,30\n4,20\n9,90\n", 3, "leaving out line 5"},
		{"week;price;units\nw1;2,5;40\nw2;3;30\nSumme;5,5;70\n", 2, "leaving out line 4"},
		{prices + "TOTAL,$7.10\n", 3, "leaving out line 5"},
		{prices + "d,8\ne,16\nset,31\n", 6, "line 7 is read, though it holds the sum"},
		{prices + "Total,5\nd,3\n", 5, ""},
		{prices + "Total care,5\n", 4, ""},
		{prices + "set,7\n", 4, ""},
		{"item,price\nTotal,5\n", 1, ""},
	} {
		rows, err := table.Open(save(t, c.content), columns, table.Options{})
		require.NoError(t, err)
		assert.Equal(t, c.rows, rows.Len(), c.content)
		notices := strings.TrimPrefix(strings.Join(rows.Notices(), ""), "not using the columns week")
		assert.Contains(t, notices, c.notice, c.content)
		assert.Equal(t, c.notice == "", notices == "", c.content)
	}
}
