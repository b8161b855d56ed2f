package book

import (
	"cmp"
	"slices"
	"time"

	"github.com/ratecard/ratecard/shared/booking"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/freight"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/retail"
)

// Check validates a book's files as [Parse] does, and lists their [Book.Warnings] by file and line.
// It knows of no provider's exchange rates.
func Check(files Files) (warnings []fault.Field, err error) {
	root, err := parseTree(files)
	if err != nil {
		return nil, err
	}
	b, err := Decode(root)
	if err == nil {
		_, err = b.After(b) // what is asked of a published plan, whatever came before
	}
	if err != nil {
		return nil, root.Locate(err)
	}
	return locate(root, b.Warnings(NoProviders)), nil
}

// Locate fills in the file and the line of warnings of a book, from the files that it was parsed from.
func (files Files) Locate(warnings []fault.Field) []fault.Field {
	if len(files) == 0 || len(warnings) == 0 {
		return warnings
	}
	root, err := parseTree(files)
	if err != nil {
		return warnings
	}
	return locate(root, warnings)
}

func locate(root *document.Node, warnings []fault.Field) []fault.Field {
	_ = root.Locate(&fault.Error{Fields: warnings}) // it fills the fields in where they are
	return warnings
}

// NoProviders is for [Book.Warnings] where only the book's own pins are known.
func NoProviders(fx.Pair) bool { return false }

// Warnings lists what a valid book allows, but its author is unlikely to mean: a rule that can never
// apply, say, or a price that an id decides. provided says whether a provider has the rate of a pair.
func (b Book) Warnings(provided func(fx.Pair) bool) []fault.Field {
	converts := func(pair fx.Pair) bool {
		const endOfTime = 253402300799 // only a pin with no last day serves then
		_, pinned := cmp.Or(b.FX, new(fx.Rules)).Pinned(pair, time.Unix(endOfTime, 0))
		return pinned || provided(pair)
	}
	return slices.Concat(
		warningsOf(b.Delivery, delivery.Compile, b.CurrencySteps),
		warningsOf(b.Freight, freight.Compile, b.CurrencySteps),
		b.StayRules().Warnings(b.CurrencySteps, converts),
		warningsOf(b.Retail, retail.Compile, b.CurrencySteps),
		warningsOf(b.Booking, booking.Compile, b.CurrencySteps),
	)
}

func warningsOf[R any, P interface{ Warnings() []fault.Field }](section *R, compile func(R, money.Steps) (P, error), steps money.Steps) []fault.Field {
	if section == nil {
		return nil
	}
	pricer, err := compile(*section, steps)
	if err != nil {
		return nil // the book is not valid
	}
	return pricer.Warnings()
}
