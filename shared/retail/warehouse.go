package retail

import (
	"cmp"
	"slices"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/key"
	"github.com/ratecard/ratecard/shared/internal/portion"
	"github.com/ratecard/ratecard/shared/internal/validate"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/tax"
)

const standardClass = "standard"

type warehouse struct {
	Warehouse
	id       string
	at       fault.Path
	currency money.Currency
	regions  key.Set
	// rates are the taxes without their conditions.
	rates []tax.Rule
	taxes []compiledTax
	// feeRules are where each fee stands in the book.
	feeRules []string

	site          *charge.Site
	feeConditions []*charge.Condition
}

type compiledTax struct {
	regions, classes key.Set
	// rule is where it stands in the book.
	rule string
	when *charge.Condition
}

func compileWarehouse(w Warehouse, steps money.Steps, check fault.Check) *warehouse {
	compiled := &warehouse{Warehouse: w, at: check.Path(), regions: key.SetOf(w.Regions)}
	compiled.currency, _ = validate.Currency(w.Currency, steps, check.At("currency"))
	for i, region := range w.Regions {
		check.At("regions").Index(i).ID(region)
	}
	if w.Region != "" && !compiled.regions.Allows(key.Of(w.Region)) {
		check.At("region").Failf("must be one of the warehouse's regions")
	}
	for i, t := range w.Taxes {
		compiled.rates = append(compiled.rates, t.Rule)
		compiled.taxes = append(compiled.taxes, compiledTax{regions: key.SetOf(t.Regions), classes: key.SetOf(t.Classes), rule: check.At("taxes").Index(i).Path().String()})
	}
	tax.Validate(compiled.rates, check.At("taxes"))
	for i, fee := range w.Fees {
		at := check.At("fees").Index(i)
		at.At("name").ID(fee.Name)
		portion.Validate(at, portion.Amount("amount", fee.Amount), portion.Percent("percent", fee.Percent, 0, 100))
		compiled.feeRules = append(compiled.feeRules, at.Path().String())
	}
	return compiled
}

// sellsTo returns the region of a cart that asks for one, or for none. A warehouse
// that lists its regions needs to know it wherever a tax goes by region.
func (w *warehouse) sellsTo(id, asked string) (key.Key, error) {
	region, at := cmp.Or(key.Of(asked), key.Of(w.Region)), fault.Path{"context", "region"}
	switch {
	case w.regions.Allows(region):
	case region != key.None:
		return region, RegionNotServed.AtPath(at, "%s does not sell to %q%s", id, asked, fault.Suggest(asked, slices.Values(w.Regions)))
	case slices.ContainsFunc(w.taxes, func(t compiledTax) bool { return len(t.regions) > 0 }):
		return region, RegionNotServed.AtPath(at, "is required, since the taxes of %s go by region", id)
	}
	return region, nil
}

func (w *warehouse) exemptions(region, class key.Key) (exempt tax.Exemptions) {
	for i, t := range w.taxes {
		if !t.regions.Allows(region) || !t.classes.Allows(class) {
			exempt |= 1 << i
		}
	}
	return exempt
}
