package experiments

import (
	"context"
	"errors"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/delivery/market"
	"github.com/ratecard/ratecard/infra/function"
)

// Progress says what a run of the refit did.
type Progress struct {
	// Quotes counts those that were read.
	Quotes int `json:"quotes"`
	market.RefitReport
	// Unfinished says that the run stopped for time, and the next will go on.
	Unfinished bool `json:"unfinished"`
}

// Learn counts the quotes that are new, for up to a time, and then fits the areas that have new observations.
func (s *Service) Learn(ctx context.Context, run function.Run, counting time.Duration) (p Progress, err error) {
	tenants, err := books.Tenants(ctx, s.DB, run.Covers)
	if err != nil {
		return p, err
	}
	var countErr error
	p.Quotes, p.Unfinished, countErr = s.count(ctx, tenants, function.NewRun(ctx, counting).OutOfTime)
	p.RefitReport, err = market.Refit(ctx, s.Platform, run)
	p.Unfinished = p.Unfinished || run.OutOfTime()
	return p, errors.Join(countErr, err)
}
