package stayquote

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/functions/internal/stay/suggestions"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/stay"
)

// OutOfRange is the code of an accepted rate that the suggestion does not allow.
var OutOfRange = fault.Code{Kind: fault.Unprocessable, Name: "RATE_OUT_OF_RANGE"}

// Acceptance makes a suggestion a rule.
type Acceptance struct {
	// Rate is the night's price, within the suggested range: the suggested rate unless set.
	Rate *money.Decimal `json:"rate,omitempty"`
	// RatePlanID is the plan that gets the rule: the suggestion's unless set.
	RatePlanID string `json:"ratePlanId,omitempty"`
}

func (h handler) accept(ctx context.Context, call httpapi.Call[httpapi.Raw[Acceptance]]) (suggestions.Suggestion, error) {
	body, err := optional(call.Body)
	if err != nil {
		return suggestions.Suggestion{}, err
	}
	return h.decide(ctx, call.Principal, call.Path("id"), suggestions.Accepted, func(b *records.Batch, s suggestions.Suggestion) error {
		d := s.Decision
		d.Rate, d.RatePlanID = cmp.Or(body.Rate, s.SuggestedRate), cmp.Or(body.RatePlanID, s.RatePlanID)
		d.RuleID = "rru_" + strings.TrimPrefix(s.ID, "dps_")
		edition, err := h.library.Current(ctx, call.Tenant, s.PropertyID)
		if err != nil {
			return err
		}
		if err := checkAcceptance(s, edition.Pricer.Steps); err != nil {
			return err
		}
		request := manage.Request{Principal: call.Principal, Message: "Accept the suggestion " + s.ID, Piece: d.RatePlanID, Approved: true}
		return h.editor.Attempt(ctx, b, request, func(rules *stay.Rules) error { return addRule(rules, s) })
	})
}

func checkAcceptance(s suggestions.Suggestion, steps money.Steps) error {
	currency, err := steps.Currency(s.Currency)
	switch rate := s.Decision.Rate; {
	case err != nil:
		return err
	case s.Decision.RatePlanID == "":
		return fault.InvalidRequest.At("ratePlanId", "is required, since the suggestion names no plan")
	case rate == nil:
		return fault.InvalidRequest.At("rate", "is required, since the suggestion has only a range")
	case rate.Less(s.MinRate) || s.MaxRate.Less(*rate):
		return OutOfRange.At("rate", "must be from %s to %s, not %s", s.MinRate, s.MaxRate, rate)
	case !currency.Round(*rate).Equal(*rate):
		return OutOfRange.At("rate", "must be a multiple of %s, not %s", currency.Step(), rate)
	default:
		return nil
	}
}

// addRule gives a plan the rule that outranks its others for the suggestion's room type and night.
func addRule(rules *stay.Rules, s suggestions.Suggestion) error {
	id := s.Decision.RatePlanID
	home, plan, err := findPlan(rules, id)
	switch {
	case err != nil:
		return err
	case home != s.PropertyID || plan.Currency != s.Currency:
		return stay.NoRatePlan.At("ratePlanId", "must be a plan of %s in %s", s.PropertyID, s.Currency)
	case !plan.Contains(s.Date) || len(plan.RoomTypeIDs) > 0 && !slices.Contains(plan.RoomTypeIDs, s.RoomTypeID):
		return stay.NoRatePlan.At("ratePlanId", "%s does not sell %s on %s", id, s.RoomTypeID, s.Date)
	case s.Decision.Rate.Less(plan.Floor):
		return OutOfRange.At("rate", "must not be below the floor of %s, which is %s", id, plan.Floor)
	}
	manage.Set(&plan.Rules, s.Decision.RuleID, &stay.Rule{
		RoomTypeID: s.RoomTypeID, Span: calendar.Span{From: s.Date, Through: s.Date}, Base: *s.Decision.Rate, Source: stay.Accepted,
		Priority: stay.NewRates(plan.Rules).Outranking(s.RoomTypeID, s.Date),
	})
	rules.Properties[home].Plans[id] = plan
	return nil
}
