package experiments

import (
	"context"
	"crypto/sha256"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// groupsPerArm bounds a tally. Units are hashed into groups, which are then as independent
// as the units are, and their spread gives the intervals. It is part of the stored format.
const groupsPerArm = 128

const tallies records.Table[tally] = "experiment_tallies"

// tally is the running total of one design.
type tally struct {
	// Through is the last quote that has been added, so that adding it again changes nothing.
	Through string               `json:"through"`
	Since   time.Time            `json:"since"`
	Arms    map[string]*armTally `json:"arms"`
}

type armTally struct {
	Units  int                           `json:"units"`
	Groups map[byte]map[money.Code]total `json:"groups"`
}

type total struct {
	Quotes   int           `json:"quotes"`
	Redeemed int           `json:"redeemed"`
	Revenue  money.Decimal `json:"revenue"`
}

func tallyRef(tenant string, d *kind.Design) records.Ref[tally] {
	return tallies.Ref(store.Hash(tenant, d.Fingerprint), "")
}

func (t *tally) add(o Outcome, newUnit bool) {
	if o.Quote.ID <= t.Through {
		return
	}
	if t.Through = o.Quote.ID; t.Arms == nil {
		t.Since, t.Arms = o.First.CreatedAt, map[string]*armTally{}
	}
	if t.Arms[o.Arm] == nil {
		t.Arms[o.Arm] = &armTally{Groups: map[byte]map[money.Code]total{}}
	}
	arm, group := t.Arms[o.Arm], sha256.Sum256([]byte(o.unit()))[0]%groupsPerArm
	if newUnit {
		arm.Units++
	}
	if arm.Groups[group] == nil {
		arm.Groups[group] = map[money.Code]total{}
	}
	sum := arm.Groups[group][o.Quote.Currency]
	if o.isFirst() {
		sum.Quotes++
	}
	if o.Quote.Status == quote.Redeemed {
		sum.Redeemed, sum.Revenue = sum.Redeemed+1, sum.Revenue.Add(o.Quote.Total)
	}
	arm.Groups[group][o.Quote.Currency] = sum
}

// record adds outcomes of one design, in the order of their quotes, to its stored tally.
func (s *Service) record(ctx context.Context, tenant string, outcomes []Outcome) error {
	firstQuotes, err := s.firstQuotes(ctx, tenant, outcomes)
	if err != nil {
		return err
	}
	return s.DB.Update(ctx, func(b *records.Batch) error {
		row, err := tallyRef(tenant, outcomes[0].Design).Get(ctx, s.DB)
		for _, o := range outcomes {
			row.Value.add(o, firstQuotes[o.Quote.ID])
		}
		row.Save(b, row.Value, records.Forever)
		return err
	})
}
