package soak

import (
	"encoding/json"
	"fmt"
	"net/http"
	"regexp"
	"strings"

	"github.com/ratecard/ratecard/shared/quote"
)

// Guarantee is something that no fault may break.
type Guarantee string

// The guarantees.
const (
	Locked   Guarantee = "every quote that was answered as locked is there, at its price, and replays identically"
	Once     Guarantee = "no quote was redeemed twice"
	Limited  Guarantee = "no cap or budget was passed"
	NoLeak   Guarantee = "no hold leaked"
	Told     Guarantee = "every committed change produced its event, and no event lacks its change"
	Apart    Guarantee = "no tenant saw another's data"
	Repeated Guarantee = "a repeated request or message took effect once, and the newest message stands"
	Answered Guarantee = "no request was answered as an error of the server or of its form"
)

var quoteID = regexp.MustCompile(`qte_[0-9A-Z]{26}`)

// report tells of one breach of a guarantee.
type report func(format string, args ...any)

var checks = map[Guarantee]func(*History, report){
	Locked: checkLocked, Once: checkOnce, Limited: checkLimits, NoLeak: checkHolds,
	Told: checkEvents, Apart: checkApart, Repeated: checkRepeats, Answered: checkAnswers,
}

// Check returns the breaches of each guarantee that has any.
func (h *History) Check() map[Guarantee][]string {
	breaches := map[Guarantee][]string{}
	for guarantee, check := range checks {
		check(h, func(format string, args ...any) {
			breaches[guarantee] = append(breaches[guarantee], fmt.Sprintf(format, args...))
		})
	}
	return breaches
}

// quote returns the quote of an answer, and whether the answer says that it is stored.
func (e Exchange) quote() (q quote.Quote, stored bool) {
	unlocked := e.Get("data.price_locked").Raw == "false" || e.Get("data.locked").Raw == "false"
	err := json.Unmarshal([]byte(e.Get("data.quote").Raw), &q)
	return q, e.OK() && err == nil && !unlocked
}

func checkLocked(h *History, breach report) {
	for _, e := range h.Exchanges {
		told, locked := e.quote()
		if !locked {
			continue
		}
		switch r, found := h.Tenants[e.Tenant].Quotes[told.ID]; {
		case !found:
			breach("%s, from %s, is gone", told.ID, e.Route)
		case !r.Quote.Equal(told.Price) || !r.Quote.ExpiresAt.Equal(told.ExpiresAt):
			breach("%s was %s until %s, and is %s until %s", told.ID, told.Total, told.ExpiresAt, r.Quote.Total, r.Quote.ExpiresAt)
		}
	}
	for _, l := range h.Tenants {
		for id := range l.Quotes {
			if !l.Identical[id] {
				breach("%s does not replay identically", id)
			}
		}
	}
}

func checkApart(h *History, breach report) {
	look := func(tenant, where, text string) {
		for other, l := range h.Tenants {
			if other == tenant {
				continue
			}
			if strings.Contains(text, other) {
				breach("%s saw the name of %s in %s", tenant, other, where)
			}
			for _, id := range quoteID.FindAllString(text, -1) {
				if _, theirs := l.Quotes[id]; theirs {
					breach("%s saw %s of %s in %s", tenant, id, other, where)
				}
			}
		}
	}
	for _, e := range h.Exchanges {
		if e.Firm() && e.Status != http.StatusNotFound { // which repeats the id that was asked for
			look(e.Tenant, "the answer to "+e.Route, e.Answer+quoteID.FindString(e.Route))
		}
	}
	for _, e := range h.Events {
		look(e.Tenant, "the event "+e.ID, string(e.Data))
	}
}

func checkAnswers(h *History, breach report) {
	for _, e := range h.Exchanges {
		switch e.Status {
		case http.StatusInternalServerError, http.StatusBadRequest, http.StatusUnauthorized:
			breach("%s answered %s", e.Route, e.Answer)
		}
	}
}
