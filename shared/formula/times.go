package formula

import (
	"strings"
	"time"

	"github.com/expr-lang/expr/ast"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/internal/exact"
)

// weekdays are in the order of [time.Weekday].
var weekdays = textDomain([]string{"sun", "mon", "tue", "wed", "thu", "fri", "sat"})

// clock compiles a time, to what the local clock shows then.
func (b *builder) clock(t term) func(*Frame) time.Time {
	eval := b.as(t, Time).eval
	b.extra += clockSteps
	return func(f *Frame) time.Time { return eval(f).time(f.Zone, f.meter) }
}

// day compiles a time or a date, to something whose date is the local one.
func (b *builder) day(n ast.Node) func(*Frame) time.Time {
	t := b.want(n, unknown)
	if t.typ == Time || t.typ == Text && t.constant && strings.Contains(t.eval(nil).text(), ":") {
		return b.clock(t)
	}
	eval := b.as(t, Date).eval
	b.extra += clockSteps
	return func(f *Frame) time.Time { return eval(f).midnight() }
}

func dateOf(b *builder, c call) term {
	day := b.day(c.args[0])
	return term{typ: Date, eval: func(f *Frame) value { return dateValue(calendar.DateOf(day(f))) }}
}

func weekdayOf(b *builder, c call) term {
	day := b.day(c.args[0])
	return term{typ: Text, among: weekdays, eval: func(f *Frame) value { return weekdays.values[day(f).Weekday()] }}
}

func monthOf(b *builder, c call) term {
	day := b.day(c.args[0])
	return term{typ: Number, eval: func(f *Frame) value { return intValue(int(day(f).Month())) }}
}

func dayOf(b *builder, c call) term {
	day := b.day(c.args[0])
	return term{typ: Number, eval: func(f *Frame) value { return intValue(day(f).Day()) }}
}

func hourOf(b *builder, c call) term {
	clock := b.clock(b.want(c.args[0], unknown))
	return term{typ: Number, eval: func(f *Frame) value { return intValue(clock(f).Hour()) }}
}

func days(b *builder, c call) term {
	from, to := b.day(c.args[0]), b.day(c.args[1])
	return term{typ: Number, eval: func(f *Frame) value { return intValue(calendar.DateOf(from(f)).DaysUntil(calendar.DateOf(to(f)))) }}
}

// window compiles a stretch of the day. A literal one is read once.
func (b *builder) window(n ast.Node) func(*Frame) calendar.Window {
	const readingSteps = 100
	t := b.want(n, Text)
	if t.constant {
		var w calendar.Window
		if err := w.UnmarshalText([]byte(t.eval(nil).text())); err != nil {
			b.fail(t.at, "%v", err)
		}
		return func(*Frame) calendar.Window { return w }
	}
	b.extra += readingSteps
	return func(f *Frame) (w calendar.Window) {
		if text := t.eval(f).text(); f.spend(len(text)) {
			f.meter.Fail(w.UnmarshalText([]byte(text)))
		}
		return w
	}
}

func during(b *builder, c call) term {
	clock, window := b.clock(b.want(c.args[0], unknown)), b.window(c.args[1])
	return term{typ: Flag, eval: func(f *Frame) value { return flagValue(window(f).Contains(clock(f))) }}
}

func minutes(b *builder, c call) term {
	from, to, perMinute := b.want(c.args[0], Time).eval, b.want(c.args[1], Time).eval, exact.Int(60)
	if len(c.args) == 2 {
		return term{typ: Number, eval: func(f *Frame) value {
			start := from(f).n
			return value{n: f.meter.Div(f.meter.Sub(to(f).n, start), perMinute)}
		}}
	}
	window := b.window(c.args[2])
	return term{typ: Number, eval: func(f *Frame) value {
		return value{n: f.meter.Div(f.secondsWithin(from(f), to(f), window(f)), perMinute)}
	}}
}

// secondsWithin counts the real seconds between two times at which the local clock is in a window.
// It takes the stretches between the clock's changes in turn, and each of them at once.
func (f *Frame) secondsWithin(from, to value, w calendar.Window) (seconds exact.Number) {
	const stretchSteps = 100
	m := f.meter
	for m.Cmp(from.n, to.n) < 0 && f.spend(stretchSteps) {
		local, end := from.time(f.Zone, m), to
		if change := nextChange(local); !change.IsZero() && m.Cmp(exact.Int(change.Unix()), to.n) < 0 {
			end = timeValue(change)
		}
		_, offset := local.Zone()
		ahead := exact.Int(int64(offset))
		seconds = m.Add(seconds, m.Sub(secondsUntil(m, m.Add(end.n, ahead), w), secondsUntil(m, m.Add(from.n, ahead), w)))
		from = end
	}
	return seconds
}

// nextChange returns a later time until which the clock keeps its offset, or zero if it does for ever.
func nextChange(local time.Time) time.Time {
	_, end := local.ZoneBounds()
	if !end.IsZero() && !end.After(local) { // a zone's yearly rule gives a leap year 365 days, and no clock changes on the last
		return end.Add(calendar.Day)
	}
	return end
}

// secondsUntil counts those in a window from 1970 to a time, on a clock that never changes.
func secondsUntil(m *exact.Meter, t exact.Number, w calendar.Window) exact.Number {
	start, end := w.Minutes()
	if end <= start {
		end += secondsPerDay / 60
	}
	open, day := exact.Int(int64(end-start)*60), exact.Int(secondsPerDay)
	t = m.Sub(t, exact.Int(int64(start)*60)) // so each day begins with its window
	whole := m.Round(m.Div(t, day), exact.Down)
	rest := m.Sub(t, m.Mul(whole, day))
	if m.Cmp(rest, open) > 0 {
		rest = open
	}
	return m.Add(m.Mul(whole, open), rest)
}
