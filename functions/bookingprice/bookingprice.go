// Package bookingprice prices ticket bookings. It stores nothing.
package bookingprice

import (
	"context"
	"log/slog"
	"time"

	"go.opentelemetry.io/otel/attribute"

	"github.com/ratecard/ratecard/functions/internal/booking/bookingkind"
	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/telemetry"
	"github.com/ratecard/ratecard/shared/booking"
	"github.com/ratecard/ratecard/shared/fault"
)

// Function declares booking-price.
var Function = function.Define("booking-price", function.HotPath, func(p function.Platform, _ struct{}) function.Triggers {
	h := handler{
		Platform: p, bookings: bookingkind.New(p),
		calculations: p.Counter("pricing.calculations.count", "Bookings priced."),
		selections:   p.Counter("pricing.addon.selection.count", "Bookings priced with an add-on, by add-on."),
		duration:     p.MillisecondTimer("pricing.calculations.avg_time_ms", "The time to price a booking. Its average is sum over count."),
	}
	return function.Triggers{Routes: []httpapi.Route{
		httpapi.Handle(httpapi.Op{
			Pattern: "POST /pricing/calculate", ID: "calculateBooking", Summary: "Price a booking", Scope: auth.Read, Bare: true, Query: kind.Params,
			Errors: h.bookings.About().Refusals,
		}, h.calculate),
		httpapi.Handle(httpapi.Op{
			Pattern: "GET /pricing/rules/{product_id}", ID: "getBookingRules", Summary: "Get a product's prices, rules, tiers and add-ons",
			Scope: auth.Read, Bare: true, Errors: []fault.Code{fault.InvalidRequest, booking.ProductNotFound},
		}, h.productRules),
	}}
})

type handler struct {
	function.Platform
	bookings                 *bookingkind.Service
	calculations, selections telemetry.Counter
	duration                 telemetry.Timer
}

func (h handler) calculate(ctx context.Context, call httpapi.Call[booking.Request]) (booking.Result, error) {
	start, r, heads := time.Now(), call.Body, 0
	for _, party := range r.Customers {
		heads += party.Count
	}
	h.Info(ctx, "pricing.calculation.requested", slog.Int("product_id", r.ProductID), slog.Int("customer_count", heads), slog.Int("addon_count", len(r.Addons)))
	edition, _, err := h.load(ctx, call.Tenant, r.ProductID)
	if err != nil {
		return booking.Result{}, err
	}
	o, err := h.bookings.Price(edition, r, struct{}{}, h.Clock.Now())
	result := o.Details.Result
	result.Quote = o.Record.Quote
	if err == nil && !call.Flag(kind.PreviewFlag) {
		h.report(ctx, result, time.Since(start))
	}
	return result, err
}

func (h handler) load(ctx context.Context, tenant string, id int) (edition books.Edition[booking.Pricer], product booking.Product, err error) {
	edition, err = h.bookings.Load(ctx, books.Ref{Tenant: tenant}, booking.Request{ProductID: id})
	if err == nil {
		product, err = edition.Pricer.Product(id)
	}
	if err == nil {
		count := len(product.TimeRules) + len(product.CustomerRules) + len(product.SpecialDates) + len(product.PackageTiers)
		h.Info(ctx, "pricing.rules.loaded", slog.Int("product_id", id), slog.Int("rules_count", count))
	}
	return edition, product, err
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
