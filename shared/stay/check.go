package stay

import (
	"cmp"
	"regexp"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/validate"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
)

const (
	maxPlans      = 200 // a tenant, not counting those archived
	maxRules      = 5000
	maxProperties = 1000
	maxRoomTypes  = 100
	maxCharges    = 1000 // taxes, and as many fees
	maxPromotions = 2000
	maxDiscounts  = 100
	maxList       = 200
)

// checker validates rules.
type checker struct {
	Rules
	steps money.Steps
	// homes has the property of each plan.
	homes map[string]string
}

// Check validates all of the rules but their formulas, which [Rules.Compile] does too. A failure is of code [fault.InvalidBook].
func (r Rules) Check(steps money.Steps) error {
	check, c := fault.NewCheck().At(Section), checker{r, steps, map[string]string{}}
	quote.LockTime(r.LockTime, defaultLockTime, check)
	r.validatePlace(check)
	each(r.Properties, maxProperties, check.At("properties"), c.property)
	each(r.Taxes, maxCharges, check.At("taxes"), c.tax)
	each(r.Fees, maxCharges, check.At("fees"), c.fee)
	c.promotions(check.At("promotions"))
	if active := r.activePlans(); active > maxPlans {
		check.At("properties").Failf("a tenant may have at most %d rate plans that are not archived, not %d; archive or delete some", maxPlans, active)
	}
	return check.Err(fault.InvalidBook)
}

func (r Rules) activePlans() (active int) {
	for _, property := range r.Properties {
		for _, plan := range property.Plans {
			if plan.Status != Archived {
				active++
			}
		}
	}
	return active
}

// each checks the size of a map, and then its entries in order.
func each[T any](rules map[string]T, most int, check fault.Check, visit func(id string, rule T, check fault.Check)) {
	if validate.Size(len(rules), most, check) {
		validate.Each(rules, check, visit)
	}
}

// names checks a list of free names.
func names(list []string, check fault.Check) {
	validate.Size(len(list), maxList, check)
	for i, name := range list {
		check.Index(i).ID(name)
	}
}

// allExist checks references. Whatever the tenant's own book lacks is unknown, even if another's has it.
func allExist[T any](ids []string, among map[string]T, noun string, check fault.Check) {
	names(ids, check)
	for i, id := range ids[:min(len(ids), maxList)] {
		validate.Known(id, among, "there is no "+noun, check.Index(i))
	}
}

var countryCode = regexp.MustCompile(`^(\s*[A-Za-z]{2}\s*)?$`)

func (j Jurisdiction) validatePlace(check fault.Check) {
	if !countryCode.MatchString(j.Country) {
		check.At("country").Failf("must be two letters of ISO 3166-1, such as AF, not %.40q", j.Country)
	}
	check.At("region").OptionalID(j.Region)
}

func (c checker) property(id string, p Property, check fault.Check) {
	check.At("name").OptionalID(p.Name)
	p.validatePlace(check)
	each(p.RoomTypes, maxRoomTypes, check.At("room_types"), func(_ string, room RoomType, check fault.Check) {
		check.At("name").OptionalID(room.Name)
		check.At("max_occupancy").Count(room.MaxOccupancy, 0, 2*maxGuests)
	})
	validate.Each(p.Plans, check.At("plans"), func(planID string, plan Plan, check fault.Check) {
		if home, taken := c.homes[planID]; taken {
			check.Failf("%s has a plan of this id too", home)
		}
		c.homes[planID] = id
		c.plan(id, plan, check)
	})
	p.checkChargeCurrencies(c.steps, check.At("charges"))
}

func (c checker) promotions(check fault.Check) {
	owners := map[string]string{}
	each(c.Promotions, maxPromotions, check, func(id string, p Promotion, check fault.Check) {
		code := promo.Code(cmp.Or(p.Code, id))
		if owner, taken := owners[code]; taken {
			check.At("code").Failf("%s is the code of %s too", code, owner)
		}
		owners[code] = id
		check.At("code").OptionalID(p.Code)
		check.At("name").OptionalID(p.Name)
		p.Validate(check)
		p.StayDates.Validate(check.At("stay_dates"))
		check.At("min_nights").Count(p.MinNights, 0, maxNights)
		allExist(p.PropertyIDs, c.Properties, "property", check.At("property_ids"))
		allExist(p.RatePlanIDs, c.homes, "rate plan", check.At("rate_plan_ids"))
		names(p.RoomTypeIDs, check.At("room_type_ids"))
		names(p.Channels, check.At("channels"))
	})
}
