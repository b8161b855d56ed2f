package retail

import (
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/portion"
	"github.com/ratecard/ratecard/shared/internal/validate"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/tax"
)

type warehouse struct {
	Warehouse
	currency money.Currency
	// taxRules and feeRules are where each tax and fee stands in the book.
	taxRules, feeRules []string
}

func compileWarehouse(w Warehouse, steps money.Steps, check fault.Check) *warehouse {
	compiled := &warehouse{Warehouse: w}
	compiled.currency, _ = validate.Currency(w.Currency, steps, check.At("currency"))
	var taxes []tax.Rule
	for i, t := range w.Taxes {
		taxes, compiled.taxRules = append(taxes, t.Rule), append(compiled.taxRules, check.At("taxes").Index(i).Path().String())
	}
	tax.Validate(taxes, check.At("taxes"))
	for i, fee := range w.Fees {
		at := check.At("fees").Index(i)
		at.At("name").ID(fee.Name)
		portion.Validate(at, portion.Amount("amount", fee.Amount), portion.Percent("percent", fee.Percent, 0, 100))
		compiled.feeRules = append(compiled.feeRules, at.Path().String())
	}
	return compiled
}
