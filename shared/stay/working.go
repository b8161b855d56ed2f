package stay

import (
	"cmp"
	"fmt"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// working is a stay on its way to a price on one plan. The first failure sticks.
type working struct {
	*inquiry
	plan     *plan
	currency money.Currency
	sheet    *quote.Sheet
	result   Result
	// nights is the result's nightly breakdown: every room of the first night, then of the second.
	nights []Night
	// rates are the rules in the price.
	rates []*rate
	// rooms and fees are what each night has of each, without what they contain.
	rooms, fees []money.Decimal
	err         error

	// taxes are those that apply, once taxed is set.
	taxes  []*entry[Tax]
	taxed  bool
	byRoom [][]*rate
	trace  *charge.Trace
	// till is nil where there are no formulas to work out.
	till *till
}

func newWorking(q *inquiry, p *plan, trace *charge.Trace) *working {
	w := &working{inquiry: q, plan: p, trace: trace, currency: p.currency, sheet: quote.NewSheet(p.currency), nights: make([]Night, len(q.dates)*len(q.RoomTypeIDs))}
	w.result.Derivation = Derivation{RatePlanID: p.id, Nightly: w.nights, Discounts: []Adjustment{}, Fees: []Charged{}, Taxes: []Charged{}}
	if q.reckoning != nil {
		w.till = q.reckoning.open(w)
	}
	return w
}

func (w *working) fail(err error) { w.err = cmp.Or(w.err, err) }

// deriveNightlyBase prices each room-night, and makes a line of those that share a room type and a rule.
func (w *working) deriveNightlyBase(byRoom [][]*rate) {
	type group struct {
		roomTypeID string
		rate       *rate
	}
	var order []group
	w.byRoom = byRoom
	counts := map[group]int{}
	for i := range w.nights {
		night, room := i/len(byRoom), i%len(byRoom)
		g := group{w.RoomTypeIDs[room], byRoom[room][night]}
		price := g.rate.price(w.currency)
		w.nights[i] = Night{Date: w.dates[night], Room: room, RoomTypeID: g.roomTypeID, RuleID: g.rate.id, Base: price, Amount: price}
		if counts[g]++; counts[g] == 1 {
			order = append(order, g)
		}
	}
	for _, g := range order {
		price := g.rate.price(w.currency)
		label := fmt.Sprintf("%s, %s at %s", cmp.Or(w.property.roomTypes[g.roomTypeID].Name, g.roomTypeID), counted(counts[g], "night"), price)
		if g.rate.label != "" {
			label += " (" + g.rate.label + ")"
		}
		w.rates = append(w.rates, g.rate)
		w.sheet.Add(quote.Line{Code: "room", Label: label, Amount: price.Times(counts[g]), Rule: w.plan.path + ".rules." + g.rate.id})
	}
}

// spread shares an amount out by weights, or evenly if they are all zero.
func (w *working) spread(amount money.Decimal, weights []money.Decimal) []money.Decimal {
	shares, err := w.currency.Share(amount, weights)
	if err != nil {
		w.fail(quote.Unchargeable(err))
	}
	return shares
}

func (w *working) total() {
	price, err := w.sheet.Price()
	w.result.Price, w.result.Derivation.GrandTotalMicro = price, micro(price.Total)
	w.fail(err)
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
