package stay

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
)

// reasonsShown is how many plans a refusal explains.
const reasonsShown = 5

// resolvePlan prices the stay on the plan that fits it and ranks best. Among
// plans of equal rank the cheapest wins; where their currencies differ, the
// first by id says which are compared.
func (p *Pricer) resolvePlan(q *inquiry, trace *charge.Trace) (*working, error) {
	if err := q.checkRooms(); err != nil {
		return nil, err
	}
	s := planSearch{inquiry: q}
	for plans := s.candidates(); len(plans) > 0 && s.best == nil && s.failure == nil; {
		tied := 1
		for tied < len(plans) && plans[tied].rank(plans[0]) == 0 {
			tied++
		}
		if err := p.eachRates(q.PropertyID, plans[:tied], q.dates, s.try); err != nil {
			return nil, err
		}
		plans = plans[tied:]
	}
	s.explain(trace)
	switch {
	case s.failure != nil && (s.best == nil || s.failure.isFatal()):
		return nil, s.failure.err
	case s.best == nil:
		return nil, s.noPlan()
	}
	for _, passed := range s.passedOver {
		if passed.isCheaperThan(s.best) {
			return nil, passed.refusal
		}
	}
	return s.best, nil
}

func (q *inquiry) checkRooms() error {
	for i, id := range q.RoomTypeIDs {
		at, guests := fault.Path{"roomTypeIds"}.Index(i), q.Occupants[i].Adults+q.Occupants[i].Children
		switch room, known := q.property.roomTypes[id]; {
		case !known:
			return NoRatePlan.AtPath(at, "%s has no room type %q%s", q.PropertyID, id, fault.Suggest(id, maps.Keys(q.property.roomTypes)))
		case room.Disabled:
			return NoRatePlan.AtPath(at, "the room type %s is off sale", id)
		case room.MaxOccupancy > 0 && guests > room.MaxOccupancy:
			return NoRatePlan.AtPath(fault.Path{"occupants"}.Index(i), "the room type %s takes %d guests, not %d", id, room.MaxOccupancy, guests)
		}
	}
	return nil
}

// planSearch is the search for a request's plan.
type planSearch struct {
	*inquiry
	best *working
	// failure is the first plan that fits but cannot be priced, or the first whose failure is fatal.
	failure *working
	misfits []string

	// passedOver are the plans that only the code keeps from being priced. A code must not move a guest from one to a dearer plan.
	passedOver []refusedCode
}

// refusedCode is a stay as it is priced without its code, and why it cannot be with it.
type refusedCode struct {
	*working
	refusal error
}

func (w *working) isCheaperThan(other *working) bool {
	return w.result.Currency == other.result.Currency && w.result.Total.Less(other.result.Total)
}

// isFatal reports whether a formula has given no answer. Another plan's price would only hide that.
func (w *working) isFatal() bool {
	return errors.Is(w.err, formula.Failed) || errors.Is(w.err, formula.NoTableRow) || errors.As(w.err, new(*formula.Lacking))
}

// explain notes the plans that do not fit, and prices again the one that decides the answer.
func (s *planSearch) explain(trace *charge.Trace) {
	if trace == nil {
		return
	}
	for _, misfit := range s.misfits {
		trace.Skip(charge.Step{Rule: Section + ".properties." + s.PropertyID + ".plans", Code: "plan", Label: "Rate plan"}, "%s", misfit)
	}
	w := cmp.Or(s.best, s.failure)
	if s.failure != nil && s.failure.isFatal() {
		w = s.failure
	}
	if s.reckoning != nil {
		s.reckoning.budget = formula.Budget{}
	}
	if w != nil {
		derive(s.inquiry, w.plan, w.byRoom, trace)
	}
}

// candidates lists the plans whose terms fit, the best ranked first.
func (s *planSearch) candidates() (plans []*plan) {
	for _, p := range s.property.plans {
		if s.RatePlanHint != "" && s.RatePlanHint != p.id {
			continue
		}
		if why := s.misfit(p); why != "" {
			s.misfits = append(s.misfits, p.id+" "+why)
		} else {
			plans = append(plans, p)
		}
	}
	return plans
}

func (q *inquiry) misfit(p *plan) string {
	if p.barred {
		return "is not Sharia-compliant, and sharia_only is set"
	}
	if !p.channels.Has(q.channel) {
		return fmt.Sprintf("is not sold on the channel %q", q.Channel)
	}
	for _, id := range q.RoomTypeIDs {
		if !allows(p.RoomTypeIDs, id) {
			return "does not sell " + id
		}
	}
	for _, date := range q.dates {
		if !p.Contains(date) {
			return "does not sell the night of " + date.String()
		}
	}
	return ""
}

func (s *planSearch) try(p *plan, rates *Rates) {
	byRoom := make([][]*rate, len(s.RoomTypeIDs))
	for room, id := range s.RoomTypeIDs {
		if same := slices.Index(s.RoomTypeIDs, id); same < room {
			byRoom[room] = byRoom[same]
			continue
		}
		byRoom[room] = rates.on(id, s.dates)
		if night := slices.Index(byRoom[room], nil); night >= 0 {
			s.misfits = append(s.misfits, fmt.Sprintf("%s has no rate for %s on %s", p.id, id, s.dates[night]))
			return
		}
	}
	switch w := derive(s.inquiry, p, byRoom, nil); {
	case w.err != nil:
		if s.failure == nil || w.isFatal() && !s.failure.isFatal() {
			s.failure = w
		}
		s.tryWithoutCode(p, byRoom, w.err)
	case s.best == nil, w.isCheaperThan(s.best):
		s.best = w
	}
}

// tryWithoutCode passes over a code that names its plans, since whoever gives that asks for one of them.
func (s *planSearch) tryWithoutCode(p *plan, byRoom [][]*rate, refusal error) {
	if s.promotion == nil || len(s.promotion.rule.RatePlanIDs) > 0 {
		return
	}
	plain := *s.inquiry
	plain.PromoCode, plain.promotion = "", nil
	if w := derive(&plain, p, byRoom, nil); w.err == nil {
		s.passedOver = append(s.passedOver, refusedCode{w, refusal})
	}
}

func (s *planSearch) noPlan() error {
	status, known := s.property.statuses[s.RatePlanHint]
	switch {
	case len(s.misfits) > reasonsShown:
		return NoRatePlan.Errorf("no plan fits: %s; and %d more", strings.Join(s.misfits[:reasonsShown], "; "), len(s.misfits)-reasonsShown)
	case len(s.misfits) > 0:
		return NoRatePlan.Errorf("no plan fits: %s", strings.Join(s.misfits, "; "))
	case known:
		return NoRatePlan.At("ratePlanHint", "the status of %s is %s, so it is not on sale", s.RatePlanHint, status)
	case s.RatePlanHint != "":
		return NoRatePlan.At("ratePlanHint", "%s has no plan %q%s", s.PropertyID, s.RatePlanHint, fault.Suggest(s.RatePlanHint, maps.Keys(s.property.statuses)))
	default:
		return NoRatePlan.Errorf("%s has no published plan", s.PropertyID)
	}
}
