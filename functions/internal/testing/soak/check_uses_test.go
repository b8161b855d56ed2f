package soak

import (
	"net/http"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/stay"
)

// checkOnce holds each firm answer to a redemption or a release against how the quote ended.
func checkOnce(h *History, breach report) {
	for _, e := range h.Exchanges {
		r, found := h.Tenants[e.Tenant].Quotes[quoteID.FindString(e.Route)]
		redeemed := r.Quote.Status == quote.Redeemed
		switch reference := gjson.Get(e.Body, "reference").String(); {
		case !found || !e.Firm():
		case strings.HasSuffix(e.Route, "/redeem") && e.OK() != (redeemed && r.Reference == reference):
			breach("%s answered %d %s to %q, but ended %s %q", r.Quote.ID, e.Status, e.Get("code"), reference, r.Quote.Status, r.Reference)
		case strings.HasSuffix(e.Route, "/release") && (e.Status == http.StatusConflict) != redeemed:
			breach("%s answered %d to its release, but ended %s", r.Quote.ID, e.Status, r.Quote.Status)
		}
	}
	for tenant, l := range h.Tenants {
		paid := map[string]int{}
		for _, r := range l.Quotes {
			if r.OrderID == "" || r.Quote.Status != quote.Redeemed {
				continue
			}
			if paid[r.OrderID]++; paid[r.OrderID] > 1 {
				breach("%s of %s has two redeemed quotes", r.OrderID, tenant)
			}
		}
	}
}

// standing returns, for each promotion, the uses that quotes have redeemed or still hold.
func standing(records map[string]quotes.Record) map[string][]promo.Use {
	uses := map[string][]promo.Use{}
	for _, r := range records {
		for _, use := range r.Uses {
			if r.Quote.Status == quote.Redeemed || r.Quote.Status == quote.Open && use.Held {
				uses[use.Key] = append(uses[use.Key], use)
			}
		}
	}
	return uses
}

func total(uses []promo.Use) (sum promo.Usage) {
	own := map[string]int{}
	for _, use := range uses {
		own[use.Customer]++
		sum = promo.Usage{Uses: sum.Uses + 1, Spent: sum.Spent.Add(use.Discount), CustomerUses: max(sum.CustomerUses, own[use.Customer])}
	}
	return sum
}

// checkLimits adds up the quotes themselves, and trusts neither the counters nor the limits that a quote names.
func checkLimits(h *History, breach report) {
	for tenant, l := range h.Tenants {
		for _, records := range []map[string]quotes.Record{l.Unswept, l.Quotes} {
			for key, uses := range standing(records) {
				sum, coupon := total(uses), !strings.HasPrefix(key, stay.PromotionKey(stayPromotion))
				if sum.Uses > usageCap || coupon && (sum.CustomerUses > customerCap || budget.Less(sum.Spent)) {
					breach("%s of %s reached %s", key, tenant, encode(sum))
				}
			}
		}
	}
}

// checkHolds requires that, with every quote closed, each counter has just what was redeemed.
func checkHolds(h *History, breach report) {
	for tenant, l := range h.Tenants {
		redeemed := standing(l.Quotes)
		for key, counted := range l.Usage {
			if sum := total(redeemed[key]); sum.Uses != counted.Uses || !sum.Spent.Equal(counted.Spent) {
				breach("%s of %s counts %s, but its quotes have %s", key, tenant, encode(counted), encode(sum))
			}
		}
	}
}
