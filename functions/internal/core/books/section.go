package books

import (
	"context"
	"errors"

	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/formula"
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

// Compile validates a section's rules, and makes a P of them.
type Compile[R, P any] = func(R, money.Steps, formula.Tables) (*P, error)

// WithoutTables returns the [Compile] of a section that needs none.
func WithoutTables[R, P any](compile func(R, money.Steps) (*P, error)) Compile[R, P] {
	return func(rules R, steps money.Steps, _ formula.Tables) (*P, error) { return compile(rules, steps) }
}

// NewSection returns the loader of the named section, whose rules are an R.
func NewSection[R, P any](db *records.DB, name string, compile Compile[R, P]) *Section[P] {
	return &Section[P]{name: name, loader: NewLoader(db, func(ctx context.Context, book Part, name string) (string, func() (*P, error), error) {
		s, err := book.Sources(ctx, name)
		return s.ID(), func() (*P, error) {
			if !s.Rules.Exists() {
				return new(P), nil
			}
			rules, _, err := Decode[R](ctx, s.Rules, nil)
			if err != nil {
				return nil, err
			}
			return CompileFrom(ctx, s, rules, compile)
		}, err
	})}
}

// Sources are the parts of a book that one section is compiled from.
type Sources struct{ Rules, Steps, Tables Part }

// Sources returns those of a section, given a whole book.
func (p Part) Sources(ctx context.Context, section string) (s Sources, _ error) {
	var errs [3]error
	s.Rules, errs[0] = p.Member(ctx, section)
	s.Steps, errs[1] = p.Member(ctx, StepsSection)
	s.Tables, errs[2] = p.Member(ctx, formula.TablesSection)
	return s, errors.Join(errs[:]...)
}

// ID changes whenever any of them does.
func (s Sources) ID() string { return s.Rules.ID() + s.Steps.ID() + s.Tables.ID() }

// CompileFrom compiles some rules of a stored book with its steps and its tables.
func CompileFrom[R, P any](ctx context.Context, s Sources, rules R, compile Compile[R, P]) (*P, error) {
	steps, _, err := Decode[money.Steps](ctx, s.Steps, nil)
	if err != nil {
		return nil, err
	}
	return WithTables(ctx, s.Tables, func(tables formula.Tables) (*P, error) {
		pricer, err := compile(rules, steps, tables)
		if err != nil {
			return nil, uncompilable(err)
		}
		return pricer, nil
	})
}

// Current returns the newest edition, as [Loader.Current] does.
func (s *Section[P]) Current(ctx context.Context, tenant string) (Edition[P], error) {
	return s.loader.Current(ctx, tenant, s.name)
}

// Load returns the edition of any book, as [Loader.Load] does.
func (s *Section[P]) Load(ctx context.Context, book Ref) (Edition[P], error) {
	return s.loader.Load(ctx, book, s.name)
}
