package formula

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/internal/exact"
	"github.com/ratecard/ratecard/shared/internal/key"
)

// Type is that of a fact, of a table's column or of a formula's result.
type Type string

// The types. To a formula, an integer is a number.
const (
	Number  Type = "number"
	Integer Type = "integer"
	Text    Type = "text"
	Flag    Type = "flag"
	Time    Type = "time"
	Date    Type = "date"
	List    Type = "list"

	// unknown is the type of what has a fault. It fits anywhere, so that one fault is told once.
	unknown Type = ""
)

func (t Type) inFormulas() Type {
	if t == Integer {
		return Number
	}
	return t
}

func (t Type) isOrdered() bool { return t == Number || t == Time || t == Date }

// value is of any type. Which one is known from compiling. It is four words, so that it stays in registers.
type value struct {
	// n is a number, a time's seconds or a date's days since 1970, or 1 for true.
	n exact.Number
	// more is nil but for a text or a list.
	more *content
}

type content struct {
	// key is a text as it is compared, and text as it was written.
	key  key.Key
	text string
	list *list
}

var nothing content

func (v value) content() *content {
	if v.more == nil {
		return &nothing
	}
	return v.more
}

func (v value) key() key.Key { return v.content().key }

func (v value) text() string { return v.content().text }

func (v value) list() *list { return v.content().list }

// list has either plain items, or so many elements with fields. The nil list is empty.
type list struct {
	items   []value
	size    int
	element func(i int) subject
}

func (l *list) len() int {
	if l == nil {
		return 0
	}
	return len(l.items) + l.size
}

const secondsPerDay = 24 * 60 * 60

var epoch = calendar.DateOf(time.Unix(0, 0).UTC())

func intValue(n int) value { return value{n: exact.Int(int64(n))} }

func textValue(text string) value { return value{more: &content{key: key.Of(text), text: text}} }

func listValue(l *list) value { return value{more: &content{list: l}} }

func dateValue(d calendar.Date) value { return intValue(epoch.DaysUntil(d)) }

func flagValue(is bool) value {
	if is {
		return intValue(1)
	}
	return value{}
}

func timeValue(t time.Time) value {
	return value{n: new(exact.Meter).Add(exact.Int(t.Unix()), nanoseconds(t))}
}

// nanoseconds returns a time's fraction of a second in lowest terms, so that the time fits machine words if it can.
func nanoseconds(t time.Time) exact.Number {
	num, den := int64(t.Nanosecond()), int64(time.Second)
	if num == 0 {
		return exact.Number{}
	}
	for num%2 == 0 && den%2 == 0 {
		num, den = num/2, den/2
	}
	for num%5 == 0 && den%5 == 0 {
		num, den = num/5, den/5
	}
	return exact.Ratio(num, den)
}

func (v value) isTrue() bool { return v.n.Sign() != 0 }

func (v value) equal(other value, m *exact.Meter) bool {
	return v.key() == other.key() && m.Cmp(v.n, other.n) == 0
}

// time returns a time's whole second, in a zone.
func (v value) time(zone calendar.Zone, m *exact.Meter) time.Time {
	seconds, _ := m.Round(v.n, exact.Down).Int64() // it came from a time
	return zone.In(time.Unix(seconds, 0))
}

// midnight returns a date's, in UTC.
func (v value) midnight() time.Time {
	days, _ := v.n.Int64() // it came from a date
	return time.Unix(days*secondsPerDay, 0).UTC()
}

// parse reads a value of any type but a list.
func (t Type) parse(text string) (v value, err error) {
	switch t {
	case Number, Integer:
		if v.n, err = exact.Parse(text); err == nil && t == Integer && !v.n.IsWhole() {
			err = fmt.Errorf("must be a whole number, not %.40s", text)
		}
		return v, err
	case Flag:
		if text != "true" && text != "false" {
			err = errors.New("must be true or false")
		}
		return flagValue(text == "true"), err
	case Time:
		at, err := time.Parse(time.RFC3339, strings.ToUpper(text))
		if year := at.UTC().Year(); err != nil || year < 1 || year > 9999 {
			return v, fmt.Errorf("%.40q is not a time such as 2030-03-04T09:30:00+01:00", text)
		}
		return timeValue(at), nil
	case Date:
		d, err := calendar.ParseDate(text)
		return dateValue(d), err
	default:
		read, err := parseText(text)
		return value{more: &read}, err
	}
}

func parseText(text string) (content, error) {
	if len(text) > maxText {
		return content{}, fmt.Errorf("a text may have %d bytes, not %d", maxText, len(text))
	}
	return content{key: key.Of(text), text: text}, nil
}

// show writes a value as a formula would have it, and a time on a zone's clock.
func (t Type) show(v value, zone calendar.Zone) string {
	switch t {
	case Text:
		return strconv.Quote(v.text())
	case Flag:
		return strconv.FormatBool(v.isTrue())
	case Time:
		var m exact.Meter
		second := v.time(zone, &m)
		fraction, _ := m.Mul(m.Sub(v.n, exact.Int(second.Unix())), exact.Int(int64(time.Second))).Int64() // it came from a time
		return strconv.Quote(second.Add(time.Duration(fraction)).Format(time.RFC3339Nano))
	case Date:
		return strconv.Quote(v.midnight().Format(time.DateOnly))
	case List:
		return fmt.Sprintf("[a list of %d]", v.list().len())
	default:
		return v.n.String()
	}
}
