package stay

import (
	"slices"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/money"
)

// vocabulary is read from a [till], whose night is the unit.
var vocabulary = formula.Vocabulary{
	Names: formula.Names{
		"arrival":      formula.DateOf(func(t *till) calendar.Date { return t.StayWindow.Start }),
		"departure":    formula.DateOf(func(t *till) calendar.Date { return t.StayWindow.End }),
		"nights":       formula.CountOf(func(t *till) int { return len(t.dates) }),
		"rooms":        formula.CountOf(func(t *till) int { return len(t.Occupants) }),
		"adults":       formula.CountOf(func(t *till) int { return t.reckoning.adults }),
		"children":     formula.CountOf(func(t *till) int { return len(t.reckoning.guests) - t.reckoning.adults }),
		"guests":       formula.ListOf(func(t *till) []*guest { return t.reckoning.guests }, guestFields),
		"channel":      formula.TextOf(func(t *till) string { return t.Channel }),
		"plan":         formula.TextOf(func(t *till) string { return t.plan.id }),
		"loyalty_tier": formula.TextOf(func(t *till) string { return t.LoyaltyTier }),
	},
	Unit: string(PerRoomNight),
	UnitNames: formula.Names{
		"night":        formula.DateOf(func(t *till) calendar.Date { return t.nights[t.unit].Date }),
		"night_number": formula.CountOf(func(t *till) int { return 1 + t.unit/len(t.Occupants) }),
		"room_type":    formula.TextOf(func(t *till) string { return t.nights[t.unit].RoomTypeID }),
		"price":        formula.NumberOf(func(t *till) money.Decimal { return t.net[t.unit] }),
		"adults":       formula.CountOf(func(t *till) int { return t.Occupants[t.nights[t.unit].Room].Adults }),
		"children":     formula.CountOf(func(t *till) int { return t.Occupants[t.nights[t.unit].Room].Children }),
		"guests":       formula.ListOf(func(t *till) []*guest { return t.reckoning.byRoom[t.nights[t.unit].Room] }, guestFields),
	},
}

type guest struct {
	room, age int
	// ageKnown is false for a child of a room that has no childAges.
	ageKnown bool
}

var guestFields = formula.Names{"age": formula.Needing(formula.CountOf(func(g *guest) int { return g.age }), (*guest).lacksAge)}

func (g *guest) lacksAge() *formula.Lacking {
	if g.ageKnown {
		return nil
	}
	return formula.Lack(fault.Path{"occupants"}.Index(g.room).Key("childAges"), "is required, since the price book goes by the children's ages")
}

// reckoning is what the formulas of all of a request's plans share.
type reckoning struct {
	conditions map[ruleID]*charge.Condition
	given      charge.Given
	budget     formula.Budget
	adults     int
	guests     []*guest
	byRoom     [][]*guest
}

// reckon reads a request's facts. It returns nil if there are no formulas to work out.
func (f *formulas) reckon(q *inquiry) (*reckoning, error) {
	if q.property.site.IsIdle() && !f.shared && q.Facts.IsZero() {
		return nil, nil
	}
	given, err := q.property.site.Read(q.Facts)
	r := &reckoning{conditions: f.conditions, given: given}
	for room, o := range q.Occupants {
		guests := slices.Repeat([]*guest{{room, adultAge, true}}, o.Adults)
		for child := range o.Children {
			g := &guest{room: room, ageKnown: o.ChildAges != nil}
			if guests = append(guests, g); g.ageKnown {
				g.age = (*o.ChildAges)[child]
			}
		}
		r.adults, r.guests, r.byRoom = r.adults+o.Adults, append(r.guests, guests...), append(r.byRoom, guests)
	}
	return r, err
}
