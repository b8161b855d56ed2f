package pricelist

import (
	"strings"
	"time"

	"github.com/ratecard/ratecard/functions/internal/retail/catalog"
	"github.com/ratecard/ratecard/infra/table"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
)

// withSale returns the prices of a row: the regular one and, if it is asked for and is not over, its sale.
// Of prices in force the one that began last holds, so a regular price begins when a running sale ends.
func (r *reader) withSale(row table.Row, regular catalog.Draft, unit money.Currency, zone calendar.Zone) []catalog.Draft {
	if isAboveZero(row, percentOff) || isAboveZero(row, amountOff) {
		r.remark(row, "not importing the discount on %s; a promotion can give it")
	}
	if !row.Has(salePrice) {
		return []catalog.Draft{regular}
	}
	if !r.Sales {
		r.remark(row, "not importing the sale price on %s; give --sale-prices to charge it")
		return []catalog.Draft{regular}
	}
	sale, check := regular, fault.NewCheck()
	sale.BasePrice, _ = r.amount(row, salePrice, unit)
	sale.EffectiveFrom, sale.EffectiveTo = r.saleDates(row)
	start, end := sale.Period(zone, check)
	blame(row, check.Err(fault.InvalidRequest))
	switch {
	case regular.EffectiveFrom != "" || regular.EffectiveTo != "":
		row.Failf(salePrice, "does not go with dates of the regular price; import the two as rows of their own")
		return nil
	case !sale.BasePrice.Less(regular.BasePrice.Decimal):
		r.remark(row, "not importing the sale price on %s: it is not below the regular one")
		return []catalog.Draft{regular}
	case !end.IsZero() && !end.After(r.now):
		r.remark(row, "not importing the sale price on %s: the sale is over")
		return []catalog.Draft{regular}
	case start.After(r.now):
		return []catalog.Draft{regular, sale}
	}
	if sale.EffectiveFrom = ""; end.IsZero() {
		return []catalog.Draft{sale}
	}
	regular.EffectiveFrom = when(end, false, true)
	return []catalog.Draft{sale, regular}
}

func isAboveZero(row table.Row, column string) bool {
	return strings.ContainsAny(row.Text(column), "123456789")
}

func (r *reader) saleDates(row table.Row) (first, last catalog.When) {
	if row.Has(salePeriod) {
		start, end, _ := strings.Cut(row.Text(salePeriod), "/")
		return when(row.TimeIn(salePeriod, strings.TrimSpace(start))), when(row.TimeIn(salePeriod, strings.TrimSpace(end)))
	}
	edge := func(column, clock string) catalog.When {
		t, dateOnly, ok := row.Time(column)
		return when(t, dateOnly || r.layout.wholeDays && t.Format(time.TimeOnly) == clock, ok)
	}
	return edge(saleFrom, "00:00:00"), edge(saleTo, "23:59:59")
}
