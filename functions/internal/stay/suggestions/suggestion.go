// Package suggestions keeps the rates that a model suggests for hotel rooms. They
// are advice: nothing here can reach the price book.
package suggestions

import (
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
)

const maxRationale = 4000

// Status is where a suggestion stands.
type Status string

// A suggestion starts pending and moves once, to one of the others.
const (
	Pending  Status = "pending"
	Accepted Status = "accepted"
	Rejected Status = "rejected"
	// Superseded is one that a later suggestion for the same room and night has replaced.
	Superseded Status = "superseded"
	// Expired is one whose night is over everywhere.
	Expired Status = "expired"
)

// Statuses lists them all.
var Statuses = []Status{Pending, Accepted, Rejected, Superseded, Expired}

// Advice is the data of the event ai.suggestion.dynamic_pricing.v1.
type Advice struct {
	PropertyID string        `json:"propertyId"`
	RoomTypeID string        `json:"roomTypeId"`
	Date       calendar.Date `json:"date"`
	// RatePlanID is the plan that the advice is for, if it is for one.
	RatePlanID string        `json:"ratePlanId,omitempty"`
	Currency   money.Code    `json:"currency"`
	MinRate    money.Decimal `json:"minRate"`
	MaxRate    money.Decimal `json:"maxRate"`
	// SuggestedRate is the model's own pick within the range.
	SuggestedRate *money.Decimal `json:"suggestedRate,omitempty"`
	Rationale     string         `json:"rationale,omitempty"`
	Provenance    Provenance     `json:"provenance"`
}

// Provenance says what made a suggestion.
type Provenance struct {
	Model        string    `json:"model"`
	ModelVersion string    `json:"modelVersion,omitempty"`
	PromptID     string    `json:"promptId,omitempty"`
	TraceID      string    `json:"traceId,omitempty"`
	GeneratedAt  time.Time `json:"generatedAt,omitzero"`
	// Confidence is from 0 to 1.
	Confidence *money.Number `json:"confidence,omitempty"`
}

// Validate checks the advice.
func (a Advice) Validate(check fault.Check) {
	check.At("propertyId").ID(a.PropertyID)
	check.At("roomTypeId").ID(a.RoomTypeID)
	check.At("ratePlanId").OptionalID(a.RatePlanID)
	check.At("minRate").Amount(a.MinRate)
	check.At("maxRate").Between(a.MaxRate, a.MinRate, money.Limit())
	if a.SuggestedRate != nil {
		check.At("suggestedRate").Between(*a.SuggestedRate, a.MinRate, a.MaxRate)
	}
	if len(a.Rationale) > maxRationale {
		check.At("rationale").Failf("must be at most %d bytes long", maxRationale)
	}
	p, at := a.Provenance, check.At("provenance")
	at.At("model").ID(p.Model)
	at.At("modelVersion").OptionalID(p.ModelVersion)
	at.At("promptId").OptionalID(p.PromptID)
	at.At("traceId").OptionalID(p.TraceID)
	if p.Confidence != nil {
		at.At("confidence").Between(p.Confidence.Decimal, money.Int(0), money.Int(1))
	}
}

// Suggestion is advice, and what became of it.
type Suggestion struct {
	ID     string `json:"id"`
	Status Status `json:"status"`
	Advice
	ReceivedAt time.Time `json:"receivedAt"`
	Decision   *Decision `json:"decision,omitempty"`
}

// Decision is a person's answer to a suggestion.
type Decision struct {
	// By is the subject of the token that decided.
	By     string    `json:"by"`
	At     time.Time `json:"at"`
	Reason string    `json:"reason,omitempty"`
	// Rate is what was accepted, and RuleID the rule of RatePlanID that it became.
	Rate       *money.Decimal `json:"rate,omitempty"`
	RatePlanID string         `json:"ratePlanId,omitempty"`
	RuleID     string         `json:"ruleId,omitempty"`
}

// At returns the suggestion as it stands at a time.
func (s Suggestion) At(now time.Time) Suggestion {
	const lastZone = -12 * time.Hour
	if s.Status == Pending && s.Date.Compare(calendar.DateOf(now.UTC().Add(lastZone))) < 0 {
		s.Status = Expired
	}
	return s
}
