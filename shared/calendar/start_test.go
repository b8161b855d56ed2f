package calendar_test

import (
	"testing"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
)

func TestADayStartsAtItsFirstInstant(t *testing.T) {
	// Their clocks skip midnight, repeat it, jump to it, move by half an hour, or skip a whole day.
	for _, name := range []string{"UTC", "America/Santiago", "America/Havana", "America/Nuuk", "Africa/Cairo", "Asia/Beirut", "Australia/Lord_Howe", "Pacific/Apia", "Pacific/Kiritimati"} {
		var zone calendar.Zone
		if err := zone.UnmarshalText([]byte(name)); err != nil {
			t.Fatal(err)
		}
		for _, year := range []int{2011, 2030, 2040} {
			// The slow way: walk through the year, and see where the date moves on.
			at := time.Date(year, 1, 2, 0, 0, 0, 0, time.UTC)
			for day := calendar.DateOf(zone.In(at)).AddDays(1); at.Year() == year; at = at.Add(15 * time.Minute) {
				for ; day.Compare(calendar.DateOf(zone.In(at))) <= 0; day = day.AddDays(1) {
					if got := day.Start(zone); !got.Equal(at) {
						t.Errorf("%s in %s starts at %s, want %s", day, name, got, at)
					}
				}
			}
		}
	}
}
