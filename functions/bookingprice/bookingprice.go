// Package bookingprice prices ticket bookings. It stores nothing.
package bookingprice

import (
	"context"
	"log/slog"
	"time"

	"go.opentelemetry.io/otel/attribute"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/telemetry"
	"github.com/ratecard/ratecard/shared/booking"
	"github.com/ratecard/ratecard/shared/fault"
)

// Config holds the function's settings, of which it has none.
type Config struct{}

// Function declares booking-price.
var Function = function.Define("booking-price", function.HotPath, func(p function.Platform, _ Config) function.Triggers {
	h := handler{
		Platform: p, rules: books.NewSection(p.DB, string(booking.Kind), booking.Compile),
		calculations: p.Counter("pricing.calculations.count", "Bookings priced."),
		selections:   p.Counter("pricing.addon.selection.count", "Bookings priced with an add-on, by add-on."),
		duration:     p.MillisecondTimer("pricing.calculations.avg_time_ms", "The time to price a booking. Its average is sum over count."),
	}
	return function.Triggers{Routes: []httpapi.Route{
		httpapi.Handle(httpapi.Op{
			Pattern: "POST /pricing/calculate", ID: "calculateBooking", Summary: "Price a booking", Scope: auth.Read, Bare: true,
			Errors: []fault.Code{
				booking.ProductNotFound, booking.PriceNotAvailable, booking.InvalidDate, booking.InvalidCustomerType,
				booking.InvalidCount, booking.InvalidAddon, booking.InvalidPackageTier,
			},
		}, h.calculate),
		httpapi.Handle(httpapi.Op{
			Pattern: "GET /pricing/rules/{product_id}", ID: "getBookingRules", Summary: "Get a product's prices, rules, tiers and add-ons",
			Scope: auth.Read, Bare: true, Errors: []fault.Code{fault.InvalidRequest, booking.ProductNotFound},
		}, h.productRules),
	}}
})

type handler struct {
	function.Platform
	rules                    *books.Section[booking.Pricer]
	calculations, selections telemetry.Counter
	duration                 telemetry.Timer
}

func (h handler) calculate(ctx context.Context, call httpapi.Call[booking.Request]) (booking.Result, error) {
	start, r, heads := time.Now(), call.Body, 0
	for _, party := range r.Customers {
		heads += party.Count
	}
	h.Info(ctx, "pricing.calculation.requested", slog.Int("product_id", r.ProductID), slog.Int("customer_count", heads), slog.Int("addon_count", len(r.Addons)))
	pricer, version, _, err := h.load(ctx, call.Tenant, r.ProductID)
	if err != nil {
		return booking.Result{}, err
	}
	result, err := pricer.Price(r, h.Clock.Now())
	if err == nil {
		result.Quote.BookVersion = version
		h.report(ctx, result, time.Since(start))
	}
	return result, err
}

func (h handler) load(ctx context.Context, tenant string, id int) (_ *booking.Pricer, version string, product booking.Product, err error) {
	edition, err := h.rules.Current(ctx, tenant)
	if err == nil {
		product, err = edition.Pricer.Product(id)
	}
	if err == nil {
		count := len(product.TimeRules) + len(product.CustomerRules) + len(product.SpecialDates) + len(product.PackageTiers)
		h.Info(ctx, "pricing.rules.loaded", slog.Int("product_id", id), slog.Int("rules_count", count))
	}
	return edition.Pricer, edition.Version, product, err
}

func (h handler) report(ctx context.Context, result booking.Result, took time.Duration) {
	for _, a := range result.Adjustments {
		if a.Date != nil {
			h.Info(ctx, "pricing.special_date.applied", slog.String("date", a.Date.String()), slog.String("rule_type", a.RuleType), slog.Any("adjustment", a.Amount))
		}
	}
	for _, addon := range result.Breakdown.AddonDetails {
		h.selections.Add(ctx, 1, attribute.String("addon_id", addon.AddonID))
	}
	h.calculations.Add(ctx, 1)
	h.duration.Record(ctx, took)
	h.Info(ctx, "pricing.calculation.completed", slog.Any("final_total", result.FinalTotal), slog.Float64("calculation_time_ms", took.Seconds()*1000))
}
