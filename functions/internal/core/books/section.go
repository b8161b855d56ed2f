package books

import (
	"context"
	"errors"
	"fmt"

	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/money"
)

// The sections that belong to no one kind.
const (
	StepsSection = "currency_steps" // a tenant's rounding steps, which every pricer compiles with
	FXSection    = "fx"             // its exchange rates
)

// Section is the [Loader] of one whole section.
type Section[P any] struct {
	loader *Loader[P]
	name   string
}

// NewSection returns the loader of the named section, whose rules are an R.
func NewSection[R, P any](db *records.DB, name string, compile func(R, money.Steps) (*P, error)) *Section[P] {
	return &Section[P]{name: name, loader: NewLoader(db, func(ctx context.Context, book Part, name string) (string, func() (*P, error), error) {
		section, sectionErr := book.Member(ctx, name)
		steps, stepsErr := book.Member(ctx, StepsSection)
		return section.ID() + steps.ID(), func() (*P, error) { return compileSection(ctx, section, steps, compile) }, errors.Join(sectionErr, stepsErr)
	})}
}

func compileSection[R, P any](ctx context.Context, section, stepsPart Part, compile func(R, money.Steps) (*P, error)) (*P, error) {
	if !section.Exists() {
		return new(P), nil
	}
	rules, _, rulesErr := Decode[R](ctx, section, nil)
	steps, _, stepsErr := Decode[money.Steps](ctx, stepsPart, nil)
	if err := errors.Join(rulesErr, stepsErr); err != nil {
		return nil, err
	}
	pricer, err := compile(rules, steps)
	if err != nil {
		// Its code is dropped: a stored book that does not compile is not the caller's fault.
		return nil, fmt.Errorf("the stored price book does not compile: %s", err.Error())
	}
	return pricer, nil
}

// Current returns the newest edition, as [Loader.Current] does.
func (s *Section[P]) Current(ctx context.Context, tenant string) (Edition[P], error) {
	return s.loader.Current(ctx, tenant, s.name)
}

// Load returns the edition of any book, as [Loader.Load] does.
func (s *Section[P]) Load(ctx context.Context, book Ref) (Edition[P], error) {
	return s.loader.Load(ctx, book, s.name)
}
