package fxstore

import (
	"strconv"
	"strings"

	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fx"
)

// History holds every provider's table of every day, newest first, in [Everyone]'s partition.
const History records.Table[fx.Table] = "fx_history"

// Everyone is the one partition of the providers' rates, which are the same for all tenants.
const Everyone = "all"

// Current holds the tables in use, in order of preference.
var Current = records.Table[[]fx.Table]("fx_rates").Ref(Everyone, "")

// OfDay names a provider's table of a day in the [History].
func OfDay(day calendar.Date, provider string) records.Ref[fx.Table] {
	return History.Ref(Everyone, DayKey(day)+":"+store.Join(provider))
}

// DayKey is the sort key that comes just before those of a day's tables.
func DayKey(day calendar.Date) string {
	number, _ := strconv.ParseInt(strings.ReplaceAll(day.String(), "-", ""), 10, 64) // a date is digits
	return store.Descending(number)
}
