package freight

import (
	"slices"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/validate"
	"github.com/ratecard/ratecard/shared/money"
)

const maxCommutes = 100

var (
	homes      = []string{"residential_dense", "residential_growth", "premium_residential"}
	offices    = []string{"tech_corridor"}
	airports   = []string{"airport_logistics"}
	oldCity    = []string{"traditional_commercial"}
	industry   = []string{"industrial"}
	usualTypes = slices.Concat(homes, offices, airports, oldCity, industry, []string{"business_cbd", "outer_ring"})
)

func usualCommutes() []Commute {
	row := func(from, to []string, morning, afternoon, evening string) Commute {
		return Commute{from, to, map[TimeBand]money.Decimal{
			Morning: money.MustParse(morning), Afternoon: money.MustParse(afternoon), Evening: money.MustParse(evening),
		}}
	}
	return []Commute{
		row(homes, offices, "1.08", "1", "0.95"),
		row(offices, homes, "0.95", "1", "1.08"),
		row(nil, airports, "1.15", "1.1", "1.15"),
		row(nil, oldCity, "1.05", "1.08", "1.05"),
		row(industry, nil, "0.98", "0.98", "0.98"),
		row(nil, industry, "0.98", "0.98", "0.98"),
	}
}

// zoneTypes holds the multiplier of each type that a city knows.
type zoneTypes map[string]figure

func newZoneTypes(set map[string]money.Decimal, check fault.Check) zoneTypes {
	types := zoneTypes{"": {value: one}}
	for _, name := range usualTypes {
		types[name] = figure{value: one}
	}
	validate.Each(set, check, func(name string, multiplier money.Decimal, at fault.Check) { types[name] = factors.of(multiplier, at) })
	return types
}

func (types zoneTypes) get(name string, at fault.Check) figure {
	multiplier, _ := validate.Known(name, types, "the city has no zone type", at)
	return multiplier
}

type commute struct {
	from, to []string
	factors  byTime[figure]
}

type commutes []commute

func newCommutes(rows []Commute, types zoneTypes, check fault.Check) commutes {
	if rows == nil {
		rows = usualCommutes()
	}
	validate.Size(len(rows), maxCommutes, check)
	table := make(commutes, len(rows))
	for i, row := range rows {
		at := check.Index(i)
		for j, name := range row.From {
			types.get(name, at.At("from").Index(j))
		}
		for j, name := range row.To {
			types.get(name, at.At("to").Index(j))
		}
		keysAmong(timeBands[:], row.Factors, at.At("factors"))
		table[i] = commute{from: row.From, to: row.To}
		for t, band := range timeBands {
			table[i].factors[t] = factors.or("1", lookUp(row.Factors, band), at.At("factors", string(band)))
		}
	}
	return table
}

func (table commutes) factor(from, to string, band int) figure {
	fits := func(types []string, name string) bool { return len(types) == 0 || slices.Contains(types, name) }
	for i := range table {
		if row := &table[i]; fits(row.from, from) && fits(row.to, to) {
			return row.factors[band]
		}
	}
	return figure{value: one}
}
