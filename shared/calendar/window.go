package calendar

import (
	"fmt"
	"strings"
	"time"
)

const minutesPerDay = 24 * 60

// Window is a stretch of the day, written "07:00-09:00". It includes its start
// but not its end, and may pass midnight. The zero Window is the whole day.
type Window struct{ start, end int } // minutes after midnight

// Contains reports whether the clock time of t lies in the window.
func (w Window) Contains(t time.Time) bool {
	hour, minute, _ := t.Clock()
	at := hour*60 + minute
	if w.start < w.end {
		return w.start <= at && at < w.end
	}
	return w.start <= at || at < w.end
}

// Minutes returns the window's start and end, in minutes after midnight. One that passes midnight does not end after its start.
func (w Window) Minutes() (start, end int) { return w.start, w.end }

// Opened returns the day of the week on which the window that t lies in began,
// which is the day before t's where the window has passed midnight.
func (w Window) Opened(t time.Time) Weekday {
	if hour, minute, _ := t.Clock(); hour*60+minute < w.start {
		return Weekday((t.Weekday() + 6) % 7)
	}
	return Weekday(t.Weekday())
}

func (w Window) String() string {
	return fmt.Sprintf("%02d:%02d-%02d:%02d", w.start/60, w.start%60, w.end/60, w.end%60)
}

// MarshalText writes the window as "07:00-09:00".
func (w Window) MarshalText() ([]byte, error) { return []byte(w.String()), nil }

// UnmarshalText reads "07:00-09:00". The whole day is "00:00-24:00".
func (w *Window) UnmarshalText(text []byte) error {
	from, to, _ := strings.Cut(strings.ReplaceAll(string(text), "–", "-"), "-")
	start, startOK := minuteOfDay(from)
	end, endOK := minuteOfDay(to)
	if !startOK || !endOK || start == end || start == minutesPerDay {
		return fmt.Errorf("%q is not a stretch of the day such as 07:00-09:00", text)
	}
	*w = Window{start, end}
	return nil
}

func minuteOfDay(text string) (minute int, ok bool) {
	if text = strings.TrimSpace(text); text == "24:00" {
		return minutesPerDay, true
	}
	t, err := time.Parse("15:04", text)
	return t.Hour()*60 + t.Minute(), err == nil
}
