package hot

import (
	"math"
	"time"
)

// RatioScale is the denominator of [Step.From].
const RatioScale = 10_000

// Gauge is a level that follows the ratio of two sets' sizes, in steps and with a lag.
type Gauge struct {
	Key string
	// The ratio is the size of Demand over the size of Supply, or over 1 if that is empty.
	Demand, Supply string
	// Steps are in rising order. Below the first, the target is 1.
	Steps []Step
	// Rise and Fall are the time constants of the lag. Zero is no lag.
	Rise, Fall time.Duration
	// Peek leaves the stored level as it is.
	Peek bool
	// Also lists keys whose values are wanted in the same round trip.
	Also []string
}

// Step is the target that holds from a ratio of From ÷ [RatioScale] on.
type Step struct {
	From   int64
	Target float64
}

// Reading is what a gauge showed.
type Reading struct {
	Demand, Supply int
	Level          Level
	// Also has a value, or the empty string, for each key of [Gauge.Also].
	Also []string
	// Lost lists those of the gauge's sets and keys that may lack a fact, since the driver was short of room.
	Lost []string
}

// Level is a gauge's unrounded value at a time. The zero Level is that of a gauge never sampled.
type Level struct {
	Value float64
	At    time.Time
}

// Advance moves a level toward the target for these sizes, with weight
// 1 − exp(−Δt/τ). A first sample is taken as it is. A clock that is behind the
// last sample moves nothing.
func (g Gauge) Advance(last Level, demand, supply int, now time.Time) Level {
	target := 1.0
	for _, step := range g.Steps {
		if int64(demand)*RatioScale >= step.From*int64(max(supply, 1)) {
			target = step.Target
		}
	}
	tau := g.Fall
	if target > last.Value {
		tau = g.Rise
	}
	if last.At.IsZero() || tau == 0 {
		return Level{target, now}
	}
	if !now.After(last.At) {
		return last
	}
	weight := 1 - math.Exp(-float64(now.Sub(last.At))/float64(tau))
	return Level{last.Value + weight*(target-last.Value), now}
}
