// Package elasticityrefit reads the quotes that have closed into their experiments'
// results, and learns each delivery area's elasticity, and from it the area's cap.
package elasticityrefit

import (
	"context"
	"time"

	"github.com/ratecard/ratecard/functions/internal/analysis/experiments"
	"github.com/ratecard/ratecard/functions/internal/kinds"
	"github.com/ratecard/ratecard/infra/function"
)

const name = "elasticity-refit"

// Config holds the function's settings.
type Config struct {
	Budget time.Duration `envconfig:"RATECARD_REFIT_BUDGET" default:"20s"`
}

// Function declares elasticity-refit.
var Function = function.Define(name, 0, func(p function.Platform, c Config) function.Triggers {
	service := experiments.New(p, kinds.All(p, kinds.Config{}))
	return function.Job[experiments.Progress]{
		Name: name, OperationID: "runElasticityRefit", Summary: "Count experiments' quotes and refit elasticity now", Every: 5 * time.Minute, Budget: c.Budget,
		Run: func(ctx context.Context, run function.Run) (experiments.Progress, error) {
			return service.Learn(ctx, run, c.Budget*3/4) // the rest is for fitting
		},
	}.Triggers(p)
})
