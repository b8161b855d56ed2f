// Package quoteexpiry closes quotes whose time has passed, and has the embedded
// store remove what is past its retention. No read depends on it having run.
package quoteexpiry

import (
	"context"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/infra/function"
)

const name = "quote-expiry"

// Config holds the function's settings.
type Config struct {
	Budget time.Duration `envconfig:"RATECARD_EXPIRY_BUDGET" default:"20s"`
}

// Function declares quote-expiry.
var Function = function.Define(name, 0, func(p function.Platform, c Config) function.Triggers {
	service := quotes.New(p)
	return function.Job[Report]{
		Name: name, OperationID: "runQuoteExpiry", Summary: "Expire quotes now", Every: time.Minute, Budget: c.Budget,
		Run: func(ctx context.Context, run function.Run) (Report, error) { return sweep(ctx, service, run) },
	}.Triggers(p)
})

// Report says what a run did.
type Report struct {
	// Expired counts the quotes that were closed.
	Expired int `json:"expired"`
	// Removed counts the records of any kind that were past their retention.
	Removed int `json:"removed"`
	// Unfinished says that the run stopped for time, and the next will go on.
	Unfinished bool `json:"unfinished"`
}

// removalsPerCall keeps the database from being locked for long.
const removalsPerCall = 500

func sweep(ctx context.Context, service quotes.Service, run function.Run) (report Report, err error) {
	report.Expired, err = service.ExpireDue(ctx, run)
	// At least one call, so that a backlog of expiries cannot let the file grow for ever.
	for more := err == nil; more; {
		var removed int
		removed, err = service.DB.Purge(ctx, removalsPerCall)
		report.Removed += removed
		more = removed == removalsPerCall && !run.OutOfTime()
	}
	report.Unfinished = run.OutOfTime()
	return report, err
}
