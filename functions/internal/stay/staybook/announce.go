package staybook

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/outbox"
	"github.com/ratecard/ratecard/infra/bus"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/stay"
)

// maxDetailed is the most events of rules and discounts that one version has. Past it, only their plans have events.
const maxDetailed = 1000

// Change is the data of an event such as pricing.rate_plan.published.v1.
type Change struct {
	ID string `json:"id"`
	// PropertyID is set for a plan and what is in it, and RatePlanID for the latter.
	PropertyID  string `json:"propertyId,omitempty"`
	RatePlanID  string `json:"ratePlanId,omitempty"`
	BookVersion string `json:"bookVersion"`
}

type notice struct {
	aggregate, verb string
	Change
}

// events tell of every difference between the two versions.
func (v *versions) events(ctx context.Context, b *records.Batch, c *books.Change) ([]bus.Event, error) {
	before, after := v.before, v.after
	var notices, detailed []notice
	for _, id := range union(before.Properties, after.Properties) {
		was, now := maps.Clone(before.Properties[id].Plans), maps.Clone(after.Properties[id].Plans)
		for _, planID := range union(was, now) {
			if len(detailed) > maxDetailed {
				break
			}
			old, next, err := v.differing(ctx, planAt{id, planID})
			if err != nil {
				return nil, err
			}
			if was[planID].Status != "" && now[planID].Status != "" { // only one of them may have had a stand-in
				was[planID], now[planID] = old, next
			}
			in := Change{PropertyID: id, RatePlanID: planID}
			detailed = slices.Concat(detailed, differences("rate_rule", in, old.Rules, next.Rules, nil), differences("discount", in, old.Discounts, next.Discounts, nil))
		}
		notices = append(notices, differences("rate_plan", Change{PropertyID: id}, was, now, planVerbs)...)
	}
	if len(detailed) > maxDetailed {
		detailed = nil
	}
	switched := func(was, now *stay.Promotion) []string { return promotionVerbs(was, now, c.Version.Start()) }
	var events []bus.Event
	for _, n := range slices.Concat(
		differences("property", Change{}, withoutPlans(before), withoutPlans(after), nil), notices, detailed,
		differences("tax_rule", Change{}, before.Taxes, after.Taxes, nil),
		differences("fee_rule", Change{}, before.Fees, after.Fees, nil),
		differences("promotion", Change{}, before.Promotions, after.Promotions, switched),
	) {
		n.BookVersion = c.Version.ID
		events = append(events, outbox.Type[Change]("pricing."+n.aggregate+"."+n.verb+".v1").Event(b, c.About(n.ID), n.Change))
	}
	return events, nil
}

// differences tells of each entry as created, updated or deleted, and with the verbs that more adds, which stand in for updated.
func differences[T any](aggregate string, in Change, before, after map[string]T, more func(was, now *T) []string) (notices []notice) {
	for _, in.ID = range union(before, after) {
		was, had := before[in.ID]
		now, has := after[in.ID]
		var verbs []string
		switch {
		case !has:
			verbs = []string{"deleted"}
		case !had:
			verbs = []string{"created"}
		case document.Same(was, now):
			continue
		}
		if has && more != nil {
			verbs = append(verbs, more(&was, &now)...)
		}
		if verbs == nil {
			verbs = []string{"updated"}
		}
		for _, verb := range verbs {
			notices = append(notices, notice{aggregate, verb, in})
		}
	}
	return notices
}

func planVerbs(was, now *stay.Plan) []string {
	if now.Status == was.Status || now.Status == stay.Draft {
		return nil
	}
	return []string{string(now.Status)}
}

func promotionVerbs(was, now *stay.Promotion, at time.Time) (verbs []string) {
	if now.Disabled && !was.Disabled {
		verbs = append(verbs, "deactivated")
	} else if was.Disabled && !now.Disabled {
		verbs = append(verbs, "activated")
	}
	if now.Ended(at) && !was.Ended(at) {
		verbs = append(verbs, "expired")
	}
	return verbs
}

func withoutPlans(r stay.Rules) map[string]stay.Property {
	bare := map[string]stay.Property{}
	for id, p := range r.Properties {
		p.Plans = nil
		bare[id] = p
	}
	return bare
}

func union[T any](a, b map[string]T) []string {
	ids := slices.AppendSeq(slices.Collect(maps.Keys(a)), maps.Keys(b))
	slices.Sort(ids)
	return slices.Compact(ids)
}
