package fxrefresh_test

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/fxrefresh"
	"github.com/ratecard/ratecard/infra/testenv"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/money"
)

func TestTheProvidersRealFiles(t *testing.T) {
	newProvider(t, "RATECARD_FX_OXR_URL").says(string(testenv.Sample(t, "formats/oxr-latest.json")))
	w := newWorld(t, at(time.Date(2014, 10, 22, 21, 0, 0, 0, time.UTC)), open)
	w.ecb.says(string(testenv.Sample(t, "formats/eurofxref-daily.xml")))
	w.refresh("status", "failed").Is(200, "data.providers.1.status", "updated")
	w.rate("AED/AFN?amount=1000").Is(200, "data.converted", "15616", "data.via", "USD", "data.date", "2014-10-22")

	w.Options.Held.MoveTo(time.Date(2018, 6, 12, 0, 0, 0, 0, time.UTC))
	w.refresh("status", "updated").Is(200, "data.providers.1.status", "failed")
	w.rate("GBP/JPY?amount=100").Is(200, "data.converted", "14699", "data.provider", "ecb", "data.date", "2018-06-11")
	w.rate("AED/AFN?amount=1000").Is(409)
}

// ecbHistory returns the header, and a row for each day from the oldest.
func ecbHistory(t *testing.T) (header []string, rows [][]string) {
	data := testenv.Sample(t, "formats/eurofxref-hist.zip")
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	require.NoError(t, err)
	file, err := archive.Open("eurofxref-hist.csv")
	require.NoError(t, err)
	rows, err = csv.NewReader(file).ReadAll()
	require.NoError(t, err)
	slices.Reverse(rows[1:])
	return rows[0], rows[1:]
}

// everySixHours calls run with the row that the ECB, which publishes at about 15:00 UTC, had out at each time.
func everySixHours(t *testing.T, rows [][]string, run func(now time.Time, row []string)) {
	published := func(row []string) time.Time {
		date, err := time.Parse(time.DateOnly, row[0])
		require.NoError(t, err)
		return date.Add(15 * time.Hour)
	}
	for now := published(rows[0]).Add(3 * time.Hour); len(rows) > 1; now = now.Add(6 * time.Hour) {
		if now.After(published(rows[1])) {
			rows = rows[1:]
		}
		run(now, rows[0])
	}
}

// This takes in a Christmas, a New Year and an Easter.
func TestTheECBsLastMonthsThroughTheAPI(t *testing.T) {
	header, rows := ecbHistory(t)
	w := newWorld(t, at(time.Time{}), open)
	var oldest time.Duration
	everySixHours(t, rows[len(rows)-90:], func(now time.Time, row []string) {
		w.Options.Held.MoveTo(now)
		w.ecb.says(strings.Join(header, ",") + "\n" + strings.Join(row, ","))
		require.NoError(t, w.Run("fx-refresh"))
		w.Wait(6*time.Hour - time.Second)
		w.rate("GBP/USD?amount=100").Is(200, "data.stale", "false", "data.date", row[0], "data.ratio.quote", row[1])
		date, _ := time.Parse(time.DateOnly, row[0])
		oldest = max(oldest, now.Sub(date))
	})
	require.Greater(t, oldest, 5*day)
	require.NotContains(t, w.Log.Output(), alert)
}

func TestTheECBsWholeHistoryRefusesNoPublishedCurrency(t *testing.T) {
	header, rows := ecbHistory(t)
	enter := fxrefresh.NewProvider(money.Int(25))
	var refused, behind []string
	everySixHours(t, rows, func(now time.Time, row []string) {
		reply := fx.Table{Provider: "ecb", CapturedAt: now, Base: "EUR", Rates: map[money.Code]money.Decimal{}}
		reply.Date, _ = calendar.ParseDate(row[0])
		for i, text := range row {
			var code money.Code
			if text != "N/A" && code.UnmarshalText([]byte(header[i])) == nil {
				reply.Rates[code] = money.MustParse(text)
			}
		}
		tables, err := enter(reply)
		require.NoError(t, err, now)
		for code := range reply.Rates {
			if _, current := tables[0].Rates[code]; current && tables[0].CapturedAt.Equal(now) {
				continue
			}
			behind = append(behind, row[0]+" "+string(code))
			if _, err := (fx.Set{Tables: tables}).Snapshot("EUR", code, now.Add(6*time.Hour)); err != nil {
				refused = append(refused, now.String()+" "+string(code))
			}
		}
	})
	require.Empty(t, refused)
	slices.Sort(behind)
	require.Equal(t, []string{"2008-10-08 ISK", "2008-11-06 ISK", "2021-12-21 TRY"}, slices.Compact(behind), "the jumps that waited a day")
}
