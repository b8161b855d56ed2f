package stayevents

import (
	"context"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/inbox"
	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/functions/internal/fx/fxstore"
	"github.com/ratecard/ratecard/functions/internal/stay/staybook"
	"github.com/ratecard/ratecard/infra/function"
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
	// FXPins are added, or replace those of their pairs.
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
	if err := edit(ctx, staybook.NewEditor(p), o, "the tenant's settings", c.configure); err != nil || len(c.FXPins) == 0 {
		return err
	}
	o.ID = store.Hash(o.ID, books.FXSection)
	return edit(ctx, fxstore.NewEditor(p), o, "the tenant's pinned rates", func(rules *fx.Rules) error {
		for pair, pin := range c.FXPins {
			fxstore.Pin(rules, pair, pin)
		}
		return nil
	})
}

func (c TenantConfig) configure(rules *stay.Rules) error {
	set(&rules.BillingCurrency, c.BillingCurrency)
	set(&rules.Country, c.Country)
	set(&rules.Region, c.Region)
	set(&rules.ShariaOnly, c.ShariaOnly)
	for _, tax := range c.TaxRules {
		manage.Set(&rules.Taxes, tax.ID, &tax.Rule)
	}
	return nil
}
