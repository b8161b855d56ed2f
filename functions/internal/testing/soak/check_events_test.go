package soak

import (
	"regexp"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/retail"
)

// judged are the types of event that the ledgers can be held against.
var judged = regexp.MustCompile(`^pricing\.(quote|book|price)\.`)

// change is what an event tells of.
type change struct{ tenant, kind, subject, detail string }

// changes lists what the ledgers show to have been committed.
func (h *History) changes() map[change]bool {
	all := map[change]bool{}
	for tenant, l := range h.Tenants {
		for id, r := range l.Quotes {
			all[change{tenant, "pricing.quote.created.v1", id, r.Quote.Total.String()}] = true
			all[change{tenant, "pricing.quote." + string(r.Quote.Status) + ".v1", id, r.Quote.Total.String() + r.Reference}] = true
			if r.Quote.Kind == retail.Kind {
				all[change{tenant, "pricing.price.calculated", id, ""}] = true
			}
		}
		for _, v := range l.Versions {
			all[change{tenant, "pricing.book.published.v1", v.ID, v.Digest}] = true
		}
	}
	return all
}

func checkEvents(h *History, breach report) {
	committed, told := h.changes(), map[change]string{}
	for _, e := range h.Events {
		get := func(path string) string { return gjson.GetBytes(e.Data, path).String() }
		c := change{e.Tenant, e.Type, e.Subject, get("quote.total") + get("reference") + get("digest")}
		switch first, again := told[c]; {
		case !judged.MatchString(e.Type):
		case !committed[c]:
			breach("%s tells of %v, which did not happen", e.ID, c)
		case again && first != e.ID:
			breach("%s and %s both tell of %v", first, e.ID, c)
		}
		told[c] = e.ID
	}
	for c := range committed {
		if told[c] == "" {
			breach("no event tells of %v", c)
		}
	}
}

func checkRepeats(h *History, breach report) {
	checkKeys(h, breach)
	for tenant, l := range h.Tenants {
		published := map[string]string{}
		for _, v := range l.Versions {
			if other, again := published[v.Message]; again {
				breach("versions %s and %s of %s are from one request", v.ID, other, tenant)
			}
			published[v.Message] = v.ID
		}
		if l.Stock != l.NewestStock {
			breach("%s has a stock of %q, but the newest message said %q", tenant, l.Stock, l.NewestStock)
		}
	}
}

// checkKeys requires one answer for each Idempotency-Key, and no quote that nobody was given.
func checkKeys(h *History, breach report) {
	first, given, failed, refused := map[Request]string{}, map[string]bool{}, map[Request]bool{}, map[Request]bool{}
	for _, e := range h.Exchanges {
		q, stored := e.quote()
		made := e.Get("data.version").String()
		switch {
		case e.Key == "":
			continue
		case !e.Firm():
			failed[e.Request] = true
		case !e.OK():
			refused[e.Request] = true
		case stored:
			made, given[q.ID] = q.ID, true
		}
		if before := first[e.Request]; made != "" && before != "" && before != made {
			breach("%s of %s made both %s and %s", e.Key, e.Tenant, before, made)
		} else if made != "" {
			first[e.Request] = made
		}
	}
	// A commit that is still on its way when its repeat is refused can leave a quote behind.
	doubtful := 0
	for r := range refused {
		if failed[r] && first[r] == "" {
			doubtful++
		}
	}
	var strays []string
	for _, l := range h.Tenants {
		for id, r := range l.Quotes {
			if !given[id] && r.Quote.Kind != delivery.Kind { // a fee that was given as unlocked may be stored after all
				strays = append(strays, id)
			}
		}
	}
	if len(strays) > doubtful {
		breach("nobody was given %s", strings.Join(strays, ", "))
	}
}
