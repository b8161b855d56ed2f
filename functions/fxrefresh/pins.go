package fxrefresh

import (
	"context"

	"github.com/ratecard/ratecard/functions/internal/core/idempotency"
	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/functions/internal/fx/fxstore"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/fx"
)

type pinner struct{ *manage.Editor[fx.Rules] }

func (p pinner) list(ctx context.Context, call httpapi.Listing) (page httpapi.Page[fxstore.PinnedRate], err error) {
	rules, err := p.Read(ctx, call.Tenant, "")
	if err != nil {
		return page, err
	}
	var pins []fxstore.PinnedRate
	for pair, pin := range rules.Pins {
		pins = append(pins, fxstore.PinnedRate{Pair: pair, Pin: pin})
	}
	return httpapi.PageOf(call, pins, func(pin fxstore.PinnedRate) string { return pin.Pair.String() })
}

// pin replaces any pin of the pair, whichever way round that was written.
func (p pinner) pin(ctx context.Context, call httpapi.Call[fx.Pin]) (fxstore.PinnedRate, error) {
	return edit(ctx, p, call, "Pin", func(rules *fx.Rules, pair fx.Pair) (fxstore.PinnedRate, error) {
		fxstore.Pin(rules, pair, call.Body)
		return fxstore.PinnedRate{Pair: pair, Pin: rules.Pins[pair]}, nil
	})
}

func (p pinner) unpin(ctx context.Context, call httpapi.Bodiless) (fxstore.PinnedRate, error) {
	return edit(ctx, p, call, "Unpin", func(rules *fx.Rules, asked fx.Pair) (fxstore.PinnedRate, error) {
		for _, pair := range []fx.Pair{asked, asked.Inverse()} {
			if pin, found := rules.Pins[pair]; found {
				delete(rules.Pins, pair)
				return fxstore.PinnedRate{Pair: pair, Pin: pin}, nil
			}
		}
		return fxstore.PinnedRate{}, manage.NotFound.Errorf("%s is not pinned", asked)
	})
}

func edit[In any](
	ctx context.Context, p pinner, call httpapi.Call[In], verb string, change func(*fx.Rules, fx.Pair) (fxstore.PinnedRate, error),
) (fxstore.PinnedRate, error) {
	check := fault.NewCheck()
	pair := pairOf(call, check)
	if !check.Failed() && pair.Base == pair.Quote {
		check.At("quote").Failf("must differ from the base")
	}
	if err := check.Err(fault.InvalidRequest); err != nil {
		return fxstore.PinnedRate{}, err
	}
	request := manage.Request{Principal: call.Principal, Message: verb + " " + pair.String()}
	return manage.Edit(ctx, p.Editor, request, idempotency.Key{}, func(rules *fx.Rules) (fxstore.PinnedRate, error) { return change(rules, pair) })
}
