package booking

import (
	"maps"
	"slices"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
)

// The codes of a booking that cannot be priced.
var (
	ProductNotFound     = fault.Code{Kind: fault.NotFound, Name: "PRODUCT_NOT_FOUND"}
	PriceNotAvailable   = fault.Code{Kind: fault.NotFound, Name: "PRICE_NOT_AVAILABLE"}
	InvalidDate         = fault.Code{Kind: fault.Unprocessable, Name: "INVALID_DATE"}
	InvalidCustomerType = fault.Code{Kind: fault.Unprocessable, Name: "INVALID_CUSTOMER_TYPE"}
	InvalidCount        = fault.Code{Kind: fault.Unprocessable, Name: "INVALID_COUNT"}
	InvalidAddon        = fault.Code{Kind: fault.Unprocessable, Name: "INVALID_ADDON"}
	InvalidPackageTier  = fault.Code{Kind: fault.Unprocessable, Name: "INVALID_PACKAGE_TIER"}
)

const (
	maxDates   = 366
	maxEntries = 50
	maxCount   = 1_000_000
)

// Request asks for a booking's price.
type Request struct {
	ProductID int `json:"product_id"`
	// Dates are each priced for every head. Today, in the product's time zone, can be booked.
	Dates       []string    `json:"booking_dates"`
	Customers   []Party     `json:"customer_breakdown"`
	Addons      []Selection `json:"addons,omitempty"`
	PackageTier string      `json:"package_tier,omitempty"`
	// Facts are those that the book declares.
	Facts     formula.Facts `json:"facts,omitzero"`
	PromoCode string        `json:"promo_code,omitempty"`
	// CustomerID is needed by a promotion with a cap for each customer.
	CustomerID string `json:"customer_id,omitempty"`
}

// Validate checks what the pricer has no code of its own for.
func (r Request) Validate(check fault.Check) {
	charge.ValidateCode(r.PromoCode, check.At("promo_code"))
	check.At("customer_id").OptionalID(r.CustomerID)
}

// Party is a number of customers of one type.
type Party struct {
	Type  string `json:"customer_type"`
	Count int    `json:"count"`
}

// Selection is a number of one add-on.
type Selection struct {
	AddonID string `json:"addon_id"`
	// Quantity is 1 unless set.
	Quantity *int `json:"quantity,omitempty"`
}

func (s Selection) quantity() int {
	if s.Quantity == nil {
		return 1
	}
	return *s.Quantity
}

func (p *product) readDates(texts []string, today calendar.Date) (dates []calendar.Date, _ error) {
	if len(texts) < 1 || len(texts) > maxDates {
		return nil, InvalidDate.At("booking_dates", "must have from 1 to %d dates", maxDates)
	}
	for i, text := range texts {
		date, err := calendar.ParseDate(text)
		refuse := func(format string, args ...any) ([]calendar.Date, error) {
			return nil, InvalidDate.AtPath(fault.Path{"booking_dates"}.Index(i), format, args...)
		}
		switch {
		case err != nil:
			return refuse("%v", err)
		case date.Compare(today) < 0:
			return refuse("%s is past: it is %s in %s", date, today, p.TimeZone)
		case slices.Contains(dates, date):
			return refuse("%s is given twice", date)
		case p.isPending(date):
			return nil, notYetPriced(date, i)
		}
		dates = append(dates, date)
	}
	return dates, nil
}

func notYetPriced(date calendar.Date, index int) error {
	return PriceNotAvailable.AtPath(fault.Path{"booking_dates"}.Index(index), "the price for %s has yet to be set", date)
}

func (p *product) checkCustomers(parties []Party) error {
	if len(parties) < 1 || len(parties) > maxEntries {
		return InvalidCount.At("customer_breakdown", "must have from 1 to %d entries", maxEntries)
	}
	for i, party := range parties {
		at := fault.Path{"customer_breakdown"}.Index(i)
		if _, known := p.Prices[party.Type]; !known {
			return InvalidCustomerType.AtPath(at.Key("customer_type"), "must be one of %q", slices.Sorted(maps.Keys(p.Prices)))
		}
		if party.Count < 1 || party.Count > maxCount {
			return InvalidCount.AtPath(at.Key("count"), "must be from 1 to %d", maxCount)
		}
	}
	return nil
}

func (p *product) checkExtras(r Request) error {
	if _, known := p.PackageTiers[r.PackageTier]; !known && r.PackageTier != "" {
		return InvalidPackageTier.At("package_tier", "must be one of %q", slices.Sorted(maps.Keys(p.PackageTiers)))
	}
	if len(r.Addons) > maxEntries {
		return InvalidAddon.At("addons", "may have at most %d entries", maxEntries)
	}
	for i, s := range r.Addons {
		at := fault.Path{"addons"}.Index(i)
		if _, known := p.Addons[s.AddonID]; !known {
			return InvalidAddon.AtPath(at.Key("addon_id"), "must be one of %q", slices.Sorted(maps.Keys(p.Addons)))
		}
		if s.quantity() < 1 || s.quantity() > maxCount {
			return InvalidAddon.AtPath(at.Key("quantity"), "must be from 1 to %d", maxCount)
		}
	}
	return nil
}
