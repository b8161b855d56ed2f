package table

import (
	"fmt"
	"regexp"
	"strings"
	"time"

	"golang.org/x/text/width"
)

// stamp is a date with the time of day and the offset that follow it, if any do.
type stamp struct {
	date                date
	clock, offset       time.Duration
	hasClock, hasOffset bool
}

const maxStampBytes, maxStamps = 100, 10_000

// stamps remembers the first stamps read, since a long table repeats a few dates.
type stamps map[string]stamp

func (known stamps) read(text string) (s stamp, ok bool) {
	if s, ok = known[text]; ok {
		return s, true
	}
	if s, ok = readStamp(text); ok && len(known) < maxStamps {
		known[text] = s
	}
	return s, ok
}

// clockPattern matches hour, minute, second, fraction, half of the day and offset.
var clockPattern = regexp.MustCompile(`^(\d\d?):([0-5]\d)(?::([0-5]\d)(?:[.,](\d{1,9}))?)? ?(?:([ap])\.?m\.?)? ?` +
	`(z|utc|gmt)?(?:([-+])(\d\d?)(?::?([0-5]\d))?)?$`)

func readStamp(text string) (s stamp, ok bool) {
	if s, ok = readISO(text); ok || len(text) > maxStampBytes {
		return s, ok
	}
	text = strings.ToLower(strings.Join(strings.Fields(width.Fold.String(text)), " "))
	if colon := strings.IndexByte(text, ':'); colon >= 0 {
		day := strings.TrimRightFunc(text[:colon], isDigit)
		if s, ok = readClock(text[len(day):]); !ok {
			return s, false
		}
		text = strings.TrimRight(strings.TrimSuffix(day, " at "), "t, ")
	}
	s.date = readDate(text)
	return s, !s.date.byDay.IsZero() || !s.date.byMonth.IsZero()
}

// readISO reads the commonest spellings several times faster than the patterns do.
func readISO(text string) (s stamp, ok bool) {
	if len(text) < len(time.DateOnly) || text[4] != '-' {
		return s, false
	}
	layout := time.RFC3339
	switch len(text) {
	case len(time.DateOnly):
		layout = time.DateOnly
	case len(time.DateTime):
		layout = time.DateTime
	}
	t, err := time.Parse(layout, text)
	day := time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, time.UTC)
	if err != nil || day.IsZero() {
		return s, false
	}
	_, offset := t.Zone()
	s = stamp{date: date{byDay: day, byMonth: day}, hasClock: layout != time.DateOnly, hasOffset: layout == time.RFC3339}
	s.offset = time.Duration(offset) * time.Second
	s.clock = t.Sub(day) + s.offset
	return s, true
}

func readClock(text string) (s stamp, ok bool) {
	m := clockPattern.FindStringSubmatch(text)
	if m == nil {
		return s, false
	}
	hour, half := atoi(m[1]), m[5]
	if hour > 23 || half != "" && hour > 12 || atoi(m[8]) > 14 {
		return s, false
	}
	if half != "" {
		hour %= 12
	}
	if half == "p" {
		hour += 12
	}
	s.clock = span(hour, atoi(m[2]), atoi(m[3])) + time.Duration(atoi((m[4] + "000000000")[:9]))
	if s.offset = span(atoi(m[8]), atoi(m[9]), 0); m[7] == "-" {
		s.offset = -s.offset
	}
	s.hasClock, s.hasOffset = true, m[6] != "" || m[7] != ""
	return s, true
}

func span(hours, minutes, seconds int) time.Duration {
	return time.Duration(hours*3600+minutes*60+seconds) * time.Second
}

// on returns the instant of a time of day on a day. Without an offset it tries those
// that the zone has before and after, which differ where its clocks are changed.
func (s stamp) on(day time.Time, zone *time.Location) (time.Time, error) {
	wall := day.Add(s.clock)
	if s.hasOffset {
		return wall.Add(-s.offset), nil
	}
	offsetAt := func(t time.Time) time.Duration {
		_, seconds := t.In(zone).Zone()
		return time.Duration(seconds) * time.Second
	}
	before, after := offsetAt(wall.Add(-24*time.Hour)), offsetAt(wall.Add(24*time.Hour))
	early, late := wall.Add(-before), wall.Add(-after)
	fitsEarly, fitsLate := offsetAt(early) == before, offsetAt(late) == after
	switch {
	case fitsLate && !fitsEarly:
		return late, nil
	case before == after || fitsEarly != fitsLate:
		return early, nil
	default:
		return time.Time{}, fmt.Errorf("is skipped or repeated as the clocks of %s change; add its offset, such as %s", zone, early.In(zone).Format("-07:00"))
	}
}
