// Package markethistory notes each delivery area's drivers, orders, surge and cap
// every few minutes, so that quotes need write nothing for a chart.
package markethistory

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/delivery/market"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/fault"
)

const (
	name           = "market-history"
	areasPerCommit = 25
)

// Config holds the function's settings.
type Config struct {
	Budget time.Duration `envconfig:"RATECARD_HISTORY_BUDGET" default:"20s"`
}

// Function declares market-history.
var Function = function.Define(name, 0, func(p function.Platform, c Config) function.Triggers {
	j := job{p, books.NewSection(p.DB, string(delivery.Kind), delivery.Rules.Compile)}
	return function.Job[Report]{
		Name: name, OperationID: "runMarketHistory", Summary: "Add a point to each area's history now", Every: 5 * time.Minute, Budget: c.Budget,
		Errors: []fault.Code{market.HotUnavailable}, Run: j.run,
	}.Triggers(p)
})

// Report says what a run did.
type Report struct {
	// Areas counts those that got a point.
	Areas int `json:"areas"`
	// Unfinished says that the run stopped for time, so that some areas got none.
	Unfinished bool `json:"unfinished"`
}

type job struct {
	function.Platform
	rules *books.Section[delivery.Pricer]
}

func (j job) run(ctx context.Context, run function.Run) (report Report, err error) {
	tenants, err := books.Tenants(ctx, j.DB, run.Covers)
	for _, tenant := range tenants {
		err = errors.Join(err, j.note(ctx, run, tenant, &report))
	}
	return report, err
}

func (j job) note(ctx context.Context, run function.Run, tenant string, report *Report) error {
	if report.Unfinished = run.OutOfTime(); report.Unfinished {
		return nil
	}
	edition, err := j.rules.Current(ctx, tenant)
	if err != nil {
		return err
	}
	for areas := range slices.Chunk(edition.Pricer.Areas(), areasPerCommit) {
		if report.Unfinished = run.OutOfTime(); report.Unfinished {
			break
		}
		if err := market.RecordHistory(ctx, j.Platform, tenant, edition.Pricer, areas); err != nil {
			return err
		}
		report.Areas += len(areas)
	}
	return nil
}
