// Package book is a tenant's price book: every rule that it prices with, in one
// document. People keep it as a folder of YAML and programs as JSON; both pass
// the same validation.
package book

import (
	"errors"
	"maps"
	"slices"

	"github.com/ratecard/ratecard/shared/booking"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/example"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/freight"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/internal/validate"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/retail"
	"github.com/ratecard/ratecard/shared/stay"
	"github.com/ratecard/ratecard/shared/tariff"
)

// Format is the version of the book format that this release writes.
const Format = 1

// Book is a whole price book. Each pricer has a section of its own.
type Book struct {
	// Format is the version of the book format: 1 unless set.
	Format int `json:"format,omitempty"`
	// CurrencySteps replaces the step that a currency's amounts round to.
	CurrencySteps money.Steps     `json:"currency_steps,omitempty"`
	Delivery      *delivery.Rules `json:"delivery,omitempty"`
	Freight       *freight.Rules  `json:"freight,omitempty"`
	Stays         *stay.Rules     `json:"stays,omitempty"`
	Retail        *retail.Rules   `json:"retail,omitempty"`
	Booking       *booking.Rules  `json:"booking,omitempty"`
	Tariffs       tariff.Rules    `json:"tariffs,omitempty"`
	FX            *fx.Rules       `json:"fx,omitempty"`
	// Tables are for the formulas of every section.
	Tables map[string]formula.Table `json:"tables,omitempty"`
	// Examples pin prices, by name. A draft that changes one is not published.
	Examples example.Set `json:"examples,omitempty"`
}

// Validate checks the book by compiling each of its sections.
func (b Book) Validate(check fault.Check) {
	if b.Format < 0 || b.Format > Format {
		check.At("format").Failf("this release reads format %d, not %d", Format, b.Format)
	}
	for _, code := range slices.Sorted(maps.Keys(b.CurrencySteps)) {
		validate.Currency(code, b.CurrencySteps, check.At("currency_steps", string(code)))
	}
	tables, err := b.CompileTables()
	if report(err, check); check.Failed() {
		return
	}
	for _, s := range b.sections() {
		_, err := s.compile(b.CurrencySteps, tables)
		report(err, check)
	}
	if b.FX != nil {
		_, err := fx.Compile(*b.FX, b.CurrencySteps)
		report(err, check)
	}
	b.Examples.Check([]quote.Kind{booking.Kind, delivery.Kind, freight.Kind, retail.Kind, stay.Kind, tariff.Kind}, check.At(example.Section))
}

// CompileTables prepares the book's tables, as its sections need them to be compiled.
func (b Book) CompileTables() (formula.Indexes, error) { return formula.CompileTables(b.Tables) }

func report(err error, check fault.Check) {
	if found, ok := errors.AsType[*fault.Error](err); ok {
		for _, field := range found.Fields {
			check.Add(field)
		}
	}
}

// pricer is what the pricers have in common.
type pricer interface{ Formulas() charge.Report }

// section is one that the book has, and that has a pricer.
type section struct {
	name    string
	compile func(money.Steps, formula.Tables) (pricer, error)
}

func (b Book) sections() []section {
	var tariffs *tariff.Rules
	if b.Tariffs != nil {
		tariffs = &b.Tariffs
	}
	return slices.Concat(
		sectionOf(string(delivery.Kind), b.Delivery, delivery.Rules.Compile),
		sectionOf(string(freight.Kind), b.Freight, freight.Rules.Compile),
		sectionOf(stay.Section, b.Stays, stay.Rules.Compile),
		sectionOf(string(retail.Kind), b.Retail, retail.Rules.Compile),
		sectionOf(string(booking.Kind), b.Booking, booking.Rules.Compile),
		sectionOf(tariff.Section, tariffs, tariff.Rules.Compile),
	)
}

func sectionOf[R any, P pricer](name string, rules *R, compile func(R, money.Steps, formula.Tables) (P, error)) []section {
	if rules == nil {
		return nil
	}
	return []section{{name, func(steps money.Steps, tables formula.Tables) (pricer, error) { return compile(*rules, steps, tables) }}}
}

// Decode reads and validates a book. A failure is a [*fault.Error] of code
// [fault.InvalidBook] that lists what is wrong.
func Decode(root *document.Node) (Book, error) {
	check := fault.NewCheck()
	b := document.Decode[Book](root, check)
	if err := check.Err(fault.InvalidBook); err != nil {
		return Book{}, root.Locate(err)
	}
	b.Format = Format
	return b, nil
}

// Tree returns the book in its canonical form, in which equal books are equal.
func (b Book) Tree() *document.Node {
	tree, err := document.From(b)
	if err != nil {
		panic(err) // a book holds only text, decimals and whole numbers, at a fixed depth
	}
	return tree
}

// Diff lists what turns one book into another.
func Diff(from, to Book) []document.Change { return diff(from.Tree(), to.Tree()) }

// CompileWith compiles some rules, such as one of its own sections, with a book's steps and tables.
func CompileWith[R, P any](b Book, rules R, compile func(R, money.Steps, formula.Tables) (*P, error)) (*P, error) {
	tables, err := b.CompileTables()
	if err != nil {
		return nil, err
	}
	return compile(rules, b.CurrencySteps, tables)
}
