package stayquote

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/stay/stayapi"
	"github.com/ratecard/ratecard/functions/internal/stay/staybook"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/stay"
)

// rulesPerPage ends a page once it has so many. With one more plan's, it is some 2 MB.
const rulesPerPage = 10_000

func (h handler) syncRoute() httpapi.Route {
	return httpapi.Handle(httpapi.Op{
		Pattern: "GET /v1/stays/sync", ID: "syncStays", Summary: "Get what an offline desk prices with",
		Scope: auth.Read, Bulk: true, Tagged: true, Errors: []fault.Code{stay.PropertyNotFound, books.NotFound},
		Query: []httpapi.Param{{Name: "propertyId", About: "Only this property's plans.", ID: true}, {Name: "cursor", About: "The nextCursor of the page before."}},
	}, h.sync)
}

func (h handler) sync(ctx context.Context, call httpapi.Bodiless) (page stayapi.SyncPage, err error) {
	edition, first, err := h.syncEdition(ctx, call)
	if err != nil {
		return page, err
	}
	outline := edition.Pricer
	onSale, homes := onSale(outline.Rules)
	page = stayapi.SyncPage{BookVersion: edition.Version, RateRules: map[string]map[string]stay.Rule{}}
	if call.Query("cursor") == "" {
		page.Definitions = &stayapi.Definitions{Stays: onSale, CurrencySteps: outline.Steps}
		if page.Definitions.FX, err = h.rates.Set(ctx, call.Tenant); err != nil {
			return page, err
		}
		if page.Definitions.Tables, err = outline.Tables(ctx); err != nil {
			return page, err
		}
	}
	plans := slices.Sorted(maps.Keys(homes))
	for i, rules := first, 0; i < len(plans); i++ {
		if rules >= rulesPerPage {
			page.NextCursor = fmt.Sprintf("%s.%d", edition.Version, i)
			break
		}
		some, err := outline.RulesOf(ctx, homes[plans[i]], plans[i])
		if err != nil {
			return page, err
		}
		if rules += len(some); some != nil {
			page.RateRules[plans[i]] = some
		}
	}
	return page, nil
}

// syncEdition returns the newest outline or, for a later page, that of the first; and the plan to go on from.
func (h handler) syncEdition(ctx context.Context, call httpapi.Bodiless) (edition books.Edition[staybook.Outline], first int, err error) {
	propertyID := call.Query("propertyId")
	version, position, _ := strings.Cut(call.Query("cursor"), ".")
	if call.Query("cursor") != "" {
		n, err := strconv.ParseUint(position, 10, 16)
		if first = int(n); err != nil || version == "" {
			return edition, 0, httpapi.ErrCursor
		}
		if _, _, err := books.InForce(ctx, h.DB, call.Tenant, version); err != nil {
			return edition, 0, err
		}
	}
	edition, err = h.library.Load(ctx, books.Ref{Tenant: call.Tenant, Version: version}, propertyID)
	if err == nil && propertyID != staybook.Everywhere && len(edition.Pricer.Properties) == 0 {
		err = stay.PropertyNotFound.At("propertyId", "the price book has no property %q", propertyID)
	}
	return edition, first, err
}

// onSale returns rules with only the promotions that are switched on and the
// plans that are published, the latter without their rules; and each plan's property.
func onSale(all stay.Rules) (_ stay.Rules, homes map[string]string) {
	sold, homes := all, map[string]string{}
	sold.Properties, sold.Promotions = map[string]stay.Property{}, maps.Clone(all.Promotions)
	maps.DeleteFunc(sold.Promotions, func(_ string, p stay.Promotion) bool { return p.Disabled })
	for propertyID, property := range all.Properties {
		plans := map[string]stay.Plan{}
		for id, plan := range property.Plans {
			if plan.Rules = nil; plan.Status == stay.Published {
				plans[id], homes[id] = plan, propertyID
			}
		}
		property.Plans = plans
		sold.Properties[propertyID] = property
	}
	return sold, homes
}
