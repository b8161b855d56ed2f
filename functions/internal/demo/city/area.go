package city

import (
	"cmp"

	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/delivery"
)

// In returns the city placed in one of a book's areas, and the book's pricer.
func (c City) In(b book.Book, areaID string) (_ City, pricer *delivery.Pricer, err error) {
	rules := cmp.Or(b.Delivery, new(delivery.Rules))
	if pricer, err = delivery.Compile(*rules, b.CurrencySteps); err != nil {
		return c, nil, err
	}
	c.AreaID, c.Zone = areaID, *cmp.Or(rules.Areas[areaID].TimeZone, &rules.TimeZone)
	c.Area, err = pricer.Area(areaID)
	return c, pricer, err
}
