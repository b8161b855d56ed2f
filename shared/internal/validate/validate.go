// Package validate holds the checks that the sections of a price book have in common.
package validate

import (
	"maps"
	"slices"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
)

// Each checks the id of each rule and then visits it, in order of id, so that faults are always listed alike.
func Each[T any](rules map[string]T, check fault.Check, visit func(id string, rule T, at fault.Check)) {
	for _, id := range slices.Sorted(maps.Keys(rules)) {
		at := check.At(id)
		at.ID(id)
		visit(id, rules[id], at)
	}
}

// Size checks the number of entries in a list or a map.
func Size(entries, most int, check fault.Check) (ok bool) {
	if entries > most {
		check.Failf("may have at most %d entries, not %d", most, entries)
	}
	return entries <= most
}

// Known looks a reference up. It reports an unknown one after the words of lacking, such as "there is no warehouse".
func Known[T any](id string, among map[string]T, lacking string, check fault.Check) (_ T, ok bool) {
	value, ok := among[id]
	if !ok {
		check.Failf("%s %.60q%s", lacking, id, fault.Suggest(id, maps.Keys(among)))
	}
	return value, ok
}

// Whole reports an amount that a currency cannot charge as it is written.
func Whole(amount money.Decimal, currency money.Currency, check fault.Check) {
	if !currency.Round(amount).Equal(amount) {
		check.Failf("%s is finer than the step of %s %s, so it is rounded before it is multiplied", amount, currency.Step(), currency.Code())
	}
}

// Currency looks a currency up, and reports an unknown code or a wrong step.
func Currency(code money.Code, steps money.Steps, check fault.Check) (_ money.Currency, ok bool) {
	currency, err := steps.Currency(code)
	if err != nil {
		check.Failf("%v", err)
	}
	return currency, err == nil
}
