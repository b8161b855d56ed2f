// Package book is a tenant's price book: every rule that it prices with, in one
// document. People keep it as a folder of YAML and programs as JSON; both pass
// the same validation.
package book

import (
	"errors"
	"maps"
	"slices"

	"github.com/ratecard/ratecard/shared/booking"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/freight"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/internal/validate"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/retail"
	"github.com/ratecard/ratecard/shared/stay"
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
	FX            *fx.Rules       `json:"fx,omitempty"`
}

// Validate checks the book by compiling each of its sections.
func (b Book) Validate(check fault.Check) {
	if b.Format < 0 || b.Format > Format {
		check.At("format").Failf("this release reads format %d, not %d", Format, b.Format)
	}
	for _, code := range slices.Sorted(maps.Keys(b.CurrencySteps)) {
		validate.Currency(code, b.CurrencySteps, check.At("currency_steps", string(code)))
	}
	if check.Failed() {
		return
	}
	compiles(b.Delivery, delivery.Compile, b.CurrencySteps, check)
	compiles(b.Freight, freight.Compile, b.CurrencySteps, check)
	compiles(b.Stays, stay.Compile, b.CurrencySteps, check)
	compiles(b.Retail, retail.Compile, b.CurrencySteps, check)
	compiles(b.Booking, booking.Compile, b.CurrencySteps, check)
	compiles(b.FX, fx.Compile, b.CurrencySteps, check)
}

func compiles[R, P any](section *R, compile func(R, money.Steps) (*P, error), steps money.Steps, check fault.Check) {
	if section == nil {
		return
	}
	_, err := compile(*section, steps)
	if found, ok := errors.AsType[*fault.Error](err); ok {
		for _, field := range found.Fields {
			check.At(field.Path...).Failf("%s", field.Message)
		}
	}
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
