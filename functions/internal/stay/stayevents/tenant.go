package stayevents

import (
	"context"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/inbox"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/functions/internal/fx/fxstore"
	"github.com/ratecard/ratecard/functions/internal/stay/staybook"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/stay"
)

// TenantConfig is the data of the event tenant.config_updated.v1. What it leaves out stays as it is.
type TenantConfig struct {
	BillingCurrency *money.Code `json:"billingCurrency,omitempty"`
	Country         *string     `json:"country,omitempty"`
	Region          *string     `json:"region,omitempty"`
	ShariaOnly      *bool       `json:"shariaOnly,omitempty"`
	// TaxRules are added, or replace those with their ids.
	TaxRules []manage.Entry[stay.Tax] `json:"taxRules,omitempty"`
	// FXPins are added, or replace those of their pairs that have the same days.
	FXPins map[fx.Pair]fx.Pin `json:"fxPins,omitempty"`
}

// Validate checks the pins, and that the taxes have ids. The rest is checked as part of the book.
func (c TenantConfig) Validate(check fault.Check) {
	for i, tax := range c.TaxRules {
		check.At("taxRules").Index(i).At("id").ID(tax.ID)
	}
	if _, err := fx.Compile(fx.Rules{Pins: c.FXPins}, nil); err != nil {
		check.At("fxPins").Failf("%v", err)
	}
}

// Apply changes the section stays and then, in a version of its own, the pins.
func (c TenantConfig) Apply(ctx context.Context, p function.Platform, o inbox.Origin) error {
	settings := edit(ctx, staybook.NewEditor(p, stays(p)), o, "the tenant's settings", func(_ *records.Batch, rules *stay.Rules, order *inbox.Order) error {
		c.configure(rules, o, order)
		return nil
	})
	if len(c.FXPins) == 0 {
		return o.Update(ctx, p.DB, settings)
	}
	pins := edit(ctx, fxstore.NewEditor(p, kind.List{stays(p)}), o, "the tenant's pinned rates", func(b *records.Batch, rules *fx.Rules, order *inbox.Order) error {
		return c.pin(ctx, p.DB, b, rules, o, order)
	})
	ofPins := o
	ofPins.ID = store.Hash(o.ID, books.FXSection)
	// The pins are tried first, so that an event which is refused for them sets no tax either.
	if err := ofPins.Try(ctx, p.DB, pins); err != nil {
		return err
	}
	if err := o.Update(ctx, p.DB, settings); err != nil {
		return err
	}
	return ofPins.Update(ctx, p.DB, pins)
}

func (c TenantConfig) configure(rules *stay.Rules, o inbox.Origin, order *inbox.Order) {
	set(&rules.BillingCurrency, inbox.Given(order, o, "billingCurrency", c.BillingCurrency))
	set(&rules.Country, inbox.Given(order, o, "country", c.Country))
	set(&rules.Region, inbox.Given(order, o, "region", c.Region))
	set(&rules.ShariaOnly, inbox.Given(order, o, "shariaOnly", c.ShariaOnly))
	for _, tax := range c.TaxRules {
		if order.Admit(o, "taxRules."+tax.ID) {
			manage.Set(&rules.Taxes, tax.ID, &tax.Rule)
		}
	}
}

func (c TenantConfig) pin(ctx context.Context, db *records.DB, b *records.Batch, rules *fx.Rules, o inbox.Origin, order *inbox.Order) error {
	check, err := fxstore.NewJumpCheck(ctx, db, o.Tenant, o.Received)
	if err != nil {
		return err
	}
	for _, pin := range fxstore.Pins(fx.Rules{Pins: c.FXPins}) {
		if !admitPin(order, o, pin) {
			continue
		}
		if err := check.Pin(rules, pin, o.Happened()); err != nil {
			return err
		}
	}
	check.Save(b)
	return nil
}

// admitPin judges a pin against those with its days. One that holds for good by the time of
// either event is also judged against the pair's open pin, since the later replaces the earlier.
func admitPin(order *inbox.Order, o inbox.Origin, pin fxstore.PinnedRate) bool {
	open := fxstore.PinnedRate{Pair: pin.Pair}.Place()
	forGood := pin.HoldsForGood(o.Happened()) || pin.HoldsForGood(order.Fields[open])
	return order.Admit(o, pin.Place()) && (!forGood || order.Admit(o, open))
}
