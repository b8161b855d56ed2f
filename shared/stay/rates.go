package stay

import (
	"cmp"
	"slices"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/money"
)

// Rates are one plan's rules, ready for pricing. The nil Rates are none.
type Rates struct{ all [][]rate }

// rate is a [Rule] with only what pricing needs, since an instance keeps very many.
type rate struct {
	calendar.Span
	id, roomTypeID, label string
	// scaled is base × multiplier, not yet rounded.
	scaled, surcharge money.Decimal
	riba              *bool
	priority, width   int32
	days              uint8 // a bit for each day of the week
}

// NewRates prepares rules that have passed [Rules.Check].
func NewRates(rules map[string]Rule) *Rates {
	all := make([]rate, 0, len(rules))
	for id, rule := range rules {
		r := rate{
			Span: rule.Span, id: id, roomTypeID: rule.RoomTypeID, label: rule.Label, scaled: rule.Base, surcharge: rule.Surcharge, riba: rule.Riba,
			priority: int32(rule.Priority), width: int32(rule.Width()),
		}
		if rule.Multiplier != nil {
			r.scaled = r.scaled.Mul(*rule.Multiplier)
		}
		for day := range calendar.Weekday(7) {
			if allows(rule.Days, day) {
				r.days |= 1 << day
			}
		}
		all = append(all, r)
	}
	return &Rates{[][]rate{all}}
}

// rank orders rules, the winner first.
func (r *rate) rank(other *rate) int {
	if order := cmp.Or(cmp.Compare(other.priority, r.priority), cmp.Compare(r.width, other.width)); order != 0 {
		return order
	}
	return cmp.Compare(r.id, other.id)
}

func (r *Rates) lists() [][]rate {
	if r == nil {
		return nil
	}
	return r.all
}

// And returns these rules together with more of the same plan's.
func (r *Rates) And(more *Rates) *Rates { return &Rates{slices.Concat(r.lists(), more.lists())} }

// Len returns the number of rules.
func (r *Rates) Len() (n int) {
	for _, list := range r.lists() {
		n += len(list)
	}
	return n
}

// Outranking returns a priority with which a new rule would win a room type's night.
func (r *Rates) Outranking(roomTypeID string, night calendar.Date) int {
	if best := r.on(roomTypeID, []calendar.Date{night})[0]; best != nil {
		return int(best.priority) + 1
	}
	return 0
}

// on returns the winning rule of each of a run of dates, or nil where there is none.
func (r *Rates) on(roomTypeID string, dates []calendar.Date) []*rate {
	winners, whole, first := make([]*rate, len(dates)), spanOf(dates), int(dates[0].Weekday())
	for _, list := range r.lists() {
		for i := range list {
			candidate := &list[i]
			if candidate.roomTypeID != "" && candidate.roomTypeID != roomTypeID || !candidate.Overlaps(whole) {
				continue
			}
			for night, best := range winners {
				if candidate.days&(1<<((first+night)%7)) != 0 && (best == nil || candidate.rank(best) < 0) && candidate.Contains(dates[night]) {
					winners[night] = candidate
				}
			}
		}
	}
	return winners
}

func spanOf(dates []calendar.Date) calendar.Span {
	return calendar.Span{From: dates[0], Through: dates[len(dates)-1]}
}

func (r *rate) price(currency money.Currency) money.Decimal {
	return currency.Round(currency.Round(r.scaled).Add(r.surcharge))
}
