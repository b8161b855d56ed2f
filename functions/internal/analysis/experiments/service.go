package experiments

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/ratecard/ratecard/functions/internal/delivery/market"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/quote"
)

// NotFound is the code of an experiment that the book does not have.
var NotFound = fault.Code{Kind: fault.NotFound, Name: "EXPERIMENT_NOT_FOUND"}

// Service counts experiments' quotes and reports on them.
type Service struct {
	quotes.Service
	kinds kind.List
}

// New returns the service for those of some kinds that have experiments.
func New(p function.Platform, kinds kind.List) *Service {
	return &Service{quotes.New(p), kinds.Where(func(k kind.Kind) bool { return k.About().Experiments != nil })}
}

// designs returns the experiments of one kind in a version of the book, or in the current one if that is empty.
func (s *Service) designs(ctx context.Context, tenant string, name quote.Kind, version string) (_ kind.Designs, found string, _ error) {
	k, err := s.kinds.Find(name)
	if err != nil {
		return nil, "", NotFound.At("kind", "must be one of %v", s.kinds.Names())
	}
	edition, err := k.About().Experiments.Designs.Load(ctx, books.Ref{Tenant: tenant, Version: version})
	if err != nil {
		return nil, "", err
	}
	return *edition.Pricer, edition.Version, nil
}

// List returns the experiments of a version of the book, or of the current one, and says which version that is.
func (s *Service) List(ctx context.Context, tenant, version string) (list []Experiment, found string, err error) {
	for _, k := range s.kinds {
		var designs kind.Designs
		if designs, found, err = s.designs(ctx, tenant, k.About().Name, version); err != nil {
			return nil, "", err
		}
		for _, name := range slices.Sorted(maps.Keys(designs)) {
			list = append(list, describe(designs[name]))
		}
	}
	return list, found, nil
}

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
