package stay

import (
	"maps"
	"slices"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/key"
)

// After returns the rules as they must be to follow an earlier version. A plan
// that was ever published stays in the book: if these rules drop it, it is kept
// as archived. Neither version is changed.
//
// It fails with [PlanLocked] if such a plan would change a core field or its
// property, or go back in its life; and with [ShariaViolation] or
// [fault.InvalidBook] if a plan is published that cannot be sold as it is.
func (r Rules) After(before Rules) (Rules, error) {
	r = r.clone()
	for _, home := range entries(before.Properties) {
		for _, was := range entries(home.rule.Plans) {
			if was.rule.Status == Draft {
				continue
			}
			if propertyID, now, kept := r.Plan(was.id); !kept {
				r.archive(home, was)
			} else if err := checkLock(home.id, was, propertyID, now); err != nil {
				return Rules{}, err
			}
		}
	}
	return r, r.checkPublished(before)
}

// Restored returns an old version of the rules as it can follow the newest one.
// A plan that has been published or archived in between is archived, with its
// newest terms. To put an archived one on sale again, give it as published in newest.
func (r Rules) Restored(newest Rules) Rules {
	r = r.clone()
	for _, home := range entries(newest.Properties) {
		for _, now := range entries(home.rule.Plans) {
			if propertyID, then, had := r.Plan(now.id); had && then.Status.stage() < now.rule.Status.stage() {
				delete(r.Properties[propertyID].Plans, now.id)
				r.archive(home, now)
			}
		}
	}
	return r
}

func (s Status) stage() int { return slices.Index([]Status{Draft, Published, Archived}, s) }

// clone copies the maps down to each property's plans.
func (r Rules) clone() Rules {
	properties := make(map[string]Property, len(r.Properties))
	for id, p := range r.Properties {
		p.Plans = maps.Clone(p.Plans)
		properties[id] = p
	}
	r.Properties = properties
	return r
}

func (r Rules) archive(home *entry[Property], plan *entry[Plan]) {
	property, kept := r.Properties[home.id]
	if !kept {
		property = home.rule
		property.Values, property.Charges = nil, nil // it sells nothing, and the facts and tables that they name may be gone
	}
	if !kept || property.Plans == nil {
		property.Plans = map[string]Plan{}
	}
	plan.rule.Status = Archived
	property.Plans[plan.id], r.Properties[home.id] = plan.rule, property
}

func checkLock(home string, was *entry[Plan], propertyID string, now Plan) error {
	at, old := planPath(propertyID, was.id), was.rule
	var locked []fault.Field
	lock := func(field string, same bool) {
		if !same {
			locked = append(locked, fault.Field{Path: at.Key(field), Message: "cannot change once the plan is published; make a new plan, and archive this one"})
		}
	}
	lock("currency", old.Currency == now.Currency)
	lock("channel_scope", key.SetOf(old.ChannelScope).Equal(key.SetOf(now.ChannelScope)))
	lock("refundability", old.Refundability.Percent.Equal(now.Refundability.Percent) && old.Refundability.DaysBefore == now.Refundability.DaysBefore)
	lock("sharia_compliant", old.ShariaCompliant == now.ShariaCompliant)
	switch {
	case home != propertyID:
		return PlanLocked.AtPath(at, "was published at %s, and cannot move", home)
	case old.Status == Archived && now.Status == Published:
		return PlanLocked.AtPath(at.Key("status"), "is archived, and cannot go back to published; roll back to a version that sold it, or make a new plan")
	case now.Status.stage() < old.Status.stage():
		return PlanLocked.AtPath(at.Key("status"), "is %s, and cannot go back to %s; make a new plan", old.Status, now.Status)
	case locked != nil:
		return PlanLocked.Of(locked...)
	default:
		return nil
	}
}
