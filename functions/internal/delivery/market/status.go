package market

import (
	"fmt"
	"time"

	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/money"
)

// AreaMarket is an area's market at one moment.
type AreaMarket struct {
	AreaID  string  `json:"area_id"`
	Signals Signals `json:"signals"`
	// CurrentSurge is the smoothed multiplier that a quote would get now.
	CurrentSurge money.Number `json:"current_surge"`
	// ElasticityBeta is null until a slope has been estimated.
	ElasticityBeta *float64 `json:"elasticity_beta" jsonschema:"nullable"`
	// SurgeCap is the cap in force on the total multiplier.
	SurgeCap money.Number `json:"surge_cap"`
	// CapReason says why the cap is what it is.
	CapReason string `json:"cap_reason"`
	// Elasticity is the latest fit.
	Elasticity *Elasticity `json:"elasticity,omitempty"`
	UpdatedAt  time.Time   `json:"updated_at"`
}

// NewAreaMarket puts an area's inputs together with its fit, which may be nil.
func NewAreaMarket(id string, area *delivery.Area, in delivery.Inputs, fit *Elasticity, now time.Time) AreaMarket {
	m := area.Market(in, now)
	a := AreaMarket{
		AreaID: id, Signals: NewSignals(in, m), CurrentSurge: m.Surge.Number(), SurgeCap: m.Cap.Number(),
		CapReason: capReason(m.Cap, in.LearnedCap, fit), Elasticity: fit, UpdatedAt: now.Truncate(time.Second),
	}
	if fit != nil && fit.Slope != nil {
		a.ElasticityBeta = &fit.Slope.Beta
	}
	return a
}

func capReason(inForce money.Decimal, learned *money.Decimal, fit *Elasticity) string {
	switch {
	case fit == nil:
		return "the book's cap holds: there are no observations yet; run an experiment in the area, or send demand.observed events"
	case fit.Cap == "":
		return "the book's cap holds: " + fit.Reason
	case learned == nil || !learned.Equal(*fit.Cap.Decimal()):
		return fmt.Sprintf("the learned cap of %s has not been read yet: %s", fit.Cap, fit.Reason)
	case inForce.Less(*learned):
		return fmt.Sprintf("the book's cap_limit holds, in place of the learned %s: %s", fit.Cap, fit.Reason)
	default:
		return fit.Reason
	}
}
