package fxrefresh

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/functions/internal/core/outbox"
	"github.com/ratecard/ratecard/functions/internal/fx/fxstore"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/fx"
)

const pinRemoved outbox.Type[fxstore.PinnedRate] = "pricing.fx_pin.removed.v1"

type pinner struct{ *manage.Section[fx.Rules] }

func newPinner(p function.Platform) pinner {
	return pinner{manage.NewSection(p, fxstore.Section, fx.Compile)}
}

func (p pinner) list(ctx context.Context, call bodiless) (page httpapi.Page[fxstore.PinnedRate], err error) {
	check := fault.NewCheck()
	position, limit := call.Page(check)
	if err := check.Err(fault.InvalidRequest); err != nil {
		return page, err
	}
	rules, err := p.Read(ctx, call.Tenant)
	if err != nil {
		return page, err
	}
	var pins []fxstore.PinnedRate
	for _, pair := range slices.SortedFunc(maps.Keys(rules.Pins), fx.Pair.Compare) {
		pins = append(pins, fxstore.PinnedRate{Pair: pair, Pin: rules.Pins[pair]})
	}
	return pageOf(pins, position, limit, func(pin fxstore.PinnedRate) fx.Pair { return pin.Pair }), nil
}

// pin replaces any pin of the pair, whichever way round that was written.
func (p pinner) pin(ctx context.Context, call httpapi.Call[fx.Pin]) (fxstore.PinnedRate, error) {
	return edit(ctx, p, call, "Pin", func(pins map[fx.Pair]fx.Pin, pair fx.Pair, b *records.Batch) (fxstore.PinnedRate, error) {
		fxstore.Pin(b, call.Tenant, p.Clock.Now().Truncate(time.Second), &fx.Rules{Pins: pins}, fxstore.PinnedRate{Pair: pair, Pin: call.Body})
		return fxstore.PinnedRate{Pair: pair, Pin: pins[pair]}, nil
	})
}

func (p pinner) unpin(ctx context.Context, call bodiless) (fxstore.PinnedRate, error) {
	return edit(ctx, p, call, "Unpin", func(pins map[fx.Pair]fx.Pin, asked fx.Pair, b *records.Batch) (fxstore.PinnedRate, error) {
		for _, pair := range []fx.Pair{asked, asked.Inverse()} {
			if pin, found := pins[pair]; found {
				delete(pins, pair)
				pinRemoved.Emit(b, p.about(call.Tenant, pair), fxstore.PinnedRate{Pair: pair, Pin: pin})
				return fxstore.PinnedRate{Pair: pair, Pin: pin}, nil
			}
		}
		return fxstore.PinnedRate{}, manage.NotFound.Errorf("%s is not pinned", asked)
	})
}

func edit[In any](
	ctx context.Context, p pinner, call httpapi.Call[In], verb string, change func(map[fx.Pair]fx.Pin, fx.Pair, *records.Batch) (fxstore.PinnedRate, error),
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
	return manage.Edit(ctx, p.Section, request, func(rules *fx.Rules, b *records.Batch) (fxstore.PinnedRate, error) {
		if rules.Pins == nil {
			rules.Pins = map[fx.Pair]fx.Pin{}
		}
		return change(rules.Pins, pair, b)
	})
}

func (p pinner) about(tenant string, pair fx.Pair) outbox.About {
	return outbox.About{Tenant: tenant, Subject: pair.String(), Time: p.Clock.Now().Truncate(time.Second)}
}
