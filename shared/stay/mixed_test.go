package stay_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/internal/property"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/stay"
)

// visit is a random hotel and a random stay in it. Keys and ids are yet to be spelled.
type visit struct {
	property.Writer
	currency, step, book, request string
	now                           time.Time
}

func drawVisit(t *rapid.T) visit {
	w := visit{Writer: property.Writer{T: t}}
	w.currency, w.step, _ = strings.Cut(w.Pick("EUR 0.01", "JPY 1", "KWD 0.001"), " ")
	// Santiago's clocks skip the midnight that begins the 8th.
	w.now = time.Date(2030, 9, 7, 0, 0, 0, 0, time.UTC).Add(time.Duration(w.Count(0, 47)) * time.Hour)
	promotion := w.Pick("percent: "+w.percent(), "amount: "+w.amount(1, 9000), "buy: 2, get_free: 1", "buy: 1, get_free: 1")
	// The reference does not say which nights a free one, or a tax inside the price, comes off. So those go with no dated charge.
	dated := w.Count(0, 1) == 0 && !strings.Contains(promotion, "buy")
	w.book = fmt.Sprintf(`stays: {properties: {h: {time_zone: America/Santiago, country: «cl», region: «south», room_types: {std: {}, suite: {}}, plans: {p: {
		status: published, currency: %s, channel_scope: [«direct»], category: «leisure», refundability: {percent: 0}, floor: %s, clamp_to_floor: %s,
		rules: {‹x9›: {base: %s, priority: -1}, %s, discounts: {%s}}}}}, promotions: {C: {channels: [«direct»], currency: %[1]s, %[7]s}}, fees: %s, taxes: %s}`,
		w.currency, w.amount(0, 6000), w.Pick("true", "false"), w.amount(5000, 20000), w.Rules("r", 6, w.rule)[1:], w.discounts(), promotion,
		w.Rules("f", 2, func() string { return w.charge(dated) }), w.Rules("t", 3, func() string { return w.tax(dated) }))
	first, rooms := w.Count(9, 16), w.Pick(`"std"`, `"suite"`, `"std", "suite"`)
	w.request = fmt.Sprintf(`{"propertyId": "h", "channel": «direct», "loyaltyTier": «%s», "roomTypeIds": [%s], "occupants": [%s{"adults": 2, "children": 1}],
		"stayWindow": {"start": "2030-09-%02d", "end": "2030-09-%02d"}, "promoCode": %q}`,
		w.Pick("gold", "none"), rooms, strings.Repeat(`{"adults": 1}, `, strings.Count(rooms, ",")), first, first+w.Count(1, 9), w.Pick("", "C", "C"))
	t.Log(w.book, w.request)
	return w
}

func (w visit) amount(low, high int64) string { return w.Figure(low, high, w.step) }
func (w visit) percent() string               { return w.Figure(1, 160, "0.25") }

func (w visit) dates() string {
	from := w.Count(9, 20)
	return w.Pick("", fmt.Sprintf("from: 2030-09-%02d, ", from), fmt.Sprintf("from: 2030-09-%02d, through: 2030-09-%02d, ", from, from+w.Count(0, 3)))
}

func (w visit) rule() string {
	return w.dates() + w.Maybe("room_type_id: "+w.Pick("std", "suite")) + w.Maybe("days: [fri, sat]") + w.Maybe("priority: 1") +
		w.Maybe("multiplier: 1.175") + w.Maybe("surcharge: "+w.amount(1, 500)) + "base: " + w.amount(5000, 20000)
}

func (w visit) discounts() string {
	var all string
	for i, condition := range []string{"length_of_stay, nights: 3", "length_of_stay, nights: 6", "advance_purchase, days: 5", "last_minute, days: 3", "loyalty, tier: «gold»"} {
		all += w.Maybe(fmt.Sprintf("‹d%d›: {kind: %s, %s}", i, condition, w.Pick("percent: "+w.percent(), "amount: "+w.amount(1, 3000))))
	}
	return all
}

func (w visit) conditions(dated bool) string {
	place := w.Pick("", "country: «cl», ", "country: «cl», region: «south», ", "country: «cl», region: «north», ", "rate_plan_category: «leisure», ")
	if dated {
		return place + w.dates()
	}
	return place
}

func (w visit) charge(dated bool) string {
	return w.conditions(dated) + w.Pick("percent: "+w.percent(), fmt.Sprintf("amount: %s, currency: %s, per: %s", w.amount(1, 900), w.currency, w.Pick("stay", "room_night", "guest_night")))
}

func (w visit) tax(dated bool) string {
	return w.Pick(w.charge(dated), w.conditions(dated)+"scope: [room, fee], percent: "+w.percent(), fmt.Sprintf("%sinclusive: %t, percent: %s", w.conditions(dated), !dated, w.percent()))
}

// booked is a visit that is ready to be priced.
type booked struct {
	visit
	stay.Rules `json:"-"`
	stay.Request
}

func (w visit) spell(how func(string) string) booked {
	b, err := book.Parse(book.Files{"stays.yaml": how(w.book)})
	require.NoError(w, err)
	r, err := document.Unmarshal[stay.Request]([]byte(how(w.request)))
	require.NoError(w, err)
	return booked{w, *b.Stays, r}
}

func (b booked) price(in stay.Inputs) (stay.Result, error) {
	pricer, err := stay.Compile(b.Rules, nil)
	require.NoError(b, err)
	return pricer.Price(b.Request, in, b.now)
}

// outcome is the total, or refused.
func (b booked) outcome() string {
	result, err := b.price(stay.Inputs{})
	if err != nil {
		return refused
	}
	return property.Of(result.Total).String()
}

func (b booked) warnings() string {
	return fmt.Sprint(b.Warnings(nil, func(fx.Pair) bool { return true }))
}

func TestStaysAgreeWithAPlainReference(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		b := drawVisit(t).spell(property.Plain)
		require.Equal(t, outcomeByReference(b), b.outcome())
	})
}

func TestTheSpellingOfAKeyChangesNoStay(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		w := drawVisit(t)
		require.Equal(t, w.spell(property.Plain).outcome(), w.spell(w.Recased).outcome())
	})
}

func TestRenamingRulesChangesNoStayUnlessWarnedOf(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		w := drawVisit(t)
		if b := w.spell(property.Plain); !strings.Contains(b.warnings(), "only because that id comes first") {
			require.Equal(t, b.outcome(), w.spell(property.Renamed).outcome())
		}
	})
}

func TestARuleThatIsSaidNeverToWinWinsNoNight(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		b := drawVisit(t).spell(property.Plain)
		pricer, err := stay.Compile(b.Rules, nil)
		require.NoError(t, err)
		winners := map[string]bool{}
		for month := time.August; month <= time.October; month++ {
			plans, err := pricer.Month("h", []string{"p"}, 2030, month)
			require.NoError(t, err)
			for _, nights := range plans[0].RoomTypes {
				for _, night := range nights {
					winners[night.RuleID] = true
				}
			}
		}
		for id := range b.Properties["h"].Plans["p"].Rules {
			never := strings.Contains(b.warnings(), "rules."+id+": never")
			tied := strings.Contains(b.warnings(), "rules."+id+": loses nights")
			require.True(t, tied || never != winners[id], "%s: %s", id, b.warnings())
		}
	})
}

func TestACodeNeverRaisesAStayAndSpendsWhatItSaves(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		b := drawVisit(t).spell(property.Plain)
		b.PromoCode = ""
		without, plainErr := b.price(stay.Inputs{})
		b.PromoCode = "C"
		with, err := b.price(stay.Inputs{})
		if plainErr != nil || err != nil {
			return
		}
		require.False(t, without.Total.Less(with.Total))
		var saved, spent money.Decimal
		for i, night := range with.Derivation.Nightly {
			saved = saved.Add(without.Derivation.Nightly[i].Amount.Sub(night.Amount))
		}
		for _, use := range with.Uses {
			spent = spent.Add(use.Discount)
		}
		require.True(t, saved.Equal(spent) && len(with.Uses) == saved.Sign(), "saved %s, spent %s", saved, spent)
	})
}

func TestAStayInAnotherCurrencyIsTheTotalTimesTheRate(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		b := drawVisit(t).spell(property.Plain)
		pair, rate := fx.Pair{Base: money.Code(b.currency), Quote: "USD"}, property.Decimal(1, 5_000_000, "0.00001").Draw(t, "rate")
		snapshot, _ := fx.Rules{Pins: map[fx.Pair]fx.Pin{pair: {Rate: rate}}}.Pinned(pair, b.now)
		home, err := b.price(stay.Inputs{})
		if err != nil {
			return
		}
		b.DisplayCurrency = "USD"
		abroad, err := b.price(stay.Inputs{FX: &snapshot})
		require.NoError(t, err)
		want := property.Of(home.Total).Mul(property.Of(rate)).Round(property.Of(money.MustParse("0.01")))
		require.Equal(t, want.String(), property.Of(abroad.Derivation.Display.Total).String())
	})
}
