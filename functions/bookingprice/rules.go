package bookingprice

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strconv"

	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/booking"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
)

// Rules are all that one product is priced by.
type Rules struct {
	ProductID   int                 `json:"product_id"`
	BookVersion string              `json:"book_version"`
	Currency    money.Code          `json:"currency"`
	TimeZone    calendar.Zone       `json:"time_zone"`
	Weekend     []calendar.Weekday  `json:"weekend"`
	Holidays    []calendar.Occasion `json:"holidays"`
	// BasePrices are by customer type.
	BasePrices    map[string]booking.DayPrices `json:"base_prices"`
	TimeRules     []booking.TimeRule           `json:"time_rules"`
	CustomerRules []booking.CustomerRule       `json:"customer_rules"`
	SpecialDates  []SpecialDate                `json:"special_dates"`
	PackageTiers  []PackageTier                `json:"package_tiers"`
	Addons        []Addon                      `json:"available_addons"`
}

// SpecialDate is a date, or a day of every year, with prices of its own.
type SpecialDate struct {
	Date calendar.Occasion `json:"date"`
	booking.SpecialDate
}

// PackageTier is a tier that can be asked for.
type PackageTier struct {
	Tier string `json:"tier"`
	booking.PackageTier
}

// Addon is an add-on that can be asked for.
type Addon struct {
	AddonID string `json:"addon_id"`
	booking.Addon
}

func (h handler) productRules(ctx context.Context, call httpapi.Bodiless) (Rules, error) {
	id, err := strconv.Atoi(call.Path("product_id"))
	if err != nil {
		return Rules{}, fault.InvalidRequest.At("product_id", "must be a whole number")
	}
	edition, p, err := h.load(ctx, call.Tenant, id)
	if err != nil {
		return Rules{}, err
	}
	rules := Rules{
		ProductID: id, BookVersion: edition.Version, Currency: p.Currency, TimeZone: *p.TimeZone, Weekend: listed(p.Weekend), Holidays: listed(p.Holidays),
		BasePrices: map[string]booking.DayPrices{}, TimeRules: listed(p.TimeRules), CustomerRules: listed(p.CustomerRules),
		SpecialDates: sorted(p.SpecialDates, calendar.Occasion.Compare, func(d calendar.Occasion, s booking.SpecialDate) SpecialDate { return SpecialDate{d, s} }),
		PackageTiers: sorted(p.PackageTiers, cmp.Compare, func(id string, t booking.PackageTier) PackageTier { return PackageTier{id, t} }),
		Addons:       sorted(p.Addons, cmp.Compare, func(id string, a booking.Addon) Addon { return Addon{id, a} }),
	}
	for customer, prices := range p.Prices {
		prices.Weekend = cmp.Or(prices.Weekend, &prices.Weekday)
		prices.Holiday = cmp.Or(prices.Holiday, prices.Weekend)
		rules.BasePrices[customer] = prices
	}
	return rules, nil
}

// listed makes an empty list [] in JSON, rather than null.
func listed[T any](list []T) []T { return append([]T{}, list...) }

func sorted[K comparable, V, Entry any](m map[K]V, compare func(K, K) int, entry func(K, V) Entry) []Entry {
	list := []Entry{}
	for _, key := range slices.SortedFunc(maps.Keys(m), compare) {
		list = append(list, entry(key, m[key]))
	}
	return list
}
