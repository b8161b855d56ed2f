package formula_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratecard/ratecard/shared/internal/property"
)

func TestTimesAreLocal(t *testing.T) {
	parcel.expect(t, map[string]string{
		"now": `"2030-03-05T00:30:00+01:00"`, "date(now)": `"2030-03-05"`, "weekday(now)": `"tue"`, "month(now)": "3", "day(now)": "5", "hour(now)": "0",
		"date(due)": `"2030-03-09"`, "weekday(due)": `"sat"`, "month(due)": "3", "day(due)": "9", `weekday("1969-12-31")`: `"wed"`,
		`date("2030-12-31T23:00:00Z")`: `"2031-01-01"`, `hour("1969-12-31T22:59:59.5Z")`: "23",
		`due == "2030-03-09"`: "true", `"2030-03-01" <= due < "2030-03-09"`: "false", `sent < now`: "true", `sent == "2030-03-04T07:15:30Z"`: "true",
		`min("2030-03-10", due, today)`: `"2030-03-04"`, "max(sent, now) == now": "true",
		"days(sent, now)": "1", "days(now, due)": "4", "days(due, today)": "-5", `days("0001-01-01", "9999-12-31")`: "3652058",
		"minutes(sent, now)": "974.5", "minutes(now, sent)": "-974.5", `minutes("9999-01-01T00:00:00Z", "9999-01-01T00:00:00.06Z")`: "0.001",
	})
}

func TestAWindowHasItsStartAndNotItsEnd(t *testing.T) {
	parcel.expect(t, map[string]string{
		`during(now, "00:30-01:00")`: "true", `during(now, "00:00-00:30")`: "false", `during(now, "22:00-05:00")`: "true", `during(sent, "22:00-05:00")`: "false",
		`during(sent, "00:00-24:00")`: "true", "during(now, hours)": "true",
		`minutes(sent, now, "08:00-18:00")`: "584.5", `minutes(sent, now, "22:00-05:00")`: "150", `minutes(now, sent, "00:00-24:00")`: "0", "minutes(sent, now, hours)": "30",
	})
}

func TestTheClocksChange(t *testing.T) {
	const spring, autumn = `"2030-03-30T12:00:00+01:00", "2030-03-31T12:00:00+02:00"`, `"2030-10-26T12:00:00+02:00", "2030-10-27T12:00:00+01:00"`
	parcel.expect(t, map[string]string{
		"minutes(" + spring + ")": "1380", "days(" + spring + ")": "1", "minutes(" + spring + `, "02:00-03:00")`: "0",
		"minutes(" + autumn + ")": "1500", "days(" + autumn + ")": "1", "minutes(" + autumn + `, "02:00-03:00")`: "120",
		`minutes("2000-01-01T00:00:00Z", "2400-01-01T00:00:00Z", "12:00-12:01")`: "146097",
	})
}

func TestMinutesInAWindowAgreeWithCountingEach(t *testing.T) {
	// Each is a little before a change of the clocks, or before the end of a leap year.
	starts := [][2]string{
		{"Europe/Berlin", "2030-03-29"}, {"Europe/Berlin", "2030-10-25"}, {"America/New_York", "1969-10-24"}, {"America/New_York", "2100-03-12"},
		{"America/Santiago", "2030-04-05"}, {"America/Santiago", "2030-09-06"}, {"Australia/Lord_Howe", "2030-04-05"}, {"Pacific/Apia", "2011-12-28"},
		{"Europe/Dublin", "2044-10-28"}, {"Europe/Berlin", "2040-12-29"}, {"Australia/Sydney", "2048-12-29"}, {"Asia/Kathmandu", "1985-12-30"}, {"UTC", "1969-12-30"},
	}
	property.Check(t, func(t *rapid.T) {
		w, start := property.Writer{T: t}, rapid.SampledFrom(starts).Draw(t, "start")
		zone, err := time.LoadLocation(start[0])
		require.NoError(t, err)
		day, err := time.Parse(time.DateOnly, start[1])
		require.NoError(t, err)
		minute := func(days int) int { return 1440*w.Count(0, days-1) + 60*w.Count(0, 23) + w.Count(0, 59) }
		from, to, opens, length := minute(3), minute(5), minute(1), max(1, minute(1))
		at := func(minute int) time.Time { return day.Add(time.Duration(minute) * time.Minute).In(zone) }

		want := 0
		for m := from; m < to; m++ {
			if hour, minute, _ := at(m).Clock(); (60*hour+minute-opens+1440)%1440 < length {
				want++
			}
		}
		closes, p := (opens+length)%1440, setup{zone: start[0]}.compileWith(t, nil)
		source := fmt.Sprintf(`minutes(%q, %q, "%02d:%02d-%02d:%02d")`, at(from).Format(time.RFC3339), at(to).Format(time.RFC3339), opens/60, opens%60, closes/60, closes%60)
		require.Equal(t, fmt.Sprint(want), p.result(t, p.frame(t), source), source)
	})
}
