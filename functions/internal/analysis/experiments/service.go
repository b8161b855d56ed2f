package experiments

import (
	"context"
	"maps"
	"slices"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/retail"
)

// NotFound is the code of an experiment that the book does not have.
var NotFound = fault.Code{Kind: fault.NotFound, Name: "EXPERIMENT_NOT_FOUND"}

// Service counts experiments' quotes and reports on them.
type Service struct {
	quotes.Service
	sections map[quote.Kind]*books.Section[Designs]
}

// New returns the service.
func New(p function.Platform) *Service {
	return &Service{quotes.New(p), map[quote.Kind]*books.Section[Designs]{
		delivery.Kind: books.NewSection(p.DB, string(delivery.Kind), DeliveryDesigns),
		retail.Kind:   books.NewSection(p.DB, string(retail.Kind), retailDesigns),
	}}
}

// designs returns the experiments of one kind in a version of the book, or in the current one if that is empty.
func (s *Service) designs(ctx context.Context, tenant string, kind quote.Kind, version string) (_ Designs, found string, err error) {
	var edition books.Edition[Designs]
	switch section := s.sections[kind]; {
	case section == nil:
		return nil, "", NotFound.At("kind", "must be delivery or retail")
	case version == "" || version == books.Latest:
		edition, err = section.Current(ctx, tenant)
	default:
		edition, err = section.At(ctx, tenant, version)
	}
	if err != nil {
		return nil, "", err
	}
	return *edition.Pricer, edition.Version, nil
}

// List returns the experiments of a version of the book, or of the current one, and says which version that is.
func (s *Service) List(ctx context.Context, tenant, version string) (list []Experiment, found string, err error) {
	for _, kind := range slices.Sorted(maps.Keys(s.sections)) {
		var designs Designs
		if designs, found, err = s.designs(ctx, tenant, kind, version); err != nil {
			return nil, "", err
		}
		for _, name := range slices.Sorted(maps.Keys(designs)) {
			list = append(list, designs[name].Experiment)
		}
	}
	return list, found, nil
}
