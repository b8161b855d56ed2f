package fxrefresh

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/money"
)

const (
	// maxFeedAge is the oldest that a reply's own date may be. The ECB's is five days old at Easter.
	maxFeedAge = 7 * calendar.Day
	// keepFor is the longest that a tenant can go on using a table.
	keepFor = 30 * calendar.Day
)

// providerRates is what is known of one provider. It does no I/O.
type providerRates struct {
	// tables are those in use, newest first. An older one stays while it has a
	// currency that the newer lack, so that a cross rate never mixes two days.
	tables []fx.Table
	// held has the rates of the last reply that jumped and were not accepted.
	held fx.Table
}

func (l *providerRates) newest() fx.Table {
	if len(l.tables) == 0 {
		return fx.Table{}
	}
	return l.tables[0]
}

// checkDate refuses a reply that is not of about the day on which it was captured.
func checkDate(reply fx.Table) error {
	day := func(offset time.Duration) calendar.Date { return calendar.DateOf(reply.CapturedAt.Add(offset).UTC()) }
	switch {
	case reply.Date.Compare(day(-maxFeedAge)) < 0:
		return fmt.Errorf("its rates are of %s, which is over %s ago", reply.Date, calendar.Duration(maxFeedAge))
	case reply.Date.Compare(day(calendar.Day)) > 0:
		return fmt.Errorf("its rates are of %s, which has yet to come", reply.Date)
	default:
		return nil
	}
}

// enter takes what can be accepted of a reply, and returns the currencies that
// had no rate yet for its day. An error leaves the rates as they were.
func (l *providerRates) enter(reply fx.Table, j jumpCheck) (added []money.Code, err error) {
	newest := l.newest()
	if order := reply.Date.Compare(newest.Date); order < 0 {
		return nil, fmt.Errorf("its rates are of %s, but those of %s are known", reply.Date, newest.Date)
	} else if order == 0 && reply.Base != newest.Base {
		return nil, fmt.Errorf("its base has changed from %s to %s within the day", newest.Base, reply.Base)
	}
	reply, held := j.split(reply, *l)

	expected := len(newest.Rates)
	if reply.CapturedAt.Sub(newest.CapturedAt) > maxFeedAge {
		expected = 1 // the provider's list may well have shrunk for good
	}
	if 2*len(reply.Rates) < expected {
		return nil, fmt.Errorf("only %d of its rates can be used, where there were %d", len(reply.Rates), len(newest.Rates))
	}
	l.held = held
	return l.add(reply), nil
}

// add keeps the first rate that a currency had on a day, so that a pair has one snapshot a day.
func (l *providerRates) add(t fx.Table) (added []money.Code) {
	added, older := slices.Sorted(maps.Keys(t.Rates)), l.tables
	if same := l.newest(); same.Date == t.Date {
		added = slices.DeleteFunc(added, func(code money.Code) bool { return has(same, code) })
		maps.Copy(t.Rates, same.Rates)
		t.CapturedAt = slices.MaxFunc([]time.Time{t.CapturedAt, same.CapturedAt}, time.Time.Compare)
		older = older[1:]
	}
	l.tables = []fx.Table{t}
	for _, old := range older {
		if t.CapturedAt.Sub(old.CapturedAt) <= keepFor && !slices.ContainsFunc(l.tables, func(newer fx.Table) bool { return covers(newer, old) }) {
			l.tables = append(l.tables, old)
		}
	}
	return added
}

func has(t fx.Table, code money.Code) bool {
	_, found := t.Ratio(fx.Pair{Base: t.Base, Quote: code})
	return found
}

func covers(newer, older fx.Table) bool {
	for code := range older.Rates {
		if !has(newer, code) {
			return false
		}
	}
	return true
}

// tablesOf picks one provider's from all that are in use.
func tablesOf(provider string, all []fx.Table) []fx.Table {
	return slices.DeleteFunc(slices.Clone(all), func(t fx.Table) bool { return t.Provider != provider })
}

// replace puts a provider's tables in the place of those that it had, in order of [preference].
func replace(all []fx.Table, provider string, tables []fx.Table) []fx.Table {
	all = append(slices.DeleteFunc(all, func(t fx.Table) bool { return t.Provider == provider }), tables...)
	slices.SortStableFunc(all, func(a, b fx.Table) int {
		return cmp.Compare(slices.Index(preference, a.Provider), slices.Index(preference, b.Provider))
	})
	return all
}
