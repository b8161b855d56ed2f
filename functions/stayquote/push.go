package stayquote

import (
	"context"
	"encoding/json"
	"strconv"

	"github.com/ratecard/ratecard/functions/internal/core/idempotency"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/stay/stayapi"
	"github.com/ratecard/ratecard/functions/internal/stay/staykind"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/fault"
)

// pushed remembers the prices that have been issued, for longer than they can be pushed again.
const (
	pushed     records.Table[receipt] = "stay_offline_prices"
	pushedKept                        = 4 * stayapi.MaxDelay
)

type receipt struct {
	Fingerprint string         `json:"fingerprint"`
	Report      stayapi.Report `json:"report"`
}

func (h handler) pushRoute() httpapi.Route {
	return httpapi.Handle(httpapi.Op{
		Pattern: "POST /v1/stays/sync/quotes", ID: "pushStayQuotes", Summary: "Issue the quotes of prices that a desk gave offline",
		Scope: auth.Redeem, Errors: []fault.Code{auth.CrossTenant},
	}, h.push)
}

// push settles each price by itself, and the sales first, so that no enquiry takes
// a promotion from one. If the store fails midway, the whole batch is safe to send again.
func (h handler) push(ctx context.Context, call httpapi.Call[stayapi.Push]) (answer stayapi.Receipt, err error) {
	for i, price := range call.Body.Quotes {
		if err := staykind.CheckTenant(call.Tenant, price.Request.TenantID, "quotes", "["+strconv.Itoa(i)+"]", "request"); err != nil {
			return answer, err
		}
	}
	answer.Results = make([]stayapi.Report, len(call.Body.Quotes))
	for _, i := range salesFirst(call.Body.Quotes) {
		report, err := h.settle(ctx, call.Tenant, call.Body.Quotes[i])
		if refusal, refused := fault.AsRefusal(err); refused {
			report.Code, report.Detail = refusal.Code.Name, refusal.Detail
		} else if err != nil {
			return answer, err
		}
		answer.Results[i] = report
	}
	return answer, nil
}

// salesFirst returns the places of some prices, in the order in which to settle them.
func salesFirst(prices []stayapi.OfflinePrice) []int {
	var sold, unsold []int
	for i, price := range prices {
		if price.Reference != "" {
			sold = append(sold, i)
		} else {
			unsold = append(unsold, i)
		}
	}
	return append(sold, unsold...)
}

// settle issues an offline price's quote once, and redeems it if the stay was sold at that price.
func (h handler) settle(ctx context.Context, tenant string, price stayapi.OfflinePrice) (stayapi.Report, error) {
	rivals, err := h.rivals(ctx, tenant, price)
	if err != nil {
		return stayapi.Report{}, err
	}
	if price.Reference == "" {
		return h.issueEnquiry(ctx, tenant, price, rivals)
	}
	report, err := h.issueSale(ctx, tenant, price, rivals)
	if err != nil || report.Outcome != stayapi.Confirmed {
		return report, err
	}
	redeemed, err := h.Redeem(ctx, tenant, report.Quote.ID, price.Reference)
	if err == nil {
		report.Quote = &redeemed.Quote
	}
	return report, err
}

func (h handler) issueOnce(ctx context.Context, tenant string, price stayapi.OfflinePrice) (report stayapi.Report, err error) {
	text, err := json.Marshal(price)
	if err != nil {
		return report, err
	}
	fingerprint, ask := store.Hash(string(text)), h.stays.Ask(tenant)
	return kind.Commit(ctx, ask, func(b *records.Batch) (stayapi.Report, error) {
		report := stayapi.Report{ID: price.ID, Outcome: stayapi.Refused, DeskTotal: price.Total}
		row, err := pushed.Ref(store.Hash(tenant, price.ID), "").Get(ctx, h.DB)
		switch {
		case err != nil:
		case !row.Found:
			err = h.reprice(ctx, b, ask, price, &report)
			row.Save(b, receipt{fingerprint, report}, ask.Now.Add(pushedKept))
		case row.Value.Fingerprint != fingerprint:
			err = idempotency.Conflict.At("id", "was used for a different price; send a new one")
		default:
			report = row.Value.Report
		}
		return report, err
	})
}
