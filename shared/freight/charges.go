package freight

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// haul is what formulas know of a trip.
type haul struct {
	Request
	fare Fare
	at   time.Time
}

func (h *haul) seconds() int { return cmp.Or(h.fare.Route.DurationInTrafficS, h.fare.Route.DurationS) }

func (h *haul) lacksDuration() *formula.Lacking {
	if h.seconds() > 0 || h.fare.Route.DistanceM == 0 || h.Route == nil {
		return nil
	}
	return formula.Lack(fault.Path{"route", "duration_s"}, "is required, since the price book goes by duration_min")
}

var vocabulary = formula.Vocabulary{Names: formula.Names{
	"at":           formula.TimeOf(func(h *haul) time.Time { return h.at }),
	"vehicle":      formula.TextOf(func(h *haul) string { return h.VehicleType }),
	"pickup_zone":  formula.TextOf(func(h *haul) string { return h.fare.PickupZone }),
	"drop_zone":    formula.TextOf(func(h *haul) string { return h.fare.DropZone }),
	"time_band":    formula.TextOf(func(h *haul) string { return string(h.fare.TimeBand) }),
	"distance_km":  formula.NumberOf(func(h *haul) money.Decimal { return perMetre.Times(h.fare.Route.DistanceM) }),
	"duration_min": formula.Needing(formula.QuotientOf(func(h *haul) (money.Decimal, int) { return money.Int(int64(h.seconds())), 60 }), (*haul).lacksDuration),
	"item_value":   formula.IfGiven(formula.NumberOf(func(h *haul) money.Decimal { return *cmp.Or(h.ItemValue, &zero) }), func(h *haul) bool { return h.ItemValue != nil }),
}}

var ownCodes = charge.Codes{
	Before: []string{
		"base_fare", "distance", "commute", "min_fare", "distance_band", "zone_type", "remote_area", "fuel", "special_fee", "traffic_surge", "time_surge",
		"demand_surge", "surge_cap", "vehicle", "city", "variance", "high_value", "margin", "rounding", "floor", "guardrail",
	},
	AtCut: []string{charge.PromotionCode},
}

func (p *Pricer) compileFormulas(rules Rules, tables formula.Tables, check fault.Check) {
	section, currencies := charge.NewCompiler(tables).Section(vocabulary, rules.Facts, check), map[money.Code]bool{}
	var sites []*charge.Site
	var usual money.Code
	for _, c := range p.Cities() {
		at, written := check.At("cities", c.Code), rules.Cities[c.Code]
		c.site = section.Site(at.Path(), written.Values, c.expected(), at.At("values"))
		c.site.AddCharges(written.Charges, ownCodes, at.At("charges"))
		sites, usual, currencies[written.Currency] = append(sites, section.Serve(at.Path(), c.site)...), written.Currency, true
	}
	if len(currencies) > 1 {
		usual = ""
	}
	p.promotions = section.Promotions(rules.Promotions, usual, slices.Values(sites), check.At("promotions"))
	p.formulas = section.Close()
}

func (c *City) expected() formula.Expected {
	zones := func(yield func(string) bool) {
		_ = yield("") && !slices.ContainsFunc(c.zones, func(z *zone) bool { return !yield(z.Code) })
	}
	bands := []string{string(Morning), string(Afternoon), string(Evening)}
	return formula.Expected{"vehicle": maps.Keys(c.vehicles), "pickup_zone": zones, "drop_zone": zones, "time_band": slices.Values(bands)}
}

// addCharges takes the pricer's own fare through the charges and the promotion.
func (p *Pricer) addCharges(h *haul, c *City, sheet quote.Sheet, order charge.Order) (Fare, error) {
	bill, err := charge.Open(c.site, h, sheet, c.TimeZone, order)
	if err != nil {
		return Fare{}, err
	}
	defer bill.Close()
	fare := h.fare
	fare.Price, err = bill.Complete(p.promotions, nil)
	fare.Uses = bill.Uses
	return fare, err
}

// Promotions returns the section's.
func (p *Pricer) Promotions() charge.Promotions { return p.promotions }

// Formulas tells of the section's.
func (p *Pricer) Formulas() charge.Report { return p.formulas }

// WithoutFormulas returns the rules of the pricer's own fare, which is what a calibration fits.
func (rules Rules) WithoutFormulas() Rules {
	rules.Facts, rules.Promotions, rules.Cities = nil, nil, maps.Clone(rules.Cities)
	for code, city := range rules.Cities {
		city.Values, city.Charges = nil, nil
		rules.Cities[code] = city
	}
	return rules
}
