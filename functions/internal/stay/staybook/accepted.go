package staybook

import (
	"context"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/stay"
)

// suggested matches the id that accepting a suggestion gives a rule: its night, and a hash.
var suggested = regexp.MustCompile(`^rru_\d{8}_[0-9a-f]{16}$`)

func isAccepted(r stay.Rule) bool {
	return strings.EqualFold(strings.TrimSpace(r.Source), stay.Accepted)
}

// Disown makes plain rules of those in a whole book that a person accepted in another, such as the
// one that it was copied from. It changes next, in which they keep their prices and lose their source.
func Disown(next, before stay.Rules) {
	for at, plan := range plansOf(next) {
		disown(plan.Rules, before.Properties[at.property].Plans[at.plan].Rules)
	}
}

func disown(next, before map[string]stay.Rule) {
	for id, rule := range next {
		if isAccepted(rule) && !isAccepted(before[id]) && suggested.MatchString(id) {
			rule.Source = ""
			next[id] = rule
		}
	}
}

// checkAccepted looks only at the rules that are at hand: the others are unchanged, or were checked as they were staged.
func (v *versions) checkAccepted(ctx context.Context, isWhole bool) error {
	for at, plan := range plansOf(v.after) {
		if !slices.ContainsFunc(slices.Collect(maps.Values(plan.Rules)), isAccepted) {
			continue
		}
		was, now, err := v.differing(ctx, at)
		if err != nil {
			return err
		}
		if isWhole {
			disown(now.Rules, was.Rules)
		}
		for _, id := range slices.Sorted(maps.Keys(now.Rules)) {
			if isAccepted(now.Rules[id]) && (!document.Same(was.Rules[id], now.Rules[id]) || was.Currency != now.Currency) {
				return auth.HITLRequired.AtPath(inBook(at.property, at.plan).Key(id, "source"),
					"is %s only as a person accepted it; leave it out of a rule that is new or changed", stay.Accepted)
			}
		}
	}
	return nil
}
