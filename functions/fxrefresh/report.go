package fxrefresh

import (
	"context"
	"maps"
	"slices"
	"time"

	"go.opentelemetry.io/otel/attribute"

	"github.com/ratecard/ratecard/functions/internal/fx/fxstore"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/money"
)

// Report says what a run did.
type Report struct {
	// Providers is empty if none is set.
	Providers []Outcome `json:"providers"`
}

// Outcome is how the fetch from one provider went.
type Outcome struct {
	Provider string `json:"provider"`
	// Status is "updated" if there were new rates, "unchanged" if the known ones were confirmed, or "failed".
	Status      string    `json:"status"`
	Error       string    `json:"error,omitempty"`
	AttemptedAt time.Time `json:"attempted_at"`
	// Date and CapturedAt are those of the provider's newest rates in use.
	Date       calendar.Date `json:"date,omitzero"`
	CapturedAt time.Time     `json:"captured_at,omitzero"`
	// Added counts the new rates.
	Added int `json:"added"`
	// Unusable lists the currencies whose rate was no number, zero, negative, out of range or given twice.
	Unusable []money.Code `json:"unusable,omitempty"`
	// Held has the rates that jumped past the bound, and wait to be confirmed.
	Held map[money.Code]money.Decimal `json:"held,omitempty"`
	// Stale says that the provider's rates, or one that it gave and that could not be used, are over 24 hours old.
	Stale bool `json:"stale"`
}

func newOutcome(f result, l providerRates, added int) Outcome {
	o := Outcome{
		Provider: f.Provider, Status: "unchanged", AttemptedAt: f.CapturedAt, Date: l.newest().Date, CapturedAt: l.newest().CapturedAt,
		Added: added, Unusable: f.Unusable, Held: l.held.Rates,
	}
	if f.err != nil {
		o.Status, o.Error = "failed", f.err.Error()
	} else if added > 0 {
		o.Status = "updated"
	}
	old := func(t fx.Table) bool { return o.AttemptedAt.Sub(t.CapturedAt) > fxstore.AlertAfter }
	lagging := func(code money.Code) bool {
		i := slices.IndexFunc(l.tables, func(t fx.Table) bool { return has(t, code) })
		return i >= 0 && old(l.tables[i])
	}
	o.Stale = old(l.newest()) || slices.ContainsFunc(slices.AppendSeq(slices.Clone(o.Unusable), maps.Keys(o.Held)), lagging)
	return o
}

// tell logs what an operator should know. The deployments alert on [fxstore.StaleMessage].
func (r refresher) tell(ctx context.Context, report Report) {
	for _, o := range report.Providers {
		r.fetches.Add(ctx, 1, attribute.String("provider", o.Provider), attribute.String("status", o.Status))
		if o.Error != "" {
			r.Log.WarnContext(ctx, "fx fetch failed", "provider", o.Provider, "error", o.Error)
		}
		if len(o.Held)+len(o.Unusable) > 0 {
			r.Log.WarnContext(ctx, "fx rates left out", "provider", o.Provider, "held", o.Held, "unusable", o.Unusable)
		}
		if o.Stale {
			r.Log.WarnContext(ctx, fxstore.StaleMessage, "provider", o.Provider)
		}
	}
}

func (r refresher) lastReport(ctx context.Context, _ httpapi.Bodiless) (Report, error) {
	last, err := lastRunRef.Get(ctx, r.DB)
	return Report{Providers: append([]Outcome{}, last.Value.Report.Providers...)}, err
}
