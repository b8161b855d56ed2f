package book

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/ratecard/ratecard/shared/booking"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/freight"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/internal/validate"
	"github.com/ratecard/ratecard/shared/retail"
)

// Check is [Codec.Check] for files without spreadsheets.
func Check(files Files) (warnings []fault.Field, err error) {
	_, warnings, err = Codec{}.Check(files)
	return warnings, err
}

// Check validates a book's files as [Codec.Parse] does, and lists their [Book.Warnings] by file and line.
// It knows of no provider's exchange rates.
func (c Codec) Check(files Files) (_ Book, warnings []fault.Field, err error) {
	s, err := c.read(files)
	if err != nil {
		return Book{}, nil, err
	}
	b, err := Decode(s.root)
	if err == nil {
		_, err = b.After(b) // what is asked of a published plan, whatever came before
	}
	if err != nil {
		return Book{}, nil, s.locateError(err)
	}
	return b, append(s.locate(b.Warnings(NoProviders)), s.notices...), nil
}

// Locate is [Codec.Locate] for files without spreadsheets.
func (files Files) Locate(warnings []fault.Field) []fault.Field {
	return Codec{}.Locate(files, warnings)
}

// Locate fills in the file and the line of what was found in a book, from the files that it was parsed from.
// It adds what reading their spreadsheets passes over.
func (c Codec) Locate(files Files, found []fault.Field) []fault.Field {
	if len(found) == 0 && len(files.names(isSheet)) == 0 {
		return found
	}
	s, err := c.read(files)
	if err != nil {
		return found
	}
	return append(s.locate(found), s.notices...)
}

// Refusal is the error for faults that were found in a book after it was parsed, with their files and lines.
func (c Codec) Refusal(files Files, faults []fault.Field) error {
	refusal := fault.InvalidBook.Of(faults...)
	s, err := c.read(files)
	if err != nil {
		return refusal
	}
	return s.locateError(refusal)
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
	tables, _ := b.CompileTables() // the book is valid
	var all []fault.Field
	for _, s := range b.sections() {
		p, err := s.compile(b.CurrencySteps, tables)
		switch own, warns := p.(interface{ Warnings() []fault.Field }); {
		case err != nil:
		case warns:
			all = append(all, own.Warnings()...)
		default:
			all = slices.Concat(all, b.StayRules().Warnings(b.CurrencySteps, converts), p.Formulas().Warnings)
		}
	}
	check := fault.NewCheck().At(formula.TablesSection)
	validate.Each(b.Tables, check, func(_ string, t formula.Table, at fault.Check) { t.Warn(at) })
	return append(all, check.Found()...)
}

// Since warns of the facts that callers must now send, or stop sending, where a valid book follows another.
func (b Book) Since(before Book) (warnings []fault.Field) {
	if !b.hasFacts() && !before.hasFacts() {
		return nil
	}
	now, was := b.formulas(), before.formulas()
	for _, name := range slices.Sorted(maps.Keys(now)) {
		warnings = append(warnings, now[name].Since(was[name])...)
	}
	return warnings
}

func (b Book) hasFacts() bool {
	shop := cmp.Or(b.Retail, new(retail.Rules))
	return len(b.Tariffs)+len(cmp.Or(b.Delivery, new(delivery.Rules)).Facts)+len(cmp.Or(b.Freight, new(freight.Rules)).Facts)+
		len(b.StayRules().Facts)+len(shop.Facts)+len(shop.ItemFacts)+len(cmp.Or(b.Booking, new(booking.Rules)).Facts) > 0
}

// formulas tells of those of each section, by its name.
func (b Book) formulas() map[string]charge.Report {
	reports := map[string]charge.Report{}
	tables, _ := b.CompileTables() // the book is valid
	for _, s := range b.sections() {
		if p, err := s.compile(b.CurrencySteps, tables); err == nil {
			reports[s.name] = p.Formulas()
		}
	}
	return reports
}
