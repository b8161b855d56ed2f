package fxrefresh

import (
	"context"
	"slices"

	"github.com/ratecard/ratecard/functions/internal/core/idempotency"
	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/functions/internal/fx/fxstore"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/fx"
)

type pinner struct{ *manage.Editor[fx.Rules] }

func (p pinner) list(ctx context.Context, call httpapi.Listing) (page httpapi.Page[fxstore.PinnedRate], err error) {
	rules, err := p.Read(ctx, call.Tenant, "")
	if err != nil {
		return page, err
	}
	return httpapi.PageOf(call, fxstore.Pins(*rules), fxstore.PinnedRate.ID)
}

func (p pinner) pin(ctx context.Context, call httpapi.Call[fx.Pin]) (fxstore.PinnedRate, error) {
	return edit(ctx, p, call, "Pin", func(rules *fx.Rules, pair fx.Pair) (fxstore.PinnedRate, error) {
		return fxstore.Pin(rules, fxstore.PinnedRate{Pair: pair, Pin: call.Body}, p.Now()), nil
	})
}

var unpinParams = []httpapi.Param{
	{Name: "from", About: "The first day of the one pin to remove."},
	{Name: "through", About: "The last day of the one pin to remove."},
	{Name: "open", About: "Remove only the pin that has no days.", Flag: true},
}

// unpin removes all of a pair's pins, unless the query names one.
func (p pinner) unpin(ctx context.Context, call httpapi.Bodiless) (fxstore.PinnedRate, error) {
	check := fault.NewCheck()
	days := calendar.Span{From: httpapi.QueryAs[calendar.Date](call, "from", check), Through: httpapi.QueryAs[calendar.Date](call, "through", check)}
	dated, open := days != calendar.Span{}, call.Flag("open")
	if dated && open {
		check.At("open").Failf("cannot be given with from or through")
	} else if !dated && !open && !check.Failed() && slices.ContainsFunc(unpinParams, func(q httpapi.Param) bool { return call.Request.URL.Query().Has(q.Name) }) {
		check.Failf("the query names no pin; give from, through or open=true, or no query to remove all of the pair's pins")
	}
	if err := check.Err(fault.InvalidRequest); err != nil {
		return fxstore.PinnedRate{}, err
	}
	all := !dated && !open
	return edit(ctx, p, call, "Unpin", func(rules *fx.Rules, pair fx.Pair) (fxstore.PinnedRate, error) {
		switch removed := fxstore.Unpin(rules, pair, func(pin fxstore.PinnedRate) bool { return all || pin.Days() == days }); {
		case len(removed) > 0:
			return removed[0], nil
		case all:
			return fxstore.PinnedRate{}, manage.NotFound.Errorf("%s is not pinned", pair)
		default:
			return fxstore.PinnedRate{}, manage.NotFound.Errorf("%s has no pin with just those days; GET /v1/fx/pins lists its pins", pair)
		}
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
