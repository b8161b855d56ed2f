package freight

import (
	"cmp"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/validate"
	"github.com/ratecard/ratecard/shared/money"
)

const maxSlabs = 20

// Rates are one vehicle's, by time band.
type Rates struct {
	// Any holds in a band that has no rate of its own.
	Any       *Rate `json:"any,omitempty"`
	Morning   *Rate `json:"morning,omitempty"`
	Afternoon *Rate `json:"afternoon,omitempty"`
	Evening   *Rate `json:"evening,omitempty"`
}

// Rate is a base fare, and either one price for each kilometre or slabs.
type Rate struct {
	BaseFare money.Decimal  `json:"base_fare"`
	PerKM    *money.Decimal `json:"per_km,omitempty"`
	Slabs    []Slab         `json:"slabs,omitempty"`
}

// Slab prices the kilometres of the chargeable distance that fall within it.
type Slab struct {
	FromKM money.Decimal `json:"from_km"`
	// ToKM may be left out, since it is where the next slab begins. The last has none.
	ToKM  *money.Decimal `json:"to_km,omitempty"`
	PerKM money.Decimal  `json:"per_km"`
}

// rate is a [Rate] whose price for each kilometre, if it has one, is a single slab.
type rate struct {
	baseFare     figure
	slabs        []Slab
	distanceRule string
	// wording ends the label of the distance's line.
	wording string
	// timed says that the rate is a band's own.
	timed bool
}

// rateTable has nil for a band without a rate.
type rateTable byTime[*rate]

func newRateTable(r Rates, check fault.Check) (table rateTable) {
	general := newRate(r.Any, false, check.At("any"))
	timed := byTime[*Rate]{r.Morning, r.Afternoon, r.Evening}
	for i, own := range timed {
		table[i] = cmp.Or(newRate(own, true, check.At(string(timeBands[i]))), general)
	}
	if table == (rateTable{}) {
		check.Failf("needs a rate under any, morning, afternoon or evening")
	}
	return table
}

func newRate(r *Rate, timed bool, check fault.Check) *rate {
	if r == nil {
		return nil
	}
	check.OneOf(map[string]bool{"per_km": r.PerKM != nil, "slabs": len(r.Slabs) > 0})
	compiled := &rate{baseFare: amounts.of(r.BaseFare, check.At("base_fare")), timed: timed}
	if r.PerKM != nil {
		compiled.slabs, compiled.wording = []Slab{{PerKM: *r.PerKM}}, " km at "+r.PerKM.String()
		compiled.distanceRule = amounts.of(*r.PerKM, check.At("per_km")).rule
	} else {
		validateSlabs(r.Slabs, check.At("slabs"))
		compiled.slabs, compiled.wording, compiled.distanceRule = r.Slabs, " km by slabs", check.At("slabs").Path().String()
	}
	return compiled
}

func validateSlabs(slabs []Slab, check fault.Check) {
	validate.Size(len(slabs), maxSlabs, check)
	for i, slab := range slabs {
		from := check.Index(i).At("from_km")
		kilometres.of(slab.FromKM, from)
		amounts.of(slab.PerKM, check.Index(i).At("per_km"))
		if i > 0 {
			slab.validateAfter(slabs[i-1], from)
		} else if slab.FromKM.Sign() != 0 {
			from.Failf("must be 0 in the first slab")
		}
		if i == len(slabs)-1 && slab.ToKM != nil {
			check.Index(i).At("to_km").Failf("must be left out of the last slab, or longer trips would have no price")
		}
	}
}

func (s Slab) validateAfter(before Slab, from fault.Check) {
	switch {
	case !before.FromKM.Less(s.FromKM):
		from.Failf("overlaps the slab before, which begins at %s km", before.FromKM)
	case before.ToKM == nil:
	case s.FromKM.Less(*before.ToKM):
		from.Failf("overlaps the slab before, which ends at %s km", before.ToKM)
	case before.ToKM.Less(s.FromKM):
		from.Failf("leaves a gap after the slab before, which ends at %s km", before.ToKM)
	}
}

// charge returns the price of a chargeable distance.
func (r *rate) charge(km money.Decimal) (total money.Decimal) {
	for i := len(r.slabs) - 1; i >= 0; i-- {
		if slab := &r.slabs[i]; slab.FromKM.Less(km) {
			total, km = total.Add(km.Sub(slab.FromKM).Mul(slab.PerKM)), slab.FromKM
		}
	}
	return total
}
