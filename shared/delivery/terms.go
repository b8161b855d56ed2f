package delivery

import (
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
)

const (
	// Four factors of 4 decimals multiply exactly within a Decimal's 19.
	factorPlaces = 4
	ratePlaces   = 6
)

var (
	zero          = money.Int(0)
	one           = money.Int(1)
	minMultiplier = money.MustParse("0.1")
	maxMultiplier = money.Int(5)
)

// figure is a number and the place in the book that set it.
type figure struct {
	value money.Decimal
	rule  string
	at    *fault.Check // nil unless the book set it
}

func newFigure(value money.Decimal, at fault.Check) figure {
	return figure{value: value, rule: at.Path().String(), at: &at}
}

func (f figure) isSet() bool { return f.at != nil }

// terms are [Figures] with every level applied: what one user pays in one area.
type terms struct {
	variant                        string
	baseFee, perKM, floor, ceiling figure
	multiplier, cap, capLimit      figure
	peak                           Peak
	peakRule                       string
	chargePeak                     bool
	curve                          Curve
	surgeRule                      string
	formulas                       formulas
	site                           *charge.Site
}

// builtIn returns the terms that hold where the book's defaults are silent.
func builtIn(defaults fault.Check) terms {
	rule := func(name string) string { return defaults.At(name).Path().String() }
	return terms{
		multiplier: figure{value: one},
		cap:        figure{value: money.Int(3), rule: rule("cap")},
		capLimit:   figure{value: maxMultiplier, rule: rule("cap_limit")},
		curve:      defaultCurve,
		surgeRule:  rule("surge"),
	}
}

// with returns t overridden by one level of figures, which it validates.
func (t terms) with(f Figures, check fault.Check) terms {
	override := func(target *figure, value *money.Decimal, name string, low, high money.Decimal, places uint8) {
		if value != nil {
			*target = newFigure(*value, check.At(name))
			target.at.Between(*value, low, high)
			target.at.Places(*value, places)
		}
	}
	override(&t.baseFee, f.BaseFee, "base_fee", zero, money.Limit(), ratePlaces)
	override(&t.perKM, f.PerKM, "per_km", zero, money.Limit(), ratePlaces)
	override(&t.floor, f.Floor, "floor", zero, money.Limit(), ratePlaces)
	override(&t.ceiling, f.Ceiling, "ceiling", zero, money.Limit(), ratePlaces)
	override(&t.multiplier, f.BaseMultiplier, "base_multiplier", minMultiplier, maxMultiplier, factorPlaces)
	override(&t.cap, f.Cap, "cap", one, maxMultiplier, factorPlaces)
	override(&t.capLimit, f.CapLimit, "cap_limit", one, maxMultiplier, factorPlaces)

	if f.Peak != nil {
		validateFactor(f.Peak.Factor, minMultiplier, maxMultiplier, check.At("peak", "factor"))
		t.peak, t.peakRule = *f.Peak, check.At("peak").Path().String()
	}
	if f.ChargePeak != nil {
		t.chargePeak = *f.ChargePeak
	}
	if f.Surge.isSet() {
		t.curve, t.surgeRule = t.curve.with(f.Surge, check.At("surge")), check.At("surge").Path().String()
	}
	t.formulas = t.formulas.with(f, check)
	return t
}

// validate checks what only shows once every level is applied.
func (t terms) validate(currency money.Currency, check fault.Check) {
	if !t.baseFee.isSet() {
		check.At("base_fee").Failf("is required, here or under defaults")
	}
	if !t.perKM.isSet() {
		check.At("per_km").Failf("is required, here or under defaults")
	}
	for _, limit := range []figure{t.floor, t.ceiling} {
		if limit.isSet() && !currency.Round(limit.value).Equal(limit.value) {
			limit.at.Failf("must be a multiple of %s %s, not %s", currency.Step(), currency.Code(), limit.value)
		}
	}
	if t.ceiling.isSet() && t.ceiling.value.Less(t.floor.value) {
		t.floor.at.Failf("must not be above the ceiling of %s at %s", t.ceiling.value, t.ceiling.rule)
	}
}

func validateFactor(value, low, high money.Decimal, check fault.Check) {
	check.Between(value, low, high)
	check.Places(value, factorPlaces)
}
