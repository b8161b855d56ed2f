package fxstore

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/money"
)

const (
	// maxJump is by how many percent an event may move a rate.
	maxJump = 25
	// creepWindow is how long events' small steps count together toward maxJump.
	creepWindow = 7 * calendar.Day
)

var pinJumps = fault.Code{Kind: fault.Unprocessable, Name: "FX_PIN_JUMPS"}

// baselines has a record for each tenant, with the pairs that events have lately pinned.
const baselines records.Table[map[fx.Pair]baseline] = "fx_pin_baselines"

// baseline is a pair's pins as they were before events began to move them.
type baseline struct {
	Since  time.Time `json:"since"`
	Before fx.Rules  `json:"before"`
	// After is how the last event left them. If they are otherwise now, a person has set them since.
	After fx.Rules `json:"after"`
}

// JumpCheck refuses the pins of events that are far from the rates known before.
type JumpCheck struct {
	providers fx.Set
	row       records.Row[map[fx.Pair]baseline]
	now       time.Time
}

// NewJumpCheck reads what a tenant's pins are held against.
func NewJumpCheck(ctx context.Context, db *records.DB, tenant string, now time.Time) (*JumpCheck, error) {
	tables, tablesErr := Current.Get(ctx, db)
	row, err := baselines.Ref(store.Hash(tenant), "").Get(ctx, db)
	if row.Value == nil {
		row.Value = map[fx.Pair]baseline{}
	}
	maps.DeleteFunc(row.Value, func(_ fx.Pair, b baseline) bool { return now.Sub(b.Since) >= creepWindow })
	return &JumpCheck{fx.Set{Tables: tables.Value}, row, now}, cmp.Or(tablesErr, err)
}

// Save adds to a batch what the check must remember of the pins that it let through.
func (j *JumpCheck) Save(b *records.Batch) { j.row.Save(b, j.row.Value, j.now.Add(creepWindow)) }

// Pin is [Pin] for an event of some time. It fails if the rate jumps, in this step or with those before it.
func (j *JumpCheck) Pin(rules *fx.Rules, p PinnedRate, at time.Time) error {
	before := only(*rules, p.Pair)
	base, known := j.row.Value[eitherWay(p.Pair)]
	if !known || !slices.EqualFunc(Pins(base.After), Pins(before), PinnedRate.equal) {
		base = baseline{Since: j.now, Before: before}
	}
	near := func(rate fx.Snapshot) bool { return isNear(p.Rate, rate.Ratio) }
	last, first := j.knownRates(before, p), j.knownRates(base.Before, p)
	if len(last) > 0 && !slices.ContainsFunc(last, near) {
		return jumped(p, "the last known rate", last[0])
	}
	if len(first) > 0 && !slices.ContainsFunc(append(first, j.provided(p.Pair)...), near) {
		return jumped(p, "the rate before the events since "+base.Since.Format(time.DateOnly), first[0])
	}
	Pin(rules, p, at)
	if base.After = only(*rules, p.Pair); len(first) == 0 {
		base.Before = base.After
	}
	j.row.Value[eitherWay(p.Pair)] = base
	return nil
}

func jumped(p PinnedRate, from string, known fx.Snapshot) error {
	return pinJumps.Errorf("the pin of %s at %s is over %d%% from %s, %s; if it is right, set it with PUT /v1/fx/pins/%s",
		p.Pair, p.Rate, maxJump, from, known.Rate, p.Pair)
}

// knownRates returns the rate that a pin takes the place of: that of a pin with the same days, or else of the
// one in force when it begins. Failing both, it returns the providers' and that of the pin nearest in time.
func (j *JumpCheck) knownRates(pins fx.Rules, p PinnedRate) []fx.Snapshot {
	rateOf := func(other PinnedRate) fx.Snapshot {
		s, _ := fx.Rules{Pins: map[fx.Pair]fx.Pin{other.Pair: {Rate: other.Rate}}}.Pinned(p.Pair, j.now) // it is open, and of this pair
		return s
	}
	if same, found := byPlace(pins)[p.Place()]; found {
		return []fx.Snapshot{rateOf(same)}
	}
	begins := j.now.UTC()
	if today := dayOf(begins); p.From.Compare(today) > 0 {
		begins = begins.AddDate(0, 0, today.DaysUntil(p.From))
	}
	if inForce, found := pins.Pinned(p.Pair, begins); found {
		return []fx.Snapshot{inForce}
	}
	rates := j.provided(p.Pair)
	if others := Pins(pins); len(others) > 0 {
		day := dayOf(begins)
		away := func(other PinnedRate) int {
			if other.From.Compare(day) > 0 {
				return day.DaysUntil(other.From)
			}
			return other.Through.DaysUntil(day)
		}
		rates = append(rates, rateOf(slices.MinFunc(others, func(a, b PinnedRate) int { return cmp.Compare(away(a), away(b)) })))
	}
	return rates
}

// provided returns the providers' rate of a pair, however old, if they have one.
func (j *JumpCheck) provided(pair fx.Pair) []fx.Snapshot {
	if s, _ := j.providers.Snapshot(pair.Base, pair.Quote, j.now); s.ID != "" {
		return []fx.Snapshot{s}
	}
	return nil
}

// isNear measures the way round that the known rate was written, so that turning a pair over gains nothing.
func isNear(rate money.Decimal, known fx.Ratio) bool {
	was, is := known.Quote, rate.Mul(known.Base)
	if one := money.Int(1); known.Quote.Equal(one) && !known.Base.Equal(one) {
		was, is = is, was
	}
	return !was.Percent(money.Int(maxJump)).Less(is.Sub(was).Abs())
}
