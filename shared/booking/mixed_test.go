package booking_test

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/booking"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/document"
	x "github.com/ratecard/ratecard/shared/internal/property"
	"github.com/ratecard/ratecard/shared/money"
)

// outing is a random product and a random booking of it. Keys are yet to be spelled.
type outing struct {
	x.Writer
	book, request string
}

func drawOuting(t *rapid.T) outing {
	w := outing{Writer: x.Writer{T: t}}
	price := func() string { return w.Figure(1, 9999, "0.01") }
	modifier := func() string {
		return w.Maybe("for: [«adult»]") + w.Pick("absolute: "+price(), "fixed: "+w.Figure(-2000, 2000, "0.01"), "percentage: "+w.Figure(-200, 200, "0.25"))
	}
	w.book = fmt.Sprintf(`booking: {currency: EUR, time_zone: UTC, products: {1: {holidays: [05-01], prices: {«adult»: {%s%sweekday: %s}, «child»: {weekday: %s}},
		time_rules: [%s], customer_rules: [%s], special_dates: {%s}, package_tiers: {«plus»: {%s}}}}}`,
		w.Maybe("weekend: "+price()), w.Maybe("holiday: "+price()), price(), price(),
		w.List(3, func(int) string {
			return "{" + w.Pick("days: [fri, sat], ", "from: 05-01, through: 05-04, ", "from: 12-01, through: 05-02, days: [wed, thu], ") + modifier() + "}"
		}),
		w.List(3, func(int) string { return fmt.Sprintf("{min_count: %d, %s}", w.Count(0, 12), modifier()) }),
		w.Maybe("05-03: {"+w.Pick(modifier(), "prices: {«adult»: 70, «child»: 7}")+"}"), modifier())
	first := w.Count(1, 6)
	w.request = fmt.Sprintf(`{"product_id": 1, "booking_dates": ["2030-05-%02d", "2030-05-%02d"], "package_tier": %s,
		"customer_breakdown": [{"customer_type": «adult», "count": %d}, {"customer_type": «child», "count": %d}]}`,
		first, first+w.Count(1, 3), w.Pick(`""`, "«plus»"), w.Count(1, 9), w.Count(1, 9))
	t.Log(w.book, w.request)
	return w
}

func (w outing) spell(how func(string) string) (booking.Rules, booking.Request) {
	b, err := book.Parse(book.Files{"booking.yaml": how(w.book)})
	require.NoError(w, err)
	r, err := document.Unmarshal[booking.Request]([]byte(how(w.request)))
	require.NoError(w, err)
	return *b.Booking, r
}

func (w outing) total(rules booking.Rules, r booking.Request) string {
	pricer, err := booking.Compile(rules, nil)
	require.NoError(w, err)
	result, err := pricer.Price(r, now)
	require.NoError(w, err)
	return x.Of(result.FinalTotal).String()
}

// headByReference prices one head for one day of May as the manual says.
func headByReference(p booking.Product, r booking.Request, customer string, day time.Time) x.Exact {
	prices, date := p.Prices[customer], calendar.DateOf(day)
	base := &prices.Weekday
	if day.Day() == 1 {
		base = cmp.Or(prices.Holiday, prices.Weekend, base)
	} else if day.Weekday() == time.Saturday || day.Weekday() == time.Sunday {
		base = cmp.Or(prices.Weekend, base)
	}
	price := x.Of(base)
	isFor := func(m booking.Modifier, customer string) bool {
		return m.For == nil || slices.Contains(m.For, customer)
	}
	apply := func(m booking.Modifier, on x.Exact, holds bool) {
		if holds && isFor(m, customer) && m.Absolute != nil {
			price = x.Of(m.Absolute)
		} else if holds && isFor(m, customer) {
			price = price.Add(on.Percent(x.Or(m.Percentage, 0)).Add(x.Or(m.Fixed, 0)).Round(x.Of(money.MustParse("0.01")))).Max(x.Int(0))
		}
	}
	special, isSpecial := p.SpecialDates[date.Yearly()]
	if own, has := special.Prices[customer]; has {
		special.Absolute = &own
	}
	apply(special.Modifier, x.Of(base), isSpecial)
	for _, rule := range p.TimeRules {
		inSeason := rule.Through == nil || day.Format("01-02") <= rule.Through.String() // each season has begun by May
		apply(rule.Modifier, x.Of(base), !isSpecial && inSeason && (rule.Days == nil || slices.Contains(rule.Days, date.Weekday())))
	}
	for _, rule := range p.CustomerRules {
		heads := r.Customers[0].Count
		if isFor(rule.Modifier, "child") {
			heads += r.Customers[1].Count
		}
		apply(rule.Modifier, x.Of(base), heads >= rule.MinCount)
	}
	apply(p.PackageTiers["plus"].Modifier, price, r.PackageTier != "")
	return price
}

func TestBookingsAgreeWithAPlainReferenceHoweverKeysAreSpelled(t *testing.T) {
	x.Check(t, func(t *rapid.T) {
		w := drawOuting(t)
		rules, r := w.spell(x.Plain)
		var want x.Exact
		for _, text := range r.Dates {
			day, _ := time.Parse(time.DateOnly, text)
			for _, party := range r.Customers {
				want = want.Add(headByReference(rules.Products["1"], r, party.Type, day).Mul(x.Int(party.Count)))
			}
		}
		require.Equal(t, want.String(), w.total(rules, r))
		require.Equal(t, want.String(), w.total(w.spell(w.Recased)))
	})
}

func TestARuleThatIsSaidNeverToCountChangesNoBooking(t *testing.T) {
	x.Check(t, func(t *rapid.T) {
		w := drawOuting(t)
		rules, r := w.spell(x.Plain)
		pricer, err := booking.Compile(rules, nil)
		require.NoError(t, err)
		want, p := w.total(rules, r), rules.Products["1"]
		for _, warning := range pricer.Warnings() {
			var i int
			if _, err := fmt.Sscanf(warning.Path[len(warning.Path)-1], "[%d]", &i); err != nil || !strings.HasPrefix(warning.Message, "never") {
				continue
			}
			idle := booking.Modifier{Fixed: new(money.Int(0).Number())}
			if slices.Contains(warning.Path, "time_rules") {
				p.TimeRules[i].Modifier = idle
			} else {
				p.CustomerRules[i].Modifier = idle
			}
		}
		require.Equal(t, want, w.total(rules, r))
	})
}
