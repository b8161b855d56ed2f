package stay

import (
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/portion"
	"github.com/ratecard/ratecard/shared/internal/validate"
	"github.com/ratecard/ratecard/shared/money"
)

func (c checker) fee(_ string, f Fee, check fault.Check) {
	c.charge(f.Charge, check)
	check.At("category").OptionalID(f.Category)
}

func (c checker) tax(_ string, t Tax, check fault.Check) {
	c.charge(t.Charge, check)
	if len(t.Scope) > 0 && t.Percent == nil {
		check.At("scope").Failf("goes only with percent")
	}
	for i, base := range t.Scope {
		if base != OnRoom && base != OnFee || i > 1 {
			check.At("scope").Failf("must list room, fee or both")
		}
	}
}

func (c checker) charge(charge Charge, check fault.Check) {
	charge.validatePlace(check)
	charge.Validate(check)
	check.At("name").OptionalID(charge.Name)
	check.At("rate_plan_category").OptionalID(charge.RatePlanCategory)
	if charge.Region != "" && charge.Country == "" {
		check.At("country").Failf("is required with region")
	}
	if charge.PropertyID != "" {
		validate.Known(charge.PropertyID, c.Properties, "there is no property", check.At("property_id"))
	}
	portion.Validate(check, portion.Percent("percent", charge.Percent, 0, maxMarkup), portion.Amount("amount", charge.Amount))
	if charge.Amount != nil {
		charge.validateFlat(check)
	} else if charge.Currency != "" || charge.Per != "" || charge.Equivalents != nil {
		check.Failf("currency, per and equivalents go only with amount")
	}
}

func (c Charge) validateFlat(check fault.Check) {
	if c.Currency == "" {
		check.At("currency").Failf("is required with amount")
	}
	if c.Per != PerStay && c.Per != PerRoomNight && c.Per != PerGuestNight {
		check.At("per").Failf("must be stay, room_night or guest_night, not %.40q", c.Per)
	}
	given := map[money.Code]bool{c.Currency: true}
	for i, e := range c.Equivalents {
		at := check.At("equivalents").Index(i)
		if at.At("amount").Amount(e.Amount); given[e.Currency] {
			at.At("currency").Failf("%s has an amount already", e.Currency)
		}
		given[e.Currency] = true
	}
}
