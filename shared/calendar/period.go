package calendar

import (
	"fmt"
	"time"

	"github.com/ratecard/ratecard/shared/fault"
)

// Edge is one end of a [Period]: an exact time in RFC 3339, or a date, which is
// read on the clocks of wherever the rule is applied.
type Edge struct {
	at     time.Time // midnight UTC for a date
	isDate bool
}

func (e Edge) String() string {
	if e.isDate {
		return e.at.Format(time.DateOnly)
	}
	return e.at.Format(time.RFC3339Nano)
}

// MarshalText writes a date, or a time in UTC.
func (e Edge) MarshalText() ([]byte, error) { return []byte(e.String()), nil }

// UnmarshalText reads a date or a time.
func (e *Edge) UnmarshalText(text []byte) error {
	if d, err := ParseDate(string(text)); err == nil {
		*e = Edge{d.utc(), true}
		return nil
	}
	at, err := time.Parse(time.RFC3339, string(text))
	if err != nil {
		return fmt.Errorf("%.40q is neither a date such as 2030-03-10 nor a time such as 2030-03-10T18:00:00Z", text)
	}
	if at = at.UTC(); at.Year() < 0 || at.Year() > 9999 {
		return fmt.Errorf("%.40q is outside the years 0000 to 9999 in UTC; for an open end, leave it out", text)
	}
	*e = Edge{at: at}
	return nil
}

// Period is when a rule is in force. Either end may be open.
type Period struct {
	// From is the first date, or the first moment.
	From *Edge `json:"effective_from,omitempty"`
	// To is the last date, which runs through its whole local day, or the moment at which the rule ends.
	To *Edge `json:"effective_to,omitempty"`
}

// Started reports whether the period has begun at a time, given in the local zone.
func (p Period) Started(local time.Time) bool {
	if p.From != nil && p.From.isDate {
		return Span{From: DateOf(p.From.at)}.Contains(DateOf(local))
	}
	return p.From == nil || !local.Before(p.From.at)
}

// Ended reports whether the period is over at a time, given in the local zone.
func (p Period) Ended(local time.Time) bool {
	if p.To != nil && p.To.isDate {
		return Span{Through: DateOf(p.To.at)}.endsBefore(DateOf(local))
	}
	return p.To != nil && !local.Before(p.To.at)
}

// Contains reports whether the period has started and not ended.
func (p Period) Contains(local time.Time) bool { return p.Started(local) && !p.Ended(local) }

// Bounds returns the first instant of the period in a zone, and the first after it. An open end lies outside the years 1 to 9999.
func (p Period) Bounds(zone Zone) (start, end time.Time) {
	instant := func(e Edge, days int) time.Time {
		if e.isDate {
			return DateOf(e.at).AddDays(days).Start(zone)
		}
		return e.at
	}
	start, end = time.Time{}.AddDate(-2, 0, 0), p.Horizon()
	if p.From != nil {
		start = instant(*p.From, 0)
	}
	if p.To != nil {
		end = instant(*p.To, 1)
	}
	return start, end
}

// Horizon returns a time by which the period is over in every zone.
func (p Period) Horizon() time.Time {
	if p.To == nil {
		return time.Date(10_000, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	return p.To.at.Add(2 * Day)
}

// Validate checks that the period does not end before it starts.
func (p Period) Validate(check fault.Check) {
	if p.From == nil || p.To == nil {
		return
	}
	end := p.To.at
	if p.To.isDate {
		end = end.Add(Day)
	}
	if !p.From.at.Before(end) {
		check.At("effective_to").Failf("must be after effective_from, which is %s", p.From)
	}
}

// Until returns the period cut off at a moment, unless it is over by then in
// every zone. One that was to start later loses its start.
func (p Period) Until(end time.Time) Period {
	lastZone := end.In(time.FixedZone("", -12*60*60))
	if p.Ended(lastZone) {
		return p
	}
	if p.From != nil && !p.From.at.Before(end) {
		p.From = nil
	}
	p.To = &Edge{at: end.UTC()}
	return p
}
