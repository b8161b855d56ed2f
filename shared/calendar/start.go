package calendar

import "time"

// Start returns the first instant of a date in a zone, in UTC. That is midnight, unless the
// clocks skip it: then it is the moment at which they jump. Of two midnights it is the first.
func (d Date) Start(zone Zone) time.Time {
	midnight := d.utc()
	by := func(near time.Time) time.Time {
		_, offset := zone.In(near).Zone()
		return zone.In(midnight.Add(-time.Duration(offset) * time.Second))
	}
	first, second := by(midnight.Add(-Day)), by(midnight.Add(Day))
	if second.Before(first) {
		first, second = second, first
	}
	if DateOf(first).Compare(d) < 0 {
		first = second
	}
	if hour, minute, _ := first.Clock(); hour+minute > 0 {
		first, _ = first.ZoneBounds()
	}
	return first.UTC()
}
