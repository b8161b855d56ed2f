package stay

import (
	"slices"
	"strings"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/portion"
	"github.com/ratecard/ratecard/shared/internal/validate"
	"github.com/ratecard/ratecard/shared/money"
)

const (
	maxPriority   = 1_000_000_000
	maxMultiplier = 1000
	maxMarkup     = 1000 // percent
	maxLeadDays   = 3650
)

func (c checker) plan(propertyID string, p Plan, check fault.Check) {
	if p.Status == Archived {
		return // it is a record of the past, and what it names may have gone
	}
	if p.Status != Draft && p.Status != Published {
		check.At("status").Failf("must be draft, published or archived, not %.40q", p.Status)
	}
	roomTypes := c.Properties[propertyID].RoomTypes
	c.terms(p.Terms, check)
	allExist(p.RoomTypeIDs, roomTypes, "room type", check.At("room_type_ids"))
	allExist(p.TaxRuleIDs, c.Taxes, "tax rule", check.At("tax_rule_ids"))
	checkDiscounts(p.Discounts, check.At("discounts"))
	each(p.Rules, maxRules, check.At("rules"), func(_ string, r Rule, check fault.Check) { r.validate(roomTypes, check) })
}

func (c checker) terms(t Terms, check fault.Check) {
	validate.Currency(t.Currency, c.steps, check.At("currency"))
	if len(t.ChannelScope) == 0 {
		check.At("channel_scope").Failf("must name at least one channel, such as direct")
	}
	names(t.ChannelScope, check.At("channel_scope"))
	names(t.Inclusions, check.At("inclusions"))
	check.At("name").OptionalID(t.Name)
	check.At("category").OptionalID(t.Category)
	check.At("base_priority").Count(t.BasePriority, -maxPriority, maxPriority)
	check.At("floor").Amount(t.Floor)
	check.At("refundability", "percent").Percent(t.Refundability.Percent, 0, 100)
	check.At("refundability", "days_before").Count(t.Refundability.DaysBefore, 0, maxLeadDays)
	t.Validate(check)
	if d, at := t.Deposit, check.At("deposit"); d != nil {
		portion.Validate(at, portion.Percent("percent", d.Percent, 0, 100), portion.Amount("amount", d.Amount), portion.Field{Name: "nights", Given: d.Nights != 0})
		at.At("nights").Count(d.Nights, 0, maxNights)
		at.At("late_interest_percent").Percent(d.LateInterestPercent, 0, 100)
	}
}

func (r Rule) validate(roomTypes map[string]RoomType, check fault.Check) {
	if r.RoomTypeID != "" {
		validate.Known(r.RoomTypeID, roomTypes, "there is no room type", check.At("room_type_id"))
	}
	r.Validate(check)
	if len(r.Days) > 7 {
		check.At("days").Failf("may list each day once")
	}
	check.At("priority").Count(r.Priority, -maxPriority, maxPriority)
	check.At("base").Amount(r.Base)
	check.At("surcharge").Amount(r.Surcharge)
	if r.Multiplier != nil {
		check.At("multiplier").Between(*r.Multiplier, money.Int(0), money.Int(maxMultiplier))
		check.At("multiplier").Places(*r.Multiplier, 6)
	}
	check.At("label").OptionalID(r.Label)
	check.At("source").OptionalID(r.Source)
}

func checkDiscounts(discounts map[string]Discount, check fault.Check) {
	owners := map[Discount]string{}
	each(discounts, maxDiscounts, check, func(id string, d Discount, check fault.Check) {
		d.validate(check)
		condition := Discount{Kind: d.Kind, Nights: d.Nights, Days: d.Days, Tier: strings.ToLower(d.Tier), When: d.When}
		if owner, taken := owners[condition]; taken {
			check.Failf("has the same condition as %s", owner)
		}
		owners[condition] = id
	})
}

func (d Discount) validate(check fault.Check) {
	if !slices.Contains(discountKinds, d.Kind) {
		check.At("kind").Failf("must be length_of_stay, advance_purchase, last_minute or loyalty, not %.40q", d.Kind)
		return
	}
	condition := func(name string, given, needed bool) {
		if needed && !given {
			check.At(name).Failf("is required of the kind %s", d.Kind)
		} else if given && !needed {
			check.At(name).Failf("does not go with the kind %s", d.Kind)
		}
	}
	condition("nights", d.Nights != 0, d.Kind == LengthOfStay)
	condition("days", d.Days != 0, d.Kind == AdvancePurchase || d.Kind == LastMinute)
	condition("tier", d.Tier != "", d.Kind == Loyalty)
	if d.Kind != LastMinute {
		condition("riba", d.Riba != nil, false)
	}
	check.At("nights").Count(d.Nights, 0, maxNights)
	check.At("days").Count(d.Days, 0, maxLeadDays)
	check.At("tier").OptionalID(d.Tier)
	check.At("name").OptionalID(d.Name)
	most := int64(100)
	if d.Kind == LastMinute {
		most = maxMarkup
	}
	portion.Validate(check, portion.Percent("percent", d.Percent, 0, most), portion.Amount("amount", d.Amount))
}
