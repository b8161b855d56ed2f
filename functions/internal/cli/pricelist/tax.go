package pricelist

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/ratecard/ratecard/functions/internal/retail/catalog"
	"github.com/ratecard/ratecard/infra/table"
)

var (
	saysWithTax    = regexp.MustCompile(`(?i)(\b|_)(incl?|included|including|inclusive|gross|brutto|ttc|with[ _](tax|vat|gst))(\b|_)`)
	saysWithoutTax = regexp.MustCompile(`(?i)(\b|_)(ex|excl?|excluded|excluding|exclusive|net|netto|ht|(without|before)[ _](tax|vat|gst))(\b|_)`)
)

// tax is what a header says of the prices below it.
type tax struct{ included, excluded bool }

func taxOf(header string) tax {
	return tax{saysWithTax.MatchString(header), saysWithoutTax.MatchString(header)}
}

// priceColumn takes the price with tax where a row has both and its warehouses include tax.
// It remarks on a price that a warehouse would tax twice, or take the tax out of.
func (r *reader) priceColumn(row table.Row, d catalog.Draft) string {
	at := market{d.WarehouseID, d.Currency}
	t, known := r.taxes[at]
	if !known {
		t = r.taxing(d)
		r.taxes[at] = t
	}
	included := r.tax.included || r.layout.taxedAbroad && d.Currency != "USD" && d.Currency != "CAD"
	switch {
	case r.tax.excluded && t.including != nil && t.adding == nil && row.Has(grossPrice):
		r.remark(row, fmt.Sprintf("taking %q on %%s, since prices at %s include tax", r.Headers[grossPrice], strings.Join(t.including, ", ")))
		return grossPrice
	case r.tax.excluded && t.including != nil:
		r.remark(row, "warning: the price on %s is without tax, but prices at "+strings.Join(t.including, ", ")+" include it, so customers there would pay too little")
	case included && t.adding != nil:
		r.remark(row, "warning: the price on %s includes tax, but "+strings.Join(t.adding, ", ")+" adds tax to it, so customers there would pay it twice")
	}
	return price
}
